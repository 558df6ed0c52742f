import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packJob } from '../../../main/job-file/pack-job.ts';
import { unpackJob } from '../../../main/job-file/unpack-job.ts';
import { appendEvent } from '../../../main/jobs/events.ts';
import { addImport } from '../../../main/jobs/imports.ts';
import { jobLogs } from '../../../main/jobs/job-logs.ts';
import { createJob, readJob, updateJob } from '../../../main/jobs/job-store.ts';
import { runCli } from '../../support/cli.ts';
import { fixture, scratchFile, scratchFolder } from '../../support/paths.ts';
import { unzipped, zipped } from '../../support/zip.ts';

const VERSION_1 = fixture('formats/job-file-v1.tankfit');

async function newJob() {
  const root = scratchFolder();
  const folder = join(root, 'job');
  await createJob(folder, { name: 'Küche', tank: { volumeL: 189.3, elementW: 4500 } });
  await addImport(folder, [fixture('simulated/clean/one_node_euler.csv')], {});
  return { root, folder, path: join(root, 'job.tankfit') };
}

test('a packed job opens elsewhere with the same logs, and never over another job', async () => {
  const { root, folder, path } = await newJob();
  expect((await runCli(['pack', folder, '--out', path])).code).toBe(0);
  const copy = join(root, 'elsewhere', 'copy');
  expect((await runCli(['unpack', path, '--job', copy])).stdout).toContain('Küche');
  expect(await jobLogs(copy)).toEqual(await jobLogs(folder));
  await expect(unpackJob(path, folder)).rejects.toThrow(/not empty/);
  await expect(packJob(folder, join(folder, 'job.json'))).rejects.toThrow(/part of the job/);
});

test('no secret, stray file or link travels', async () => {
  const { folder, path } = await newJob();
  await updateJob(folder, () => ({ connection: { kind: 'controller', url: 'http://me:hunter2@127.0.0.1:1' } }));
  appendEvent(folder, {
    at: '2026-01-01T00:00:00Z',
    code: 'x',
    message: 'No answer: http://127.0.0.1/?a=1&password=hunter2',
  });
  writeFileSync(join(folder, 'token.json'), 'hunter2');
  symlinkSync(join(folder, 'token.json'), join(folder, 'model.json'));
  await packJob(folder, path);
  const texts = Object.values(await unzipped(readFileSync(path))).map(String);
  expect(texts.join()).toContain('No answer');
  expect(texts.join()).not.toContain('hunter2');
});

test("a copy is not connected to the sender's heater, but keeps its profile", async () => {
  const { root, folder, path } = await newJob();
  const profile = { link: { kind: 'shelly', url: 'http://127.0.0.1:1' } };
  const snapshot = { switchedOn: { lower: true, upper: true }, settings: null };
  const takenOver = { at: '2026-01-01T00:00:00Z', snapshot };
  const sent = await updateJob(folder, () => ({ connection: { kind: 'profile', profile }, takenOver }));
  await packJob(folder, path);
  await unpackJob(path, join(root, 'copy'));
  const job = await readJob(join(root, 'copy'));
  expect(job).toMatchObject({ connection: null, takenOver: null, name: sent.name });
  expect(job.id).not.toBe(sent.id);
  expect(JSON.parse(readFileSync(join(root, 'copy', 'heater-profile.json'), 'utf8'))).toEqual(profile);
});

test("a copy has no test to resume, and not the sender's controller", async () => {
  const root = scratchFolder();
  const [folder, path] = [join(root, 'job'), join(root, 'job.tankfit')];
  cpSync(fixture('formats/job-v1'), folder, { recursive: true });
  const sent = await updateJob(folder, () => ({ controller: { url: 'http://127.0.0.1:1' } }));
  expect(sent.test.outcome).toBe('unfinished');
  await packJob(folder, path);
  expect(await unpackJob(path, join(root, 'copy'))).toMatchObject({
    controller: null,
    test: { outcome: 'stopped', checkpoint: { mode: 'stopped' } },
  });
});

