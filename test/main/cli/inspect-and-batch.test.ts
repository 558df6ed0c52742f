import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { saved } from '../../support/imported-logs.ts';
import { fahrenheit, NATIVE, table } from '../../support/log-rows.ts';
import { fixture } from '../../support/paths.ts';

const SWITCHED = table('Minute,Probe: 1,Probe: 2,Relay,RH', (row) => [
  row.t / 60,
  fahrenheit(row.middle),
  fahrenheit(row.upper),
  row.lowerW + row.upperW ? 'on' : 'off',
  50,
]);

test('inspect prints the channels in SI units, the stretches and the findings', async () => {
  const [path] = saved({ 'log.csv': SWITCHED });
  const run = await runCli(['inspect', path, '--map', 'middle=Probe: 1:F', '--element-power', '4.5kW', '--json']);
  expect(run.code).toBe(0);
  expect(run.json()).toMatchObject({
    rows: 181,
    durationS: 10_800,
    channels: [
      {
        column: 'Probe: 1',
        role: 'middle',
        unit: 'F',
        count: 181,
        min: expect.closeTo(19.75),
        max: expect.closeTo(40.75),
      },
      { column: 'Probe: 2', role: 'upper', unit: 'F' },
      { column: 'Relay', role: 'power', unit: 'on/off', min: 0, max: 4500 },
      { column: 'RH', role: null, unit: null, min: 50, max: 50 },
      { column: 'Minute', role: 'time', unit: 'min' },
    ],
    segments: [{ kind: 'idle' }, { kind: 'heating', startS: 600, endS: 3900 }, { kind: 'rest' }],
  });
});

test('inspect shows an open question that stops fit', async () => {
  const [path] = saved({ 'log.csv': SWITCHED });
  const [shown, fitted] = await Promise.all([runCli(['inspect', path]), runCli(['fit', path, '--volume', '189L'])]);
  expect(shown).toMatchObject({ code: 0, stdout: expect.stringMatching(/Settle before fitting: .*"Relay"/) });
  expect(fitted).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('--element-power') });
});

test('batch fits each tank as fit does, goes on past a bad log, and keeps names as text', async () => {
  const clean = fixture('simulated/clean/three_node_euler.csv');
  const [list] = saved({
    'tanks.csv': `Tank;Log;Volume\n=1+1;${clean};189.3L\nbroken;broken.csv;50gal\nno volume;${clean};\nflat 4;flat;189.3L\n`,
    'broken.csv': 'no readings here',
    'flat/heating.csv': NATIVE,
    'flat/rest.csv': readFileSync(fixture('simulated/logs/uniform_hot_rest.csv')),
    'flat/photo.jpg': '',
  });
  const [csv, models] = ['summary.csv', 'models'].map((name) => join(dirname(list), name));
  const run = await runCli([
    'batch',
    '--list',
    list,
    '--method',
    'ols',
    '--workers',
    '2',
    '--csv',
    csv,
    '--models',
    models,
    '--json',
  ]);
  const { tanks } = run.json();
  expect(run.code).toBe(2);
  expect(tanks).toMatchObject([
    { tank: '=1+1', result: (await runCli(['fit', clean, '--volume', '189.3L', '--method', 'ols', '--json'])).json() },
    { verdict: 'error', message: expect.stringContaining('broken.csv, line 1') },
    { verdict: 'error', message: expect.stringContaining('volume is needed') },
    { tank: 'flat 4', logs: [expect.stringContaining('heating.csv'), expect.stringContaining('rest.csv')] },
  ]);
  const [first] = Papa.parse(readFileSync(csv, 'utf8'), { header: true }).data;
  expect(first).toMatchObject({ tank: "'=1+1", V_m_m3: String(tanks[0].result.threeNode.parameters.V_m) });
  expect(readdirSync(models)).toEqual(['1-1.json', 'flat-4.json']);
});

test('batch prints one table, and exits with 3 where a tank has no usable model', async () => {
  const logs = ['clean/three_node_euler.csv', 'logs/uniform_hot_rest.csv'].map((name) => fixture(`simulated/${name}`));
  const run = await runCli(['batch', ...logs, '--volume', '189.3L', '--method', 'ols']);
  expect(run).toMatchObject({
    code: 3,
    stdout: expect.stringMatching(/three_node_euler +\w+ +three-node .* L .*\nuniform_hot_rest +fail/),
  });
});
