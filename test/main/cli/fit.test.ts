import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fitSettingsFrom, withExclusion } from '../../../main/cli/fit-flags.ts';
import { readModelFile } from '../../../main/model-file/read-model-file.ts';
import { judgeModelFile } from '../../../shared/model-file/gate.ts';
import { runCli } from '../../support/cli.ts';
import { fixture, scratchFolder } from '../../support/paths.ts';
import { codesOf, fitLogs, tankLog } from '../../support/tank-log.ts';

const log = (name) => fixture(`simulated/logs/${name}.csv`);
const TEST = log('sequence_4500W_rest');

describe('tankfit fit', () => {
  it('prints one JSON value with held-out errors, and saves a model that passes the gate', async () => {
    const out = join(scratchFolder(), 'model.json');
    const run = await runCli([
      'fit',
      TEST,
      '--volume',
      '50gal',
      '--validate',
      log('heldout_4500W'),
      '--out',
      out,
      '--json',
    ]);
    expect(run.code).toBe(0);
    const { method, threeNode, oneNode, layered } = run.json();
    expect([method, threeNode.verdict]).toEqual(['refined', 'pass']);
    expect(threeNode.parameters.V_m).toBeCloseTo(0.0932, 2);
    expect(layered.validationRmseK).toBeLessThan(0.4);
    expect(Math.min(threeNode.validationRmseK, oneNode.validationRmseK)).toBeGreaterThan(1);
    const model = await readModelFile(out);
    expect(model.threeNode.parameters).toEqual(threeNode.parameters);
    expect(judgeModelFile(model).deployable).toBe(true);
  });

  it('exits with 3 where neither model is usable, and still prints and saves', async () => {
    const out = join(scratchFolder(), 'model.json');
    const run = await runCli(['fit', TEST, '--volume', '189.3L', '--method', 'ols', '--out', out, '--json']);
    expect(run.code).toBe(3);
    expect(codesOf(run.json())).toContain('unphysical-parameter');
    expect(judgeModelFile(await readModelFile(out)).deployable).toBe(false);
  });

  it('reports in US units, with a fixed loss, a label volume and an excluded span', async () => {
    const flags = ['--label-volume', '55gal', '--fix', 'UA=2', '--exclude', '5h..6h', '--units', 'us'];
    const { code, stdout } = await runCli(['fit', TEST, ...flags]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/^WARN: The three-node model can be installed/);
    expect(stdout).toMatch(/Total loss +3\.79 Btu\/h·°F/);
    expect(stdout).toMatch(/assumed-volume: .*\(50 gal\)/);
    expect(stdout).toMatch(/excluded-span: .*5 h into.* 1 h;/);
  });

  it('will not write the model over a log', async () => {
    const copy = join(scratchFolder(), 'log.csv');
    copyFileSync(TEST, copy);
    expect((await runCli(['fit', copy, '--volume', '189L', '--method', 'ols', '--out', copy])).code).toBe(2);
    expect(readFileSync(copy, 'utf8')).toBe(readFileSync(TEST, 'utf8'));
  });

  it.each([
    [{ volume: undefined }, /--volume 189.3L, or --label-volume/],
    [{ labelVolume: '50gal' }, /not both/],
    [{ volume: '189' }, /with its unit/],
    [{ step: '0' }, /--step "0"/],
    [{ step: 'fast' }, /--step "fast"/],
    [{ fix: ['K_ml=3'] }, /The parameters are V_m/],
    [{ fix: ['UA=lots'] }, /no value for UA/],
    [{ fix: ['topCapShare=20'] }, /share from 0 to 1/],
    [{ bound: ['V_u=40L'] }, /not like V_u=40L\.\.60L/],
    [{ fix: ['UA=2'], bound: ['UA=1..3'] }, /twice/],
  ])('refuses %j', (flags, message) => {
    expect(() => fitSettingsFrom({ method: 'refined', volume: '189L', ...flags })).toThrow(message);
  });

  it('reads bounds with their units, and refuses them for the regression', () => {
    const { bounds } = fitSettingsFrom({
      method: 'refined',
      volume: '189L',
      bound: ['V_u=40L..0.06m3', 'ua=1.5..2W/K'],
    });
    expect(bounds).toEqual({ V_u: [0.04, 0.06], UA: [1.5, 2] });
    expect(() => fitLogs(tankLog([{ minutes: 5 }]), 'ols', { bounds })).toThrow(/refined method/);
  });

  it('times an exclusion from the start of the log that it names', () => {
    const first = tankLog([{ minutes: 60 }]);
    const logs = [first, { ...first, name: 'rest.csv', timeS: first.timeS.map((atS) => atS + 5000) }];
    expect(withExclusion(logs, 'logs/rest.csv:10min..0.5h').map(({ exclusions }) => exclusions)).toMatchObject([
      [],
      [{ startS: 5600, endS: 6800 }],
    ]);
    expect(() => withExclusion(logs, '10min..20min')).toThrow(/test.csv, rest.csv/);
    expect(() => withExclusion([first], '2h..3h')).toThrow(/past the end/);
    expect(() => withExclusion([first], '20min..10min')).toThrow(/earlier time first/);
    expect(() => withExclusion([first], '10-20')).toThrow(/not a span/);
  });
});