test('a job that has lost a log is not packed', async () => {
  const { folder, path } = await newJob();
  rmSync(join(folder, 'imports'), { recursive: true });
  await expect(packJob(folder, path)).rejects.toThrow(/one_node_euler\.csv is missing/);
  expect(existsSync(path)).toBe(false);
});

test('a version 1 job file opens', async () => {
  const folder = join(scratchFolder(), 'job');
  await unpackJob(VERSION_1, folder);
  expect((await jobLogs(folder))[0].timeS).toHaveLength(337);
});

async function rezipped(change) {
  const files = await unzipped(readFileSync(VERSION_1));
  const manifest = JSON.parse(String(files['manifest.json']));
  change(files, manifest);
  return zipped({ ...files, 'manifest.json': JSON.stringify(manifest) });
}

const withCopyAt = (path) =>
  rezipped((files, manifest) => {
    files[path] = files['job.json'];
    manifest.files.push({ ...manifest.files[0], path });
  });

async function claimingSize(bytes) {
  const zip = await rezipped(() => {});
  zip.writeUInt32LE(bytes, zip.indexOf('PK\x01\x02') + 24);
  return zip;
}

test('a log whose name Windows forbids is stored under one that it allows, and keeps its own', async () => {
  const name = 'tank 12:30?.csv';
  const sent = await rezipped((files, manifest) => {
    const log = manifest.files.at(-1);
    const job = JSON.parse(files['job.json']);
    const path = log.path.replace(/[^/]+$/, name);
    [files[path], log.path, job.imports[0].files] = [files[log.path], path, [name]];
    files['job.json'] = JSON.stringify(job);
    manifest.files[0].sha256 = createHash('sha256').update(files['job.json']).digest('hex');
  });
  const root = scratchFolder();
  await unpackJob(scratchFile('sent.tankfit', sent), join(root, 'first'));
  await packJob(join(root, 'first'), join(root, 'again.tankfit'));
  await unpackJob(join(root, 'again.tankfit'), join(root, 'second'));
  expect(readdirSync(root, { recursive: true }).join()).not.toMatch(/[:?]/);
  expect((await jobLogs(join(root, 'second')))[0].name).toBe(name);
});

test.each([
  ['an empty file', () => '', /no complete ZIP file/],
  ['half a file', () => readFileSync(VERSION_1).subarray(0, 2000), /no complete ZIP file/],
  ['another ZIP file', () => zipped({ 'a.txt': 'a' }), /no manifest\.json/],
  [
    'a newer version',
    () => rezipped((_, manifest) => Object.assign(manifest, { formatVersion: 2, files: 0 })),
    /Update TankFit/,
  ],
  ['a changed file', () => rezipped((files) => files['job.json'].fill(32, 0, 1)), /"job\.json" has changed/],
  ['a missing log', () => rezipped((_, manifest) => manifest.files.pop()), /lacks a log/],
  ['a path that climbs out', () => withCopyAt('../outside.json'), /not a TankFit job file/],
  ['a path with backslashes', () => withCopyAt('..\\outside.json'), /not a TankFit job file/],
  ['a lock', () => withCopyAt('job.lock'), /no plain path/],
  ['too much data', () => claimingSize(3e9), /past the limit/],
  ['more data than it admits to', () => claimingSize(10), /damaged/],
])('%s is refused and leaves nothing behind', async (_, content, message) => {
  const root = scratchFolder();
  writeFileSync(join(root, 'bad.tankfit'), await content());
  const failure = { kind: 'input', message: expect.stringMatching(message) };
  await expect(unpackJob(join(root, 'bad.tankfit'), join(root, 'job'))).rejects.toMatchObject(failure);
  expect(readdirSync(root)).toEqual(['bad.tankfit']);
});
