import { describe, expect, it } from 'vitest';
import { UserError } from '../../../../shared/errors.ts';
import { reduceToThreeNodes } from '../../../../shared/identify/refined/reduce.ts';
import { simulateLayered } from '../../../../shared/identify/refined/simulate-layered.ts';
import { sliceLog } from '../../../../shared/log/log.ts';
import { mean } from '../../../../shared/numerics/basics.ts';
import { PAPER_TANK } from '../../../../shared/tank/paper-tank.ts';
import { Plant } from '../../../../shared/tank/plant.ts';
import { fixture, lacksPublicData, publicData } from '../../../support/paths.ts';
import { randomTank, runPlan } from '../../../support/truth/random-tank.ts';
import { expectCovers, expectWithin, fitOf, logAt, simulatedLog, widthOf, withReadings } from './support.ts';

const TRUTH = { ...reduceToThreeNodes(PAPER_TANK), UA: 1.9 };

function heldOutErrorK(layered, log) {
  const { predictedC } = simulateLayered(layered, log);
  const squares = log.sensors.map(({ temperatureC }, column) =>
    mean(temperatureC.map((readingC, row) => (readingC - predictedC[column][row]) ** 2)),
  );
  return Math.sqrt(mean(squares));
}

describe('fitRefined on the 20-layer tank', () => {
  it.each(['full_charge_4500W_rest', 'sequence_4500W_rest', 'both_rest'])('recovers it from %s', async (name) => {
    const fit = fitOf([await simulatedLog(name)]);
    for (const volume of ['V_l', 'V_m', 'V_u']) expectWithin(fit.threeNode.parameters[volume], TRUTH[volume], 0.04);
    expectWithin(fit.loss.UA, 1.9, 0.08);
    for (const [parameter, truth] of Object.entries(TRUTH)) expectCovers(fit.threeNode.intervals[parameter], truth);
    expect(fit.loss.leansOnPrior).toBe(false);
    expect(fit.atBounds).toEqual([]);
    expect(fit.rmseK).toBeLessThan(0.05);
    expectWithin(fit.noiseK, Math.hypot(0.03, 0.0625 / Math.sqrt(12)), 0.2);
    expect(heldOutErrorK(fit.layered, await simulatedLog('heldout_4500W'))).toBeLessThan(0.3);
  });

  it("avoids the published method's halved volume after a stratified start", async () => {
    const { oneNode, loss } = fitOf([await simulatedLog('stratified_lower_rest')]);
    expectWithin(oneNode.parameters.V, 0.1478, 0.1);
    expectCovers(loss.interval, 1.9);
    // The hot upper zone never showed its size.
    expect(widthOf(oneNode.intervals.V)).toBeGreaterThan(0.04);
  });

  it('admits more doubt where the heating was seen only from an uneven start', async () => {
    const log = await simulatedLog('sequence_4500W_rest');
    const [even, uneven] = [log, sliceLog(log, 20 * 6, log.timeS.length)].map(
      (part) => fitOf([part]).threeNode.intervals,
    );
    expect(widthOf(uneven.V_m)).toBeGreaterThan(2 * widthOf(even.V_m));
    for (const name of ['V_m', 'V_u', 'UA']) expectCovers(uneven[name], TRUTH[name]);
  });

  it('uses further sensors, and finds their heights', () => {
    const plant = new Plant(PAPER_TANK, 15);
    const rows = Array.from({ length: 200 }, (_, minute) => {
      const powerUpperW = minute >= 10 && minute < 35 ? 4500 : 0;
      const powerLowerW = minute >= 35 && minute < 90 ? 4500 : 0;
      const readingsC = PAPER_TANK.sensors.map(({ heightFraction }) => plant.temperatureAtC(heightFraction));
      plant.advance({ powerLowerW, powerUpperW, ambientC: 20, inletC: 15, flowLMin: 0 }, 60);
      return [60 * minute, powerLowerW, powerUpperW, 20, ...readingsC];
    });
    const [timeS, powerLowerW, powerUpperW, ambientC, ...series] = rows[0].map((_, column) =>
      Float64Array.from(rows, (row) => row[column]),
    );
    const sensors = PAPER_TANK.sensors.map(({ role, name }, index) => ({ role, name, temperatureC: series[index] }));
    const { layered, sensors: quality } = fitOf([{ timeS, powerLowerW, powerUpperW, ambientC, sensors }]);
    for (const volume of ['V_l', 'V_m', 'V_u']) expectWithin(layered[volume], TRUTH[volume], 0.03);
    expect(quality.map(({ rmseK }) => rmseK < 0.1)).toEqual(sensors.map(() => true));
    expect(layered.sensors[3].heightFraction).toBeCloseTo(PAPER_TANK.sensors[3].heightFraction, 1);
    expect(layered.sensors[6].heightFraction).toBeCloseTo(PAPER_TANK.sensors[6].heightFraction, 1);
  });

  it('passes over missing readings, and returns traces row for row', async () => {
    const log = withReadings(await simulatedLog('both_heat_only'), (value, row) => (row % 7 < 3 ? Number.NaN : value));
    const fit = fitOf([log]);
    expectWithin(fit.layered.V_m, TRUTH.V_m, 0.04);
    const [{ predictedC, residualK }] = fit.traces;
    expect(predictedC[1].every(Number.isFinite)).toBe(true);
    expect(residualK[1][700]).toBeNaN();
    expect(predictedC[1][703] + residualK[1][703]).toBeCloseTo(log.sensors[1].temperatureC[703], 9);
  });
});

