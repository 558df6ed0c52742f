import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { defaultDraws } from '../../../shared/control/draws/draw-profile.ts';
import { pulsesFor } from '../../../shared/control/laws/pulses.ts';
import { controlMemorySchema } from '../../../shared/control/memory.ts';
import { controlSettingsSchema, PAPER_BAND } from '../../../shared/control/settings.ts';
import { initialControl, memoryOf, stepControl } from '../../../shared/control/step.ts';
import { PAPER_TARIFF } from '../../../shared/control/tariff/tariff.ts';
import { IDLE_THERMOSTAT, stepThermostat, thermostatElement } from '../../../shared/control/thermostat.ts';
import { idealReading } from '../../../shared/heater/ideal-heater.ts';
import { ALL_OFF } from '../../../shared/safety/guard.ts';
import { fixture } from '../../support/paths.ts';
import { practiceSetup, runOnPracticeTank } from '../../support/practice-loop.ts';
import { MONDAY_S } from '../../support/study-cases.ts';

const look = (nodesC = {}, timeS = MONDAY_S) => ({
  timeS,
  reading: idealReading({ temperaturesC: { lower: 20, middle: 35, upper: 40, ...nodesC } }, ALL_OFF),
});

/** A probe that is null is not fitted. */
function decide({ elements = ['lower', 'upper'], ...setup }, nodesC = {}) {
  const nodeSensors = ['lower', 'middle', 'upper'].filter((role) => nodesC[role] !== null);
  return stepControl(initialControl(), look(nodesC), practiceSetup({ ...setup, heater: { elements, nodeSensors } }))
    .decision;
}
const draws = defaultDraws(54);
const mpc = { mode: 'three-node' };

test('the thermostat has hysteresis and serves the upper element first', () => {
  let state = IDLE_THERMOSTAT;
  const readings = [
    [48, 48],
    [45, 48],
    [48, 45],
    [48, 51],
    [48, 52],
    [52, 48],
    [48, 48],
  ];
  const elements = readings.map(([middleC, upperC]) => {
    state = stepThermostat(state, middleC, upperC, PAPER_BAND);
    return thermostatElement(state);
  });
  expect(elements).toEqual([null, 'lower', 'upper', 'upper', 'lower', null, null]);
});

describe('the choice of law', () => {
  const runaway = { ...practiceSetup().threeNode, U_u: -1e7 };

  test.each([
    [{}, {}, 'planner', false, /planner is in control\.$/],
    [{ oneNode: null, threeNode: null }, {}, 'schedule', true, /no model/],
    [{ tariff: null }, {}, 'thermostat', true, /no tariff/],
    [{ threeNode: null }, {}, 'planner', false, /planner/],
    [{ tank: { wiring: 'interlocked' } }, {}, 'planner', false, /planner/],
    [{}, { lower: null }, 'planner', false, /planner/],
    [{ settings: mpc }, {}, 'three-node', false, /three-node MPC is in control\.$/],
    [{ settings: mpc, threeNode: runaway }, {}, 'schedule', true, /solve failed/],
    [{ settings: mpc }, { middle: null }, 'schedule', true, /middle sensor/],
    [{ settings: mpc }, { lower: null }, 'one-node', false, /lower sensor/],
    [{ settings: mpc, threeNode: null }, {}, 'one-node', false, /no usable three-node/],
    [{ settings: mpc, oneNode: null, tank: { wiring: 'interlocked' } }, {}, 'one-node', false, /interlocked wiring/],
    [{ settings: { mode: 'schedule' } }, {}, 'schedule', false, /cheap hours, as set/],
    [{ settings: { mode: 'thermostat' } }, {}, 'thermostat', false, /as set/],
  ])('case %# says which law acts and why, and heats a cold tank', (setup, nodesC, law, fallback, reason) => {
    const decision = decide(setup, nodesC);
    expect(decision).toMatchObject({ activity: law, fallback, reason: expect.stringMatching(reason) });
    expect(decision.powerW).toEqual({ lower: 0, upper: 4500 });
  });

  test.each([
    [{ elements: ['lower'] }, {}, 'planner'],
    [{ elements: ['lower'] }, { lower: null, upper: null }, 'planner'],
    [{ elements: ['lower'] }, { lower: null, middle: null }, 'planner'],
    [{ tank: { wiring: 'single-relay' } }, { lower: null, middle: null }, 'planner'],
    [{ settings: mpc }, { lower: null, upper: null }, 'one-node'],
  ])('a heater with one switch or one probe is heated, and capped (case %#)', (setup, nodesC, law) => {
    expect(decide(setup, nodesC)).toMatchObject({ activity: law, powerW: { lower: 4500, upper: 0 } });
    expect(decide(setup, { middle: 54, upper: 54, ...nodesC }).powerW).toEqual({ lower: 0, upper: 0 });
  });

  test('nothing heats when it is off, or blind', () => {
    expect(decide({ settings: { mode: 'off' } }).powerW).toEqual({ lower: 0, upper: 0 });
    expect(decide({}, { middle: null, upper: null }).powerW).toEqual({ lower: 0, upper: 0 });
  });

  test("an MPC's plan lasts its step, unless the setup changes or the clock jumps", () => {
    const setup = practiceSetup({ settings: mpc });
    const { state } = stepControl(initialControl(), look(), setup);
    const planAt = (afterS, changes) =>
      stepControl(state, look({}, MONDAY_S + afterS), { ...setup, ...changes }).state.law.plan;
    expect(planAt(30)).toBe(state.law.plan);
    expect(planAt(30, { tariff: { ...PAPER_TARIFF, basePricePerKWh: 0.1 } }).pricePerKWh[0]).toBe(0.1);
    expect(planAt(600).startS).toBe(MONDAY_S + 600);
    expect(planAt(-86_400).startS).toBe(MONDAY_S - 86_400);
  });
});

