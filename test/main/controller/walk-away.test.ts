import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RemoteRunner } from '../../../main/controller/client/remote-runner.ts';
import { readEvents } from '../../../main/jobs/events.ts';
import { createJob, readJob, updateJob } from '../../../main/jobs/job-store.ts';
import { ControllerRig } from '../../support/controller.ts';
import { scratchFolder } from '../../support/paths.ts';
import { EVERYTHING_CONFIRMED } from '../../support/station.ts';

const QUICK = { plan: 'quick', accuracy: 'planned', confirmed: EVERYTHING_CONFIRMED };

async function newJob(rig) {
  const folder = scratchFolder();
  await createJob(folder, { name: 'Walk away', tank: rig.tank });
  return folder;
}

async function started({ standby = true, startC = 20 } = {}) {
  const rig = await new ControllerRig({ practice: { startC } }).start({ standby });
  const folder = await newJob(rig);
  const client = await rig.serve();
  const runner = await RemoteRunner.open(client, folder);
  await runner.start(QUICK);
  return { rig, folder, client, runner };
}

async function runUntil(rig, words) {
  for (let minutes = 0; !words.test(rig.controller.status().reason); minutes++) {
    expect(minutes, `waiting for ${words}`).toBeLessThan(180);
    await rig.runFor(60);
  }
  await rig.runFor(60);
}

async function restartAfterPowerCut(rig, folder) {
  await rig.controller.tests.record((await readJob(folder)).id);
  await rig.cutPower(300);
  await rig.start({ standby: true });
  return RemoteRunner.open(await rig.serve(), folder);
}

test('a rest goes on after a power cut, the log is fetched whole, and control follows', async () => {
  const { rig, folder, runner } = await started();
  await runUntil(rig, /Rest/i);
  const earlyRows = await runner.fetch();
  const returned = await restartAfterPowerCut(rig, folder);
  expect(await returned.status()).toMatchObject({ state: 'running', phase: 'rest' });
  await runUntil(rig, /cheap hours/);

  const { state, rows } = await returned.status();
  const job = await readJob(folder);
  expect([state, job.test.outcome, job.simulated, job.takenOver]).toEqual(['finished', 'finished', true, null]);
  expect(rows).toBeGreaterThan(earlyRows);
  const samplesIn = (place) => readFileSync(join(place, 'samples.csv'), 'utf8');
  expect(samplesIn(folder)).toBe(samplesIn(join(rig.dataFolder, 'tests', job.id)));
  expect((await readEvents(folder)).filter(({ code }) => code === 'taken-over')).toHaveLength(1);
  expect(rig.controller.status().cost.total.energyKWh).toBeGreaterThan(2);
  await rig.stop();
  expect(rig.isHandedBack).toBe(true);
});

test("a test's heating never resumes by itself: control does, until someone resumes the test", async () => {
  const { rig, folder } = await started({ standby: false });
  await runUntil(rig, /upper/i);
  expect(rig.heatW).toBe(4500);
  const returned = await restartAfterPowerCut(rig, folder);
  await rig.runFor(100);
  expect([rig.heatW, (await returned.status()).state]).toEqual([0, 'paused']);
  await runUntil(rig, /cheap hours/);
  expect(await returned.status()).toMatchObject({ state: 'paused', handBackNotice: null });
  expect((await readEvents(folder)).map(({ message }) => message).join()).not.toMatch(/no hot water/);
  await returned.command('resume');
  expect(rig.controller.status()).toMatchObject({ activity: 'test', test: { state: 'running' } });
  await rig.stop();
  expect([rig.isHandedBack, rig.plant.relayRemainingS('upper')]).toEqual([true, 0]);
});

test('one job has the heater at a time, and a stopped test leaves a standby as it was', async () => {
  const { rig, client, runner } = await started();
  const other = await RemoteRunner.open(client, await newJob(rig));
  await expect(other.start(QUICK)).rejects.toThrow(/Another job's test/);
  await runner.command('stop');
  await runUntil(rig, /left as it was found/);
  expect(rig.isHandedBack).toBe(true);
  await expect(other.start({ ...QUICK, confirmed: [] })).rejects.toThrow(/full/);
  await expect(client.call('testStatus', { query: { job: 'a/b' } })).rejects.toThrow(/letters, digits/);
  await rig.stop();
});

test("never mixes a controller's samples into a job's own", async () => {
  const { rig, folder, runner } = await started();
  await updateJob(folder, ({ recording }) => ({ recording: { ...recording, originEpochMs: 1 } }));
  await expect(runner.fetch()).rejects.toThrow(/already holds a test/);
  await rig.stop();
});
