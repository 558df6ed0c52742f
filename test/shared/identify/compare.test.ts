import { describe, expect, it } from 'vitest';
import { autocorrelation } from '../../../shared/identify/compare/autocorrelation.ts';
import { compareFits, HORIZONS_H } from '../../../shared/identify/compare/compare.ts';
import { measuredStoredKWh } from '../../../shared/identify/compare/stored-energy.ts';
import { identify } from '../../../shared/identify/identify.ts';
import { fitTraces, residualsK } from '../../../shared/identify/traces.ts';
import { fitView } from '../../../shared/identify/view/fit-view.ts';
import { placeLogs, spansBetween } from '../../../shared/identify/view/timeline.ts';
import { createModelFile } from '../../../shared/model-file/create-model-file.ts';
import { mean } from '../../../shared/numerics/basics.ts';
import { seededRandom } from '../../../shared/numerics/random.ts';
import { fitLogs, HEATING, simulatedLogs, TANK_M3, tankLog } from '../../support/tank-log.ts';

const LOG = tankLog();
const modelOf = (logs, method) =>
  createModelFile(fitLogs(logs, method), { logs, volumeM3: TANK_M3, volumeFromLabel: false });
const MODEL = modelOf([LOG], 'refined');
const scoresOf = (model, logs) =>
  Object.fromEntries(
    compareFits({ fits: [{ id: 'fit', name: 'Fit', model }], logs, volumeM3: TANK_M3 }).scores.map((score) => [
      score.id,
      score,
    ]),
  );

describe('comparing', () => {
  it('scores a model on its own equations as perfect at every horizon, and the others as worse', async () => {
    const logs = await simulatedLogs('clean/three_node_euler.csv');
    const scores = scoresOf(modelOf(logs, 'ols'), logs);
    expect(Object.keys(scores)).toEqual(['fit/threeNode', 'fit/oneNode', 'label-only', 'no-change']);
    expect(scores['fit/threeNode'].outletK).toBeLessThan(0.05);
    expect(scores['fit/threeNode'].byHorizon.filter(({ outletK }) => outletK !== null && outletK < 0.05)).toHaveLength(
      HORIZONS_H.length,
    );
    for (const id of ['fit/oneNode', 'label-only', 'no-change']) expect(scores[id].outletK).toBeGreaterThan(0.5);
  });

  it('scores "no change" as the drift of the readings, and leaves out what there is no data for', () => {
    const rest = tankLog([{ minutes: 300 }], { startC: 50, rowS: 60 });
    const topC = rest.sensors[2].temperatureC;
    const score = scoresOf(MODEL, [rest])['no-change'];
    expect(score.outletK).toBeCloseTo(Math.sqrt(mean(topC.map((valueC) => (valueC - topC[0]) ** 2))), 9);
    expect(score.bySensorK.upper.heating).toBeNull();
    expect(score.byHorizon.at(-1).outletK).toBeNull();
  });

  it('measures stored heat as what the elements gave less the loss, though the probes sit in the boundaries', () => {
    const kWh = measuredStoredKWh(LOG, MODEL.layered.parameters);
    const heatedKWh = (4.5 * 75) / 60;
    const lostKWh = (1.9 * 24 * 12.5) / 1000;
    expect(kWh.at(-1) - kWh[0]).toBeCloseTo(heatedKWh - lostKWh, 0);
    expect(scoresOf(MODEL, [LOG])['fit/threeNode'].storedKWh).toBeLessThan(0.15);
  });

  it('gives a model the same scores whichever fits stand beside it', () => {
    const request = {
      logs: [LOG],
      method: 'refined',
      volumeM3: TANK_M3,
      volumeFromLabel: false,
      bounds: { V_u: [0.09, 0.09] },
    };
    const wrong = { id: 'wrong', name: 'Wrong', model: createModelFile(identify(request), request) };
    const { scores } = compareFits({
      fits: [wrong, { id: 'fit', name: 'Fit', model: MODEL }],
      logs: [LOG],
      volumeM3: TANK_M3,
    });
    const alone = scoresOf(MODEL, [LOG]);
    for (const { id, storedKWh } of scores.slice(2)) expect(storedKWh).toBe(alone[id].storedKWh);
    expect(scores[0].storedKWh).toBeGreaterThan(alone['fit/threeNode'].storedKWh);
  });

  it('tells white residuals from drifting ones', () => {
    const random = seededRandom(5);
    const white = Float64Array.from({ length: 2000 }, () => random.normal());
    expect(Math.abs(autocorrelation([white], [5])[0])).toBeLessThan(0.1);
    expect(autocorrelation([white.map((_, row) => row)], [0, 5, 2000])).toEqual([1, expect.closeTo(0.99, 1), null]);
  });
});

describe('traces and views', () => {
  it("traces each model with that model's own error", () => {
    const [{ sensors }] = fitTraces(MODEL, [LOG]);
    const errorK = (model) =>
      Math.sqrt(
        mean(
          sensors
            .flatMap(({ temperatureC, simulatedC }) =>
              simulatedC[model] ? [...residualsK(temperatureC, simulatedC[model])] : [],
            )
            .map((missK) => missK ** 2),
        ),
      );
    for (const model of ['layered', 'threeNode', 'oneNode']) expect(errorK(model)).toBeCloseTo(MODEL[model].rmseK, 1);
  });

  it('thins a long log without losing a spike, and shows raw data without a fit', () => {
    const log = tankLog([...HEATING, { minutes: 1440 }], { rowS: 1 });
    log.sensors[2].temperatureC[54_321] = 85;
    const { sensors, models, phases, heatMap } = fitView([log]);
    expect(sensors[0].measuredC.values.length).toBeLessThan(20_000);
    expect(sensors[0].measuredC.values).toContain(85);
    expect(models).toEqual({ layered: [], threeNode: [], oneNode: [] });
    expect(phases.map(({ label }) => label)).toEqual(['Idle', 'Upper', 'Lower', 'Rest']);
    expect(heatMap.measuredC.at(-1)[100] - heatMap.measuredC[0][100]).toBeGreaterThan(15);
  });

  it('turns a drag across two logs into a span of each, on its own clock', () => {
    const later = { ...LOG, name: 'later', timeS: LOG.timeS.map((atS) => atS + 1e6) };
    const places = placeLogs([LOG, later]);
    expect(spansBetween(places, [13, places[1].fromH + 1])).toEqual([
      { logName: 'test.csv', startS: 13 * 3600, endS: LOG.timeS.at(-1) },
      { logName: 'later', startS: 1e6, endS: expect.closeTo(1e6 + 3600) },
    ]);
  });
});