describe('switching', () => {
  const gear = { fullW: { lower: 4000, upper: 4000 }, demandFor: null, together: false };
  const spans = (meanW, changes) =>
    pulsesFor(meanW, 0, 600, { ...gear, ...changes }).map(({ element, fromS, untilS, powerW }) => [
      element,
      fromS,
      untilS,
      powerW,
    ]);

  test("keeps each element's energy", () => {
    const meanW = { lower: 2000, upper: 1000 };
    expect(spans(meanW)).toEqual([
      ['upper', 0, 150, 4000],
      ['lower', 150, 450, 4000],
    ]);
    expect(spans(meanW, { demandFor: (powerW) => powerW })).toEqual([
      ['upper', 0, 200, 3000],
      ['lower', 200, 600, 3000],
    ]);
    expect(spans(meanW, { demandFor: (powerW) => powerW, together: true })).toEqual([
      ['upper', 0, 600, 1000],
      ['lower', 0, 600, 2000],
    ]);
  });

  test('spares a relay short pulses and short gaps', () => {
    expect(spans({ lower: 3900, upper: 100 })).toEqual([['lower', 0, 600, 4000]]);
    expect(spans({ lower: 0, upper: 250 })).toEqual([['upper', 0, 60, 4000]]);
  });
});

describe('on a practice tank', { timeout: 120_000 }, () => {
  test('the MPC leaves the peak, never runs both elements, and its state survives JSON', () => {
    const { steps, state, coldShare, hottestC, warnings } = runOnPracticeTank(practiceSetup({ settings: mpc }), 24, {
      draws,
    });
    const on = steps.filter(({ powerW }) => powerW.lower + powerW.upper > 0);
    const onPeak = on.filter(({ timeS }) => timeS % 86_400 >= 17 * 3600 && timeS % 86_400 < 20 * 3600);
    expect(onPeak.length / on.length).toBeLessThan(0.05);
    expect(on.filter(({ powerW }) => powerW.lower > 0 && powerW.upper > 0)).toEqual([]);
    expect(warnings).toEqual([]);
    expect([coldShare, hottestC < 54]).toEqual([0, true]);
    expect(controlMemorySchema.parse(JSON.parse(JSON.stringify(memoryOf(state))))).toEqual(memoryOf(state));
  });

  const unmetered = (reading) => ({ ...reading, powerW: { lower: null, upper: null, total: null } });

  test.each([
    ['interlocked', 'auto', undefined],
    ['interlocked', 'thermostat', undefined],
    ['interlocked', 'auto', unmetered],
    ['single-relay', 'auto', undefined],
  ])('%s wiring in %s mode keeps the water hot (case %#)', (wiring, mode, alter) => {
    const setup = practiceSetup({ tank: { wiring }, settings: { mode, band: { lowC: 43, highC: 51.7 } } });
    expect(runOnPracticeTank(setup, 24, { draws, alter }).coldShare).toBeLessThan(0.02);
  });

  test("a heater's own thermostat, set inside the band, does not lock out the lower element", () => {
    const setup = practiceSetup({ settings: { mode: 'thermostat' } });
    const { coldShare, warnings } = runOnPracticeTank(setup, 24, { draws, startC: 30, thermostatC: 49 });
    expect(coldShare).toBeLessThan(0.1);
    expect(warnings.filter((warning) => !warning.startsWith('no-heat'))).toEqual([]);
  });

  test('a meter that reports once a minute does not make a healthy element look dead', () => {
    const earlier = [];
    const alter = (reading) => {
      earlier.push(reading.powerW);
      return { ...reading, powerW: earlier.at(-5) ?? earlier[0] };
    };
    const { warnings } = runOnPracticeTank(practiceSetup({ settings: { mode: 'thermostat' } }), 2, {
      startC: 30,
      alter,
    });
    expect(warnings).toEqual([]);
  });

  test('the cap allows for the lag of the probes in a small, powerful tank', () => {
    const setup = practiceSetup({ oneNode: null, threeNode: null, tank: { volumeL: 60 }, settings: { capC: 52 } });
    expect(runOnPracticeTank(setup, 3, { startC: 20 }).hottestC).toBeLessThan(53);
  });
});