describe('what the data cannot determine', () => {
  it('gives only the loss for a rest alone', async () => {
    const fit = fitOf([await simulatedLog('uniform_hot_rest')]);
    expect([fit.oneNode, fit.threeNode]).toEqual([null, null]);
    expect(fit.undetermined.oneNode.code).toBe('element-never-ran');
    expectWithin(fit.loss.UA, 1.9, 0.06);
  });

  it('gives one node where only the lower element ran', async () => {
    const fit = fitOf([await simulatedLog('mixed_lower_rest')]);
    expect(fit.threeNode).toBeNull();
    expect(fit.undetermined).toEqual({ threeNode: expect.objectContaining({ code: 'element-never-ran' }) });
    expectWithin(fit.oneNode.parameters.V, 0.1478, 0.03);
    expectWithin(fit.oneNode.parameters.U, 1.27, 0.08);
  });

  it('gives three nodes for a sensor above each element, and one node for any other pair', async () => {
    const log = await simulatedLog('both_heat_only');
    const { threeNode } = fitOf([{ ...log, sensors: log.sensors.slice(1) }]);
    expectWithin(threeNode.parameters.V_m, 0.0932, 0.05);
    expectWithin(threeNode.parameters.V_u, 0.0546, 0.05);
    const fit = fitOf([{ ...log, sensors: log.sensors.slice(0, 2) }]);
    expect(fit.undetermined.threeNode.code).toBe('too-few-sensors');
  });

  it('fits the one node directly to one sensor, even if it fills every column', async () => {
    const { oneNode, threeNode } = fitOf([await logAt(fixture('simulated/clean/one_node_euler.csv'))]);
    expect(threeNode).toBeNull();
    expectWithin(oneNode.parameters.V, 0.156, 0.005);
    expectWithin(oneNode.parameters.U, 1.27, 0.01);
  });

  it('keeps the true loss inside the interval where one sensor books conduction as loss', async () => {
    const log = await simulatedLog('mixed_lower_rest');
    const { oneNode } = fitOf([{ ...log, sensors: [log.sensors[1]] }]);
    expectCovers(oneNode.intervals.U, 1.27);
    expectCovers(oneNode.intervals.U, oneNode.parameters.U);
  });
});

