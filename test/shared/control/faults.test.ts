import { describe, expect, test } from 'vitest';
import { initialControl, memoryOf } from '../../../shared/control/step.ts';
import { ControlledHouse } from '../../support/control-loop.ts';
import { brokenPromises, faultRun, followFaults, healthyRun, LIMIT_C } from '../../support/fault-campaign.ts';
import { PEAK_TARIFF } from '../../support/tariff-cases.ts';
import { House } from '../../support/truth/house.ts';
import { ParcelTank } from '../../support/truth/parcel-tank.ts';
import { randomHouse } from '../../support/truth/random-house.ts';

/** 189 L and 4.5 kW, with probes just above the elements and a model from the label. */
function usualHouse({ rough = {}, ...changes } = {}, options = {}) {
  const { tank, probes } = randomHouse(3);
  const at = (probe, heightFraction) => ({ ...probes[probe], heightFraction, lagS: 60 });
  const spec = randomHouse(3, {
    volumeL: 189,
    elementW: 4500,
    trueElementW: { lower: 4500, upper: 4500 },
    tank: { ...tank, V_l: 0.0415, V_m: 0.093, V_u: 0.0545, rough: { ...tank.rough, ...rough } },
    probes: { lower: at('lower', 0.08), middle: at('middle', 0.26), upper: at('upper', 0.75) },
    thermostatC: 68,
    startC: 43,
    ...changes,
  });
  return new ControlledHouse(spec, { model: 'label', ...options }, 30);
}

const METERS = [
  ['with a meter', { power: true }],
  ['without a meter', { power: false }],
];
const coldShare = ({ coldL, tapL }) => coldL / tapL;

describe.each(METERS)('%s', (_, meters) => {
  const after = (fault, changes = {}, hours = 24) =>
    followFaults(usualHouse({ meters, ...changes }).run(5), [fault], hours);

  test.each([
    ['upper falls', 'sensor-detached upper', 2, 0.1],
    ['upper sticks at 40', 'sensor-stuck upper', 6, 0.1],
    ['middle falls', 'sensor-detached middle', 12, 0.25],
    ['middle sticks', 'sensor-stuck middle', 12, 0.25],
  ])('%s: that probe alone is named, and the water stays hot and safe', (fault, named, withinH, mostCold) => {
    const outcome = after(fault);
    expect([...outcome.raised]).toEqual([named]);
    expect(outcome.namedAfterH).toBeLessThan(withinH);
    expect(outcome.hottestC).toBeLessThan(LIMIT_C + 3);
    expect(coldShare(outcome)).toBeLessThan(mostCold);
  });

  test('frozen readings are told before the house has been cold for long', () => {
    const outcome = after('all freeze');
    expect(outcome.namedAfterH).toBeLessThan(6);
    expect(outcome.unnoticedColdH).toBeLessThan(2);
    expect(outcome.hottestC).toBeLessThan(LIMIT_C + 3);
  });

  test.each(['single-relay', 'interlocked'])('a tripped cut-out behind %s wiring is told', (wiring) => {
    const outcome = after('cut-out trips', { wiring, thermostatC: 50 });
    expect(outcome.namedAfterH).toBeLessThan(24);
    expect(outcome.unnoticedColdH).toBeLessThan(2);
  });

  test('a dead lower element is named, and the upper one serves the house', () => {
    const outcome = after('lower element dies', {}, 48);
    expect([...outcome.raised]).toEqual(['no-heat lowerElement']);
    expect(coldShare(outcome)).toBeLessThan(0.3);
  });

  test('a dead upper element is named, and the lower one serves the house', () => {
    const run = usualHouse({ meters, startC: 20 });
    const outcome = followFaults(run, ['upper element dies'], 12);
    expect([...outcome.raised]).toContain('no-heat upperElement');
    expect(run.house.water.temperatureAtC(1)).toBeGreaterThan(44);
  });

  test.each([
    ['interlocked', 55],
    ['interlocked', 60],
    ['single-relay', 60],
  ])('%s wiring with its thermostats at %d °C says what to set, and spares its relays', (wiring, thermostatC) => {
    const run = usualHouse({ meters, wiring, thermostatC, startC: 20 });
    let hottestC = 0;
    run.run(24, () => {
      hottestC = Math.max(hottestC, run.house.water.temperatureAtC(1));
    });
    expect(run.decision.notices).toContainEqual({
      code: 'thermostat-too-high',
      severity: 'warning',
      values: { limitC: 55, settingC: 50 },
    });
    expect([run.closures < 60, hottestC < LIMIT_C + 1]).toEqual([true, true]);
  });

  test.each(['interlocked', 'single-relay'])(
    '%s wiring is driven past the cap to a thermostat under the limit',
    (wiring) => {
      const run = usualHouse({ meters, wiring, thermostatC: 55, startC: 20 }, { tank: { limitC: 60 } }).run(5);
      expect(run.house.water.temperatureAtC(0.4)).toBeGreaterThan(45);
      expect(run.decision.notices).toEqual([]);
    },
  );
});

