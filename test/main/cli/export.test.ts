import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { goodModelFile } from '../../support/model-file.ts';
import { scratchFolder } from '../../support/paths.ts';

function folderWithModel(content) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'model.json'), typeof content === 'string' ? content : JSON.stringify(content));
  return { cwd, exportIt: (...flags) => runCli(['export', 'model.json', ...flags], { cwd }) };
}

test('prints the export alone, with its caveats beside it', async () => {
  const result = await folderWithModel(goodModelFile()).exportIt('--format', 'ochre');
  expect(result.json()['UA (W/K)']).toBe(1.904);
  expect(result.stderr).toContain('Approximate mapping');
});

test('writes the chosen model to --out, but never over the model file', async () => {
  const { cwd, exportIt } = folderWithModel(goodModelFile());
  expect((await exportIt('--format', 'c-header', '--nodes', '1', '--out', 'tank.h')).code).toBe(0);
  expect(readFileSync(join(cwd, 'tank.h'), 'utf8')).toContain('#define TANKFIT_NODES 1');
  expect((await exportIt('--format', 'csv', '--out', './model.json')).code).toBe(2);
});

test('refuses a failed model unless --diagnostic is given', async () => {
  const { exportIt } = folderWithModel(goodModelFile({ threeNode: { U_u: -0.53 } }));
  const flags = ['--format', 'python', '--nodes', '3'];
  expect(await exportIt(...flags)).toMatchObject({ code: 3, stdout: '' });
  expect(await exportIt(...flags, '--diagnostic')).toMatchObject({ code: 0, stdout: expect.stringContaining('-0.53') });
});

test.each([
  ['{\n"format": 1,\n}', ['--format', 'csv'], /model\.json, line 3/],
  [goodModelFile(), ['--format', 'emhass', '--nodes', '3'], /--nodes 1/],
  [goodModelFile(), ['--format', 'xml'], /Allowed choices are json, csv/],
])('bad input %# exits with 2 and a remedy', async (content, flags, message) => {
  const result = await folderWithModel(content).exportIt(...flags);
  expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});
