import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readModelFile } from '../../../main/model-file/read-model-file.ts';
import { judgeModelFile } from '../../../shared/model-file/gate.ts';
import { runCli } from '../../support/cli.ts';
import { fixture, scratchFolder } from '../../support/paths.ts';

it('makes a model from the label that passes the gate, and says that it was not measured', async () => {
  const out = join(scratchFolder(), 'model.json');
  const run = await runCli(['model', '--label-volume', '200L', '--element-power', '3kW', '--out', out]);
  expect([run.code, run.stdout]).toEqual([0, expect.stringContaining('not measured')]);
  const file = await readModelFile(out);
  expect(judgeModelFile(file).preferred).toBe('threeNode');
  expect(file).toMatchObject({ method: 'label', findings: [{ code: 'not-measured' }], tank: { lowerElementW: 3000 } });
  expect(file.tank.volumeM3).toBeCloseTo(0.18);
});

it.each([
  [['model', '--element-power', '3kW'], /volume is needed/],
  [['model', '--label-volume', '200L', '--element-power', '3W'], /out of range/],
  [['fit', fixture('simulated/logs/heldout.csv'), '--volume', '189L', '--inlet', '60C'], /cold water must be/],
])('refuses %j', async (args, reason) => {
  const { code, stderr } = await runCli(args);
  expect([code, stderr]).toEqual([2, expect.stringMatching(reason)]);
});