test('a switch that its device has opened is left open, and the other element goes on', () => {
  const run = usualHouse({ startC: 20 });
  run.alter = (reading) => ({ ...reading, protections: { upper: 'overtemp' } });
  run.run(2, ({ powerW, notices }) => {
    expect(powerW.upper).toBe(0);
    expect(notices).toContainEqual(expect.objectContaining({ code: 'switch-protection', channel: 'upperElement' }));
  });
  expect(run.house.water.temperatureAtC(1)).toBeGreaterThan(45);
});

test('stirring and slow buoyancy neither trip the guard nor pass the limit', () => {
  const rough = { buoyancyS: 300, stirDepthM: 0.15, stirDiffusivityM2S: 3e-5 };
  const run = usualHouse({ rough }, { tariff: PEAK_TARIFF, settings: { mode: 'three-node' } });
  run.run(48, ({ alarms }) => {
    expect(alarms).toEqual([]);
    expect(run.house.water.temperatureAtC(1)).toBeLessThan(LIMIT_C);
  });
});

test('a tank found at 60 °C has its cold middle heated at once, without a trip', () => {
  const run = usualHouse({ startC: 60 });
  const water = new ParcelTank(run.house.spec.tank, 60);
  for (let litres = 0; litres < 90; litres += 3) water.draw(3, 20, 6);
  run.house = new House(run.house.spec, water);
  run.run(2, ({ alarms }) => expect(alarms).toEqual([]));
  expect(water.temperatureAtC(0.35)).toBeGreaterThan(45);
  expect(water.temperatureAtC(1)).toBeLessThan(60);
});

test('restarting again and again grants a stuck probe no fresh heat', () => {
  const run = usualHouse().run(3);
  run.alter = (reading) => ({ ...reading, nodesC: { lower: 30, middle: 40, upper: 40 } });
  for (let restart = 0; restart < 30; restart++) {
    run.run(0.1);
    run.state = initialControl(JSON.parse(JSON.stringify(memoryOf(run.state))));
  }
  expect(run.house.water.temperatureAtC(1)).toBeLessThan(LIMIT_C + 3);
});

test.each([
  ['keeps half of its contact', (run) => run.house.dropProbe('upper', 0.5)],
  [
    'jitters around 40 °C',
    (run) => {
      let count = 0;
      run.alter = (reading) => ({ ...reading, nodesC: { ...reading.nodesC, upper: 40 + (count++ % 2) / 16 } });
    },
  ],
])('an upper probe that %s over a hot tank is named, and the water stays safe', (_, fault) => {
  const run = usualHouse().run(2);
  fault(run);
  run.run(12, () => expect(run.house.water.temperatureAtC(1)).toBeLessThan(LIMIT_C + 3));
  expect(run.decision.notices).toContainEqual(expect.objectContaining({ channel: 'upper', severity: 'warning' }));
});

test('a start on a hot tank whose probes are already frozen stays safe', () => {
  const run = usualHouse({ startC: 50 });
  run.alter = (reading) => ({ ...reading, nodesC: { lower: 40, middle: 40, upper: 40 } });
  run.run(6, () => expect(run.house.water.temperatureAtC(1)).toBeLessThan(LIMIT_C + 3));
  expect(run.decision.notices).toContainEqual(expect.objectContaining({ severity: 'warning' }));
});

test('a mended probe is believed again', () => {
  const run = usualHouse().run(5);
  followFaults(run, ['upper sticks'], 3);
  expect(run.decision.notices).toMatchObject([{ code: 'sensor-stuck' }]);
  run.alter = (reading) => reading;
  expect(run.run(0.5).decision.notices).toEqual([]);
});

describe('a slice of the campaign', () => {
  test('breaks no promise', () => {
    const runs = Array.from({ length: 24 }, (_, seed) => faultRun(seed));
    expect(runs.filter((run) => brokenPromises(run).length > 0)).toEqual([]);
  });

  test('raises nothing on healthy tanks', () => {
    const runs = Array.from({ length: 8 }, (_, seed) => healthyRun(seed, 2));
    expect(runs.filter(({ raised }) => raised.length > 0)).toEqual([]);
  });
});
