import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { readModelFile } from '../../../main/model-file/read-model-file.ts';
import { createModelFile } from '../../../shared/model-file/create-model-file.ts';
import { hashLogs } from '../../../shared/model-file/data-hash.ts';
import { judgeModelFile } from '../../../shared/model-file/gate.ts';
import { parseModelFile } from '../../../shared/model-file/parse-model-file.ts';
import { modelFileSchema } from '../../../shared/model-file/schema.ts';
import { tankSpecSchema } from '../../../shared/tank/tank-spec.ts';
import { goodModelFile, tinyLog } from '../../support/model-file.ts';
import { fixture } from '../../support/paths.ts';

const NO_FIT = { method: 'ols', oneNode: null, threeNode: null, findings: [] };
const fileFor = (logs, origin, settings) =>
  createModelFile(NO_FIT, { method: 'ols', volumeM3: 0.18, volumeFromLabel: false, logs, ...settings }, origin);

describe('reading', () => {
  test('a version 1 file opens and passes the gate', async () => {
    const file = await readModelFile(fixture('formats/model-file-v1.json'));
    expect(file.threeNode.parameters.V_m).toBe(0.0932);
    expect(judgeModelFile(file).reasons).toEqual([]);
  });

  test('a file reads back as it was made', () => {
    const file = goodModelFile({ createdAtMs: 1e12 });
    expect(parseModelFile(JSON.parse(JSON.stringify(file)), 'm.json')).toEqual(file);
  });

  test.each([
    [{ formatVersion: 2 }, /m\.json has format version 2.*Update TankFit/],
    [{ format: undefined }, /m\.json is not a TankFit model file.*fit --out/],
    [{ units: { ...goodModelFile().units, volume: 'L' } }, /m\.json: "units\.volume"/],
    [{ nodeOrder: ['upper', 'middle', 'lower'] }, /"nodeOrder\.0"/],
    [{ oneNode: { ...goodModelFile().oneNode, parameters: { V: '1', U: 1 } } }, /"oneNode\.parameters\.V"/],
    [{ tank: { ...goodModelFile().tank, limitC: 90 } }, /"tank\.limitC"/],
  ])('refuses case %#', (change, message) => {
    expect(() => parseModelFile({ ...goodModelFile(), ...change }, 'm.json')).toThrow(message);
  });

  test('the published JSON Schema is current (renew it with vitest --update)', async () => {
    const schema = z.toJSONSchema(modelFileSchema.meta({ title: 'TankFit model file' }), { io: 'input' });
    await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot('../../../docs/model-file.schema.json');
  });
});

describe('the tank block', () => {
  test('prefers measured values to stated ones, and flags the rest', () => {
    const spec = tankSpecSchema.parse({ volumeL: 180, elementW: 3000, ambientC: 5, heightM: 1.3, limitC: 60 });
    const log = tinyLog({ powerLowerW: Float64Array.of(30, 4400, 4400, 900), powerUpperW: new Float64Array(4) });
    expect(fileFor([log], { tank: spec }).tank).toMatchObject({
      lowerElementW: 4400,
      upperElementW: 3000,
      ambientC: 21,
      heightM: 1.3,
      limitC: 60,
      assumed: ['inletC', 'comfortC'],
    });
  });

  test('flags a label volume, an assumed power and an assumed room', () => {
    const { tank } = fileFor(
      [tinyLog({ powerSource: 'assumed', ambientSource: 'assumed' })],
      {},
      { volumeFromLabel: true },
    );
    expect(tank.assumed).toEqual(expect.arrayContaining(['volumeM3', 'lowerElementW', 'upperElementW', 'ambientC']));
  });

  test('reads the inlet only while water flows', () => {
    const log = tinyLog({ inletC: Float64Array.of(25, 9, 25, 25), flowLMin: Float64Array.of(0, 6, 0, 0) });
    expect(fileFor([log]).tank.inletC).toBe(9);
  });
});

test('the valid range leaves out excluded rows', () => {
  expect(fileFor([tinyLog()]).validRange).toEqual({ minC: 20, maxC: 32 });
  const exclusions = [{ startS: 500, endS: 1300, reason: 'draw' }];
  expect(fileFor([tinyLog({ exclusions })]).validRange).toEqual({ minC: 20, maxC: 31.9 });
});

test('faulty readings reach neither the valid range nor the tank block', () => {
  const log = tinyLog({ ambientC: Float64Array.of(21, -127, Number.NaN, 21) });
  log.sensors[0].temperatureC[1] = 85;
  const marks = [{ logIndex: 0, startS: 600, endS: 600, sensorName: 'T_lower_C' }];
  const findings = [{ code: 'sensor-fault', severity: 'warn', message: '', nextStep: '', marks }];
  const file = createModelFile({ ...NO_FIT, findings }, { volumeM3: 0.18, volumeFromLabel: false, logs: [log] });
  expect(file).toMatchObject({ validRange: { maxC: 32 }, tank: { ambientC: 21 } });
});

test('one simulated log, or a simulated heater, marks the model', () => {
  expect(fileFor([tinyLog()]).simulated).toBe(false);
  expect(fileFor([tinyLog(), tinyLog({ simulated: true })]).simulated).toBe(true);
  expect(fileFor([tinyLog()], { heater: { id: 'a', name: 'A', simulated: true } }).simulated).toBe(true);
});

test('the hash follows the samples and exclusions, not the names', () => {
  const { powerLowerW, powerUpperW } = tinyLog();
  const changes = [
    {},
    { ambientC: Float64Array.of(21, 21, 21, 21 + 1e-12) },
    { ambientC: undefined },
    { powerLowerW: powerUpperW, powerUpperW: powerLowerW },
    { exclusions: [{ startS: 0, endS: 1, reason: '' }] },
  ];
  expect(new Set(changes.map((change) => hashLogs([tinyLog(change)]))).size).toBe(changes.length);
  expect(hashLogs([tinyLog({ name: 'other.csv' })])).toBe(hashLogs([tinyLog()]));
});
