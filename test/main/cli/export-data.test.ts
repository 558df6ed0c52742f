import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { importLogFiles } from '../../../main/import/import-files.ts';
import { addImport } from '../../../main/jobs/imports.ts';
import { createJob } from '../../../main/jobs/job-store.ts';
import { runCli } from '../../support/cli.ts';
import { goodModelFile } from '../../support/model-file.ts';
import { fixture, scratchFolder } from '../../support/paths.ts';

const EULER_LOG = fixture('simulated/clean/three_node_euler.csv');
const table = (csv) => Papa.parse(csv, { header: true, skipEmptyLines: true, dynamicTyping: true }).data;

test('residuals are measured less simulated, and a log name stays text', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, '=log.csv'), readFileSync(EULER_LOG));
  const residuals = async (threeNode) => {
    writeFileSync(join(cwd, 'model.json'), JSON.stringify({ ...goodModelFile({ threeNode }), method: 'ols' }));
    return table(
      (await runCli(['export-data', '=log.csv', '--table', 'residuals', '--model', 'model.json'], { cwd })).stdout,
    );
  };
  const exact = await residuals({});
  expect(exact).toHaveLength(3 * 313);
  expect(exact[0].log).toBe("'=log.csv");
  expect(Math.max(...exact.map((row) => Math.abs(row.three_node_residual_K)))).toBeLessThan(1e-5);
  expect((await residuals({ U_u: 2 })).at(-1).three_node_residual_K).toBeGreaterThan(1);
});

test('the cleaned data of two logs, less an exclusion, fits to the same model', async () => {
  const cwd = scratchFolder();
  const logs = ['both_heat_only', 'uniform_hot_rest'].map((name) => fixture(`simulated/logs/${name}.csv`));
  const given = [...logs, '--volume', '189.3L', '--exclude', 'uniform_hot_rest.csv:3h..4h'];
  await runCli(['export-data', ...given, '--table', 'cleaned', '--out', 'cleaned.csv'], { cwd });
  const fit = async (...args) => (await runCli(['fit', ...args, '--method', 'ols', '--json'], { cwd })).json();
  const [direct, again] = [await fit(...given), await fit('cleaned.csv', '--volume', '189.3L')];
  for (const [name, value] of Object.entries(direct.threeNode.parameters)) {
    expect(again.threeNode.parameters[name], name).toBeCloseTo(value, 5);
  }
  const gapRows = table(readFileSync(join(cwd, 'cleaned.csv'), 'utf8')).filter((row) => row.log === null);
  expect(gapRows).toHaveLength(2);
});

test('a job without a fit gives its cleaned data, still marked as simulated, but no residuals', async () => {
  const folder = scratchFolder();
  await createJob(folder, { name: 'Tank', simulated: true, tank: { volumeL: 189.3, elementW: 4500 } });
  await addImport(folder, [EULER_LOG], {});
  const out = join(folder, 'cleaned.csv');
  await runCli(['export-data', folder, '--table', 'cleaned', '--out', out]);
  expect((await importLogFiles([out])).logs).toMatchObject([{ simulated: true, timeS: { length: 313 } }]);
  const refusal = await runCli(['export-data', folder, '--table', 'residuals']);
  expect(refusal).toMatchObject({ code: 2, stderr: expect.stringContaining('Fit the job first') });
});
