import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fitJob } from '../../../main/jobs/fit-job.ts';
import { readComparison } from '../../../main/jobs/fit-views.ts';
import { addImport } from '../../../main/jobs/imports.ts';
import { createJob, updateJob } from '../../../main/jobs/job-store.ts';
import { runTaskInline } from '../../../main/workers/tasks.ts';
import { runCli } from '../../support/cli.ts';
import { fixture, scratchFolder } from '../../support/paths.ts';

const [TEST, HELD_OUT] = ['sequence_4500W_rest', 'heldout_4500W'].map((name) => fixture(`simulated/logs/${name}.csv`));

async function fittedJob() {
  const folder = scratchFolder();
  await createJob(folder, { name: 'Tank', tank: { volumeL: 189.3, elementW: 4500 } });
  await addImport(folder, [TEST], {});
  return { folder, ...(await fitJob(folder, { runTask: runTaskInline })) };
}
const makeStale = (folder) => updateJob(folder, ({ tank }) => ({ tank: { ...tank, volumeL: 180 } }));

describe('tankfit compare', () => {
  it('fits both methods, and scores them beside the yardsticks on a held-out log', async () => {
    const { fits, heldOut, scores } = (
      await runCli(['compare', TEST, '--volume', '189.3L', '--validate', HELD_OUT, '--json'])
    ).json();
    expect(fits.map(({ name, threeNode }) => `${name} ${threeNode.verdict}`)).toEqual([
      'Refined pass',
      'Published fail',
    ]);
    expect(heldOut).toBe(true);
    const storedKWh = Object.fromEntries(scores.map(({ id, storedKWh }) => [id, storedKWh]));
    expect(storedKWh['refined/threeNode']).toBeLessThan(storedKWh['no-change'] / 5);
  });

  it("prints a job's table as its Compare screen has it, and scores its model file by itself", async () => {
    const { folder, modelPath } = await fittedJob();
    const [{ outletK, storedKWh }] = (await readComparison({ folder })).scores;
    const row = `PASS +${(1.8 * outletK).toFixed(2)} °F +${storedKWh.toFixed(2)} kWh`;
    expect((await runCli(['compare', folder, '--units', 'us'])).stdout).toMatch(
      new RegExp(`Refined, three-node +${row}`),
    );
    const alone = await runCli(['compare', modelPath, '--validate', TEST, '--units', 'us']);
    expect(alone.stdout).toMatch(new RegExp(`model.json, three-node +${row}`));
    await makeStale(folder);
    expect((await runCli(['compare', folder])).stdout).toContain('"Refined" is out of date');
  });

  it.each([
    [[TEST], /volume is needed/],
    [[TEST, 'absent.json'], /absent\.json/],
  ])('refuses %j', async (args, message) => {
    expect(await runCli(['compare', ...args])).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  });
});

it("marks a job's stale model on export, and warns of it on a push, also once it has left the job", async () => {
  const { folder, modelPath } = await fittedJob();
  // The address is refused after the model has been read, so nothing is sent anywhere.
  const pushNote = async (path) => (await runCli(['push', path, '--to', 'not an address'])).stderr;
  expect(await pushNote(modelPath)).not.toContain('out of date');
  await makeStale(folder);
  expect(await pushNote(modelPath)).toContain(
    "This fit is out of date. Since it was made, the tank's details changed.",
  );
  const { stdout } = await runCli(['export', modelPath, '--format', 'c-header']);
  expect(stdout).toContain('This fit is out of date');
  expect(stdout).toContain('Verdict: warn');
  const out = join(scratchFolder(), 'exported.json');
  await runCli(['export', modelPath, '--format', 'json', '--out', out]);
  expect(await pushNote(out)).toContain('out of date');
});
