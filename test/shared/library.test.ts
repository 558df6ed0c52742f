import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as library from '../../main/library.ts';
import { fixture } from '../support/paths.ts';
import { NIGHT_TARIFF } from '../support/tariff-cases.ts';

const { compare, createController, exportModel, fit, labelModel, parseLog, readLogs, simulate, study, TankFitError } =
  library;
const TANK = { volumeL: 189, elementW: 4500 };
const model = labelModel(TANK);
const COLD = { lower: 20, middle: 30, upper: 35 };
const START_S = Date.UTC(2026, 0, 5) / 1000;

test('the surface is what the docs list', () => {
  const listed = [...readFileSync('docs/library.md', 'utf8').matchAll(/^\| `(\w+)[(`]/gm)].map(([, name]) => name);
  expect(listed).toEqual(expect.arrayContaining(Object.keys(library)));
});

test.each([
  ['fit-and-export.mjs', /Upper zone: 5[3-6] L.*each shower: 1\d\d and (1\d\d|\d\d) L.*example_layered\.py/s],
  ['study-a-tariff.mjs', /planner: saves [1-9]\d%.*time-switch.*foresight/s],
])('the example %s runs on the built package', (name, output) => {
  expect(execFileSync(process.execPath, [`examples/library/${name}`], { encoding: 'utf8' })).toMatch(output);
});

test('a log reads the same from text as from its file', async () => {
  const path = 'examples/another-day.csv';
  expect(parseLog(readFileSync(path, 'utf8')).logs[0].sensors).toEqual((await readLogs(path)).logs[0].sensors);
});

test('a simulation keeps the heat that it is given', () => {
  const { steps } = simulate({ model, startC: 20, steps: [{ durationS: 600, powerW: { upper: 4500 }, ambientC: 20 }] });
  expect(steps[0].outletC - 20).toBeCloseTo((4500 * 600) / (4181.3 * 1000 * model.layered.parameters.V_u), 0);
  expect(steps[0].probesC.middle).toBeCloseTo(20, 1);
});

describe('bad input throws a typed error that names the field', () => {
  test.each([
    ['tank', () => createController({})],
    ['options', () => createController(null)],
    ['tank.elementW', () => createController({ tank: { volumeL: 189 } })],
    ['tank.limitC', () => createController({ tank: { ...TANK, limitC: 75 } })],
    ['model.format', () => createController({ model: { hello: 1 }, tank: TANK })],
    ['model', () => createController({ model: { ...model, formatVersion: 99 } })],
    ['tariff.basePricePerKWh', () => createController({ model, tariff: { kind: 'time-of-use' } })],
    ['settings.mdoe', () => createController({ model, settings: { mdoe: 'off' } })],
    ['settings.band', () => createController({ model, settings: { band: { lowC: 55, highC: 60 }, capC: 62 } })],
    ['data.logs', () => fit({ data: { logs: [], findings: [] }, volumeL: 189 })],
    ['text', () => parseLog('nothing here')],
    ['steps.0.flowLMin', () => simulate({ model, startC: 50, steps: [{ durationS: 1, flowLMin: Number.NaN }] })],
    ['format', () => exportModel({ model, format: 'pdf' })],
    ['models', () => compare({ models: [], data: null })],
    ['people', () => study({ model, tariff: NIGHT_TARIFF, people: 0 })],
  ])('%s', (field, call) => {
    expect(call).toThrow(TankFitError);
    expect(call).toThrow(expect.objectContaining({ field }));
  });

  test('paths', async () => {
    await expect(readLogs('no-such-file.csv')).rejects.toMatchObject({ name: 'TankFitError', field: 'paths' });
  });
});

describe('the controller', () => {
  test('runs a model file of the first release', () => {
    const released = JSON.parse(readFileSync(fixture('formats/model-file-v1.json'), 'utf8'));
    const answer = createController({ model: released, tariff: NIGHT_TARIFF }).step({
      timeS: START_S,
      temperaturesC: COLD,
    });
    expect(answer).toMatchObject({ activity: 'planner', hotWaterL: 0 });
    expect(answer.powerW.lower + answer.powerW.upper).toBeGreaterThan(1000);
  });

  test('switches nothing on for a time that is missing or out of order, and follows a clock that was set back', () => {
    const controller = createController({ model });
    const heatsAt = (timeS) => controller.step({ timeS, temperaturesC: COLD }).powerW.upper > 0;
    const timesS = [0, 30, 10, Number.NaN, 30, 60, -3600, -3570, -3540, -3510, -3480, -3450].map(
      (atS) => START_S + atS,
    );
    expect(timesS.map(heatsAt)).toEqual([
      true,
      true,
      false,
      false,
      false,
      true,
      false,
      false,
      false,
      false,
      true,
      true,
    ]);
  });

  test('stops the heat without readings, and names a probe that falls silent', () => {
    const controller = createController({ model });
    const after = (atS, temperaturesC) => controller.step({ timeS: START_S + atS, temperaturesC });
    expect(after(0, { upper: Number.NaN }).powerW).toEqual({ lower: 0, upper: 0 });
    for (const atS of [30, 60, 90, 120]) after(atS, COLD);
    after(150, { lower: 20, middle: 30 });
    expect(after(180, { lower: 20, middle: 30 })).toMatchObject({
      powerW: { upper: 0 },
      notices: [{ code: 'sensor-missing', severity: 'warning', channel: 'upper' }],
    });
    after(210, {});
    expect(after(240, {})).toMatchObject({ powerW: { lower: 0, upper: 0 }, activity: 'halted' });
  });

  test('never throws on nonsense, and answers only with finite numbers and one element', () => {
    const value = (low, high) =>
      fc.oneof(
        { arbitrary: fc.double({ min: low, max: high, noNaN: true }), weight: 5 },
        fc.double(),
        fc.constantFrom(null, undefined, '40'),
      );
    const input = fc.record({
      stepS: value(5, 60),
      temperaturesC: fc.option(fc.record({ lower: value(5, 70), middle: value(5, 70), upper: value(5, 70) }), {
        freq: 20,
      }),
      powerW: fc.option(fc.record({ lower: value(0, 4500), upper: value(0, 4500) })),
      flowLMin: value(0, 10),
      ambientC: value(10, 30),
      inletC: value(5, 20),
    });
    const holds = fc.property(fc.array(input, { minLength: 40, maxLength: 80 }), (inputs) => {
      const controller = createController({ model, tariff: NIGHT_TARIFF });
      let timeS = START_S;
      expect(controller.step(undefined).powerW).toEqual({ lower: 0, upper: 0 });
      for (const { stepS, ...reading } of inputs) {
        if (stepS >= 5 && stepS <= 60) timeS += Number(stepS);
        const { powerW, hotWaterL } = controller.step({ ...reading, timeS: stepS >= 5 && stepS <= 60 ? timeS : stepS });
        expect([0, 4500]).toContain(powerW.lower + powerW.upper);
        expect(hotWaterL >= 0 && hotWaterL < 5000).toBe(true);
      }
    });
    fc.assert(holds, { seed: 3, numRuns: 25 });
  });
});