describe('bounds and assumptions', () => {
  const tank = randomTank(0);
  const { log } = runPlan(tank, 'quick', { rowS: 60 });
  const fitWith = (settings, changes = {}) => fitOf([{ ...log, ...changes }], tank.volumeM3, settings);
  const plain = fitWith({});

  it('is repeatable, and leans on its prior after a short rest', () => {
    expect(fitWith({})).toEqual(plain);
    expect(plain.loss.leansOnPrior).toBe(true);
    expect(plain.loss.halfWidth).toBeGreaterThan(0.4);
  });

  it('holds a fixed parameter, and reports a bound that binds', () => {
    const most = 0.9 * tank.V_m;
    const fit = fitWith({ bounds: { UA: [2.5, 2.5], V_m: [0.01, most] } });
    expect(fit.layered.UA).toBe(2.5);
    expect(fit.loss.interval).toEqual([2.5, 2.5]);
    expect(fit.layered.V_m).toBeCloseTo(most, 12);
    expect(fit.atBounds).toContainEqual({ name: 'V_m', side: 'upper', setByUser: true });
    expect(fit.atBounds.map(({ name }) => name)).not.toContain('UA');
    expect(fit.correlations.matrix.flat().every((value) => Math.abs(value) <= 1 + 1e-9)).toBe(true);
  });

  it('says when the heated water outgrows the stated volume', () => {
    const fit = fitOf([log], 0.7 * (tank.V_m + tank.V_u));
    expect(fit.atBounds).toContainEqual({ name: 'V_l', side: 'lower', setByUser: false });
    expect(fit.layered.V_l).toBeGreaterThan(0);
  });

  it.each([{ V_m: [0.5, 0.6] }, { UA: [3, 2] }, { topCapShare: [0.6, 0.6], bottomCapShare: [0.6, 0.6] }])(
    'refuses the impossible bounds %j',
    (bounds) => expect(() => fitWith({ bounds })).toThrow(/leave no possible value/),
  );

  it('refuses data without readings', () => {
    for (const logs of [[], [sliceLog(log, 0, 1)], [withReadings(log, () => Number.NaN)]]) {
      expect(() => fitOf(logs)).toThrow(UserError);
    }
  });

  it('covers the truth where a 240 V rating was assumed on a 208 V supply', () => {
    const rated = (powerW) => powerW.map((watts) => watts / 0.75);
    const changes = {
      powerSource: 'assumed',
      powerLowerW: rated(log.powerLowerW),
      powerUpperW: rated(log.powerUpperW),
    };
    const { intervals } = fitWith({}, changes).threeNode;
    expectCovers(intervals.V_m, tank.V_m);
    expectCovers(intervals.V_u, tank.V_u);
  });

  it('widens only what a label volume, an assumed room or an inferred split puts in doubt', () => {
    const widened = (fit) =>
      ['V_l', 'V_m', 'UA'].filter(
        (name) => widthOf(fit.threeNode.intervals[name]) > widthOf(plain.threeNode.intervals[name]),
      );
    expect(widened(fitWith({ volumeFromLabel: true }))).toEqual(['V_l', 'UA']);
    expect(widened(fitWith({}, { ambientSource: 'assumed' }))).toEqual(['UA']);
    expect(widened(fitWith({}, { powerSplitInferred: true }))).toEqual(['V_m']);
  });
});

describe.skipIf(lacksPublicData)('a real tank', () => {
  it('has positive parameters, its rated loss, and predicts a rest in a colder room', async () => {
    const [heating, rest, coldRoom] = await Promise.all(
      ['heating', 'rest', 'rest_cold_room'].map((name) => logAt(publicData(`measured/ge-geospring/${name}.csv`))),
    );
    const fit = fitOf([heating, rest], 0.1703);
    expect(Math.min(...Object.values(fit.threeNode.parameters))).toBeGreaterThan(0);
    expectWithin(fit.loss.UA, 1.89, 0.2);
    expect(fit.rmseK).toBeLessThan(0.25);
    expect(heldOutErrorK(fit.layered, coldRoom)).toBeLessThan(0.4);
  });
});
