import { describe, expect, it } from 'vitest';
import { importLogFiles } from '../../../main/import/import-files.ts';
import { ErrorTally } from '../../../shared/identify/free-run.ts';
import { identify } from '../../../shared/identify/identify.ts';
import { parameterRows, summariseFit } from '../../../shared/identify/summary.ts';
import { fitTraces } from '../../../shared/identify/traces.ts';
import { sliceLog } from '../../../shared/log/log.ts';
import { createModelFile } from '../../../shared/model-file/create-model-file.ts';
import { judgeModelFile } from '../../../shared/model-file/gate.ts';
import { DISPLAY_UNITS } from '../../../shared/tank/display.ts';
import { fixture } from '../../support/paths.ts';
import { fitLogs, simulatedLogs, TANK_M3, tankLog } from '../../support/tank-log.ts';

const REFINED = { method: 'refined', volumeM3: TANK_M3, volumeFromLabel: false };
const modelOf = (logs) => createModelFile(identify({ ...REFINED, logs }), { ...REFINED, logs });
const [EXAMPLE] = await simulatedLogs('logs/full_charge_4500W_rest.csv');

describe('a model that does not explain its data', async () => {
  const file = modelOf((await importLogFiles([fixture('cases/log-recirculation.csv')])).logs);

  it('fails, with the misfit and its likely cause', () => {
    expect(summariseFit(file)).toMatchObject({
      verdict: 'fail',
      reason: expect.stringMatching(/recirculation|flowing/),
    });
    expect(judgeModelFile(file).deployable).toBe(false);
  });

  it('is refused by the gate under the verdict that an older fit gave it', () => {
    const sound = modelOf([tankLog()]);
    const older = { ...sound, threeNode: null, oneNode: { ...sound.oneNode, rmseK: 51.6 } };
    expect(judgeModelFile(older).reasons.at(0)).toBe(
      'The one-node model cannot be used: it misses its own data by 51.6 K.',
    );
  });

  it.each([400, 1200])('fails where a mixed tank, heated from cold, loses %i W unmetered', (lostW) => {
    const log = tankLog([{ minutes: 900 }]);
    let waterC = 20;
    let heating = false;
    for (let row = 0; row < log.timeS.length; row++) {
      for (const { temperatureC } of log.sensors) temperatureC[row] += waterC - 20;
      heating = row > 20 && waterC < (heating ? 52 : 50);
      log.powerLowerW[row] = heating ? 4500 : 0;
      waterC += (30 * (log.powerLowerW[row] - (lostW * (waterC - 20)) / 31)) / (TANK_M3 * 4.18e6);
    }
    const { oneNode, layered } = fitLogs(log, 'refined');
    // Either the fit books the loop as loss and says so, or it fails. It never passes with the tank's usual loss.
    const isBooked = layered.parameters.UA > (0.7 * lostW) / 31 && oneNode.rmseK < 5;
    expect(oneNode.verdict).toEqual(isBooked ? expect.stringMatching(/warn|fail/) : 'fail');
  });
});

describe('the traces of a fit', () => {
  const layeredErrorK = (model, logs) => {
    const tally = new ErrorTally();
    for (const { temperatureC, simulatedC } of fitTraces(model, logs).flatMap(({ sensors }) => sensors)) {
      for (const [row, valueC] of temperatureC.entries()) tally.add(valueC - simulatedC.layered[row]);
    }
    return tally.rms;
  };
  const logs = [{ ...EXAMPLE, exclusions: [{ startS: 5 * 3600, endS: 8 * 3600, reason: 'test' }] }];
  const model = modelOf(logs);

  it('have the error that it reports, where a stretch starts stratified', () => {
    expect(model.layered.rmseK).toBeLessThan(0.1);
    expect(layeredErrorK(model, logs)).toBeCloseTo(model.layered.rmseK, 3);
    expect(layeredErrorK(model, [sliceLog(EXAMPLE, 0, 0), ...logs])).toBeCloseTo(model.layered.rmseK, 3);
  });

  it('start from the readings on other data', () => {
    const warmer = structuredClone(logs);
    for (const sensor of warmer[0].sensors) sensor.temperatureC = sensor.temperatureC.map((valueC) => valueC + 5);
    expect(layeredErrorK(model, warmer)).toBeLessThan(2);
  });
});

describe('a fixed value', () => {
  const fixedFindings = ({ findings }) => findings.filter(({ code }) => code === 'fixed-parameter');

  it('is marked, and warned of where the data disagrees', () => {
    const result = fitLogs(EXAMPLE, 'refined', { bounds: { UA: [3, 3] } });
    expect(result.fixed).toEqual(['UA']);
    expect(result.threeNode.verdict).toBe('warn');
    expect(fixedFindings(result)).toMatchObject([
      { severity: 'warn', message: expect.stringMatching(/it is 1\.9\d W/) },
    ]);
    const rows = parameterRows(result.threeNode, DISPLAY_UNITS.metric, result.fixed);
    expect(rows.filter(({ interval }) => interval === 'fixed').map(({ name }) => name)).toEqual(['UA']);
  });

  it('is only noted where the data agrees, and judged without an interval too', () => {
    const result = fitLogs(EXAMPLE, 'refined', { bounds: { UA: [1.92, 1.92], axialWPerK: [3, 3] } });
    expect(
      fixedFindings(result).map(({ severity, message }) => [severity, /loss|conduction/.exec(message)[0]]),
    ).toEqual([
      ['warn', 'conduction'],
      ['info', 'loss'],
    ]);
  });
});

it('gives a negative published estimate an interval on both of its sides', async () => {
  const { parameters, intervals } = fitLogs(await simulatedLogs('logs/both_rest.csv'), 'ols').threeNode;
  const negative = Object.keys(parameters).filter((name) => parameters[name] < 0);
  expect(negative).not.toEqual([]);
  for (const name of negative) expect((intervals[name][0] + intervals[name][1]) / 2).toBeCloseTo(parameters[name], 9);
});
