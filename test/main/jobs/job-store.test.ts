import { appendFileSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { appendEvent, readEvents } from '../../../main/jobs/events.ts';
import { addImport, importedPaths, removeImport } from '../../../main/jobs/imports.ts';
import { jobLogs } from '../../../main/jobs/job-logs.ts';
import { createJob, createJobUnder, listJobs, readJob, updateJob } from '../../../main/jobs/job-store.ts';
import { readSamples, SampleWriter } from '../../../main/jobs/samples-file.ts';
import { fixture, scratchFile, scratchFolder } from '../../support/paths.ts';

const DETAILS = { name: '12 Elm Street', tank: { volumeL: 189.3, elementW: 4500 } };

async function newJob() {
  const folder = scratchFolder();
  await createJob(folder, DETAILS);
  return folder;
}

describe('job.json', () => {
  it('opens a version 1 job that was killed in mid-heating', async () => {
    const folder = fixture('formats/job-v1');
    expect(await readJob(folder)).toMatchObject({
      simulated: true,
      test: { plan: 'quick', outcome: 'unfinished' },
      takenOver: { snapshot: { switchedOn: { lower: true, upper: false } } },
    });
    const [log] = await jobLogs(folder);
    expect([log.sensors.length, log.powerUpperW.at(-1), log.simulated, log.powerSource]).toEqual([
      8,
      4500,
      true,
      'measured',
    ]);
    expect((await readEvents(folder))[0].code).toBe('taken-over');
  });

  it('refuses a newer format', async () => {
    const folder = await newJob();
    writeFileSync(join(folder, 'job.json'), JSON.stringify({ formatVersion: 2 }));
    await expect(readJob(folder)).rejects.toThrow(/newer TankFit.*Update TankFit/);
  });

  it('is never overwritten by a new job, or by a change that is not valid', async () => {
    const folder = await newJob();
    await expect(createJob(folder, DETAILS)).rejects.toThrow(/already holds a job/);
    await expect(updateJob(folder, ({ tank }) => ({ tank: { ...tank, limitC: 70 } }))).rejects.toThrow(/tank.limitC/);
    expect((await readJob(folder)).tank.limitC).toBe(55);
  });

  it('loses none of many changes made at once', async () => {
    const folder = await newJob();
    await Promise.all([...'abcdefgh'].map((letter) => updateJob(folder, ({ notes }) => ({ notes: notes + letter }))));
    expect((await readJob(folder)).notes).toBe('abcdefgh');
  });

  it('lists a damaged job with its problem, after the others', async () => {
    const root = scratchFolder();
    const { folder } = await createJobUnder(root, { ...DETAILS, name: '../Über: 12/b' });
    mkdirSync(join(root, 'damaged'));
    writeFileSync(join(root, 'damaged', 'job.json'), '{\n"name": ');
    expect(folder).toMatch(/-über-12-b-\w+$/);
    expect(await listJobs(root)).toMatchObject([
      { folder },
      { job: null, problem: expect.stringMatching(/job.json, line 2/) },
    ]);
    expect(await listJobs(join(root, 'none'))).toEqual([]);
  });
});

describe('the appended files', () => {
  it('drop a torn last line, which may hold half a number, and go on after it', async () => {
    const folder = await newJob();
    writeFileSync(join(folder, 'samples.csv'), 'time_s,T_upper_C\n0,48.5\n10,4');
    expect((await readSamples(folder)).rows).toEqual([[0, 48.5]]);
    const writer = new SampleWriter(folder, ['time_s', 'T_upper_C']);
    writer.append([20, null]);
    await writer.close();
    expect(readFileSync(join(folder, 'samples.csv'), 'utf8')).toBe('time_s,T_upper_C\n0,48.5\n20,\n');

    appendFileSync(join(folder, 'events.jsonl'), '{"at":"2026-');
    appendEvent(folder, { at: '2026-01-05T00:00:00.000Z', code: 'next', message: 'Two\nlines' });
    expect(await readEvents(folder)).toMatchObject([{ code: 'next', message: 'Two\nlines' }]);
  });

  it.each([
    ['10,hot', /line 3: a value is no number/],
    ['10', /line 3: 1 values for 2 columns/],
    ['0,48', /line 3: the time does not increase/],
  ])('name the line of a damaged sample, %s', async (line, message) => {
    const folder = await newJob();
    writeFileSync(join(folder, 'samples.csv'), `time_s,T_upper_C\n0,48.5\n${line}\n20,48\n`);
    await expect(readSamples(folder)).rejects.toThrow(message);
  });
});

describe('imports', () => {
  it('are kept unchanged, outlive their originals and take exclusions by name', async () => {
    const folder = await newJob();
    const original = join(scratchFolder(), 'heat.csv');
    cpSync(fixture('simulated/logs/both_heat_only.csv'), original);
    const first = await addImport(folder, [original], {});
    expect(readFileSync(importedPaths(folder, first)[0])).toEqual(readFileSync(original));
    cpSync(fixture('simulated/logs/uniform_hot_rest.csv'), original);
    await addImport(folder, [original], {});
    rmSync(original);

    const names = (await jobLogs(folder)).map(({ name }) => name);
    await updateJob(folder, () => ({ exclusions: [{ logName: names[1], startS: 10, endS: 20, reason: 'A tap' }] }));
    expect((await jobLogs(folder)).map(({ exclusions }) => exclusions.length)).toEqual([0, 1]);
    await removeImport(folder, first.id);
    expect((await jobLogs(folder)).map(({ exclusions }) => exclusions.length)).toEqual([1]);
  });

  it('take their spans with them, so that the next file of that name inherits none', async () => {
    const folder = await newJob();
    const add = (name) =>
      addImport(folder, [scratchFile('log.csv', readFileSync(fixture(`simulated/logs/${name}.csv`)))], {});
    const [first, second] = [await add('both_heat_only'), await add('uniform_hot_rest')];
    const spans = (await jobLogs(folder)).map(({ name }) => ({ logName: name, startS: 10, endS: 20 }));
    await updateJob(folder, () => ({ heldOut: spans, exclusions: spans.map((span) => ({ ...span, reason: '' })) }));
    await removeImport(folder, second.id);
    expect(await readJob(folder)).toMatchObject({ heldOut: [spans[0]], exclusions: [spans[0]] });
    await removeImport(folder, first.id);
    expect(await readJob(folder)).toMatchObject({ heldOut: [], exclusions: [] });
  });

  it('count the hours once that a later, longer export holds again', async () => {
    const folder = await newJob();
    const whole = readFileSync(fixture('simulated/logs/both_heat_only.csv'), 'utf8');
    await addImport(folder, [scratchFile('early.csv', whole.split('\n').slice(0, 200).join('\n'))], {});
    await addImport(folder, [scratchFile('whole.csv', whole)], {});
    expect((await jobLogs(folder)).map(({ name }) => name)).toEqual(['whole.csv']);
  });

  it('leave nothing behind where a file cannot be read', async () => {
    const folder = await newJob();
    await expect(addImport(folder, [join(folder, 'missing.csv')], {})).rejects.toThrow(/missing.csv.*no such file/);
    expect((await readJob(folder)).imports).toEqual([]);
  });
});