describe('the hygiene cycle', { timeout: 120_000 }, () => {
  const hygiene = { enabled: true, weekday: 1, startsAt: '02:00' };
  const settings = { mode: 'thermostat', timeZone: 'Europe/Berlin', mixingValve: true, hygiene };
  const cycleOf = ({ steps }) => steps.filter(({ activity }) => activity === 'hygiene');

  test('needs a mixing valve or consent', () => {
    expect(() => controlSettingsSchema.parse({ hygiene })).toThrow(/mixing valve or consent/);
    expect(
      controlSettingsSchema.parse({ hygiene: { ...hygiene, consent: { by: 'Owner', atS: 1 } } }).hygiene.enabled,
    ).toBe(true);
  });

  test("runs once, at the local time, and holds its target under the tank's limit", () => {
    const run = runOnPracticeTank(practiceSetup({ settings, tank: { limitC: 62 } }), 30);
    const cycle = cycleOf(run);
    expect(cycle[0].timeS).toBe(MONDAY_S + 3600);
    expect(cycle.at(-1).timeS - cycle[0].timeS).toBeLessThan(2 * 3600);
    expect(cycle.filter(({ outletC }) => outletC > 59.2).length * 15).toBeGreaterThanOrEqual(1800);
    expect([run.state.law.hygiene.last.completed, run.hottestC < 61.7]).toEqual([true, true]);
  });

  test("never passes the tank's limit, and says why it cannot run", () => {
    const run = runOnPracticeTank(practiceSetup({ settings }), 3);
    expect(cycleOf(run)).toEqual([]);
    expect(run.steps.at(-1).notices).toMatchObject([{ values: { obstacle: expect.stringMatching(/limit is 55 °C/) } }]);
  });

  test('gives up, with a warning, where the heater cannot reach the target', () => {
    const run = runOnPracticeTank(practiceSetup({ settings, tank: { limitC: 62 } }), 12, { thermostatC: 56 });
    expect(run.steps.at(-1)).toMatchObject({
      activity: 'thermostat',
      notices: expect.arrayContaining([expect.objectContaining({ code: 'hygiene-failed' })]),
    });
  });
});

test('stored state and settings of version 1 open, and newer ones are refused', () => {
  const { state, settings } = JSON.parse(readFileSync(fixture('formats/control-v1.json'), 'utf8'));
  const setup = { ...practiceSetup(), settings: controlSettingsSchema.parse(settings) };
  const opened = initialControl(controlMemorySchema.parse({ policy: state }));
  expect(opened.law.learned).toEqual(state.learned);
  expect(stepControl(opened, look({}, state.last.timeS + 15), setup).decision.activity).toBe('planner');
  expect(() => controlMemorySchema.parse({ policy: { ...state, version: 2 } })).toThrow(/newer TankFit/);
  expect(() => controlSettingsSchema.parse({ ...settings, version: 2 })).toThrow(/newer TankFit/);
});
