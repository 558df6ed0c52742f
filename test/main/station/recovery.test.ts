import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { readEvents } from '../../../main/jobs/events.ts';
import { jobLogs } from '../../../main/jobs/job-logs.ts';
import { readJob } from '../../../main/jobs/job-store.ts';
import { readSamples } from '../../../main/jobs/samples-file.ts';
import { UserError } from '../../../shared/errors.ts';
import { isGapRow } from '../../../shared/job/samples.ts';
import { describeInstruction } from '../../../shared/procedure/wording.ts';
import { DISPLAY_UNITS } from '../../../shared/tank/display.ts';
import { EVERYTHING_CONFIRMED, into, slowMeter, testBench } from '../../support/station.ts';

const disk = vi.hoisted(() => ({ full: false }));

// A full disk takes part of a write, then refuses the rest.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const appendFileSync = (file, text) => {
    fs.appendFileSync(file, disk.full ? text.slice(0, 7) : text);
    if (disk.full) throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  };
  return { ...fs, appendFileSync };
});

const QUICK = { plan: 'quick', accuracy: 'planned', confirmed: EVERYTHING_CONFIRMED };
const isPaused = ({ state }) => state === 'paused';
const codesOf = ({ alarms }) => alarms.map(({ code }) => code);
const isHeating = ({ real }) => real.tankNow().powerW('upper') > 0;

async function started(options) {
  const bench = await testBench(options);
  bench.station = await bench.open();
  await bench.station.start(QUICK);
  return bench;
}

async function resumeToTheEnd({ station }) {
  await station.command('resume');
  await station.released();
  const status = await station.status();
  await station.close();
  return status;
}

const withCable = {
  alter: (real, bench) => {
    const through =
      (name) =>
      (...args) =>
        bench.unplugged ? Promise.reject(new UserError('unreachable', 'No answer.')) : real[name](...args);
    return Object.fromEntries(
      ['read', 'switchOn', 'switchOff', 'takeControl', 'handBack'].map((name) => [name, through(name)]),
    );
  },
};

describe('stopping', () => {
  it('switches off at once and hands the heater back', async () => {
    const bench = await started();
    await bench.when(into('heat-upper', 300));
    expect(isHeating(bench)).toBe(true);
    expect(await bench.station.command('stop')).toMatchObject({
      state: 'stopped',
      elements: { upper: 'switching-off' },
    });
    expect(isHeating(bench)).toBe(false);
    await bench.station.released();
    expect(bench.isHandedBack()).toBe(true);
    await bench.station.close();
  });

  it('on closing hands the heater back, and the test can be resumed', async () => {
    const bench = await started();
    await bench.when(into('heat-upper', 300), () => bench.station.close());
    expect([isHeating(bench), bench.isHandedBack()]).toEqual([false, true]);
    bench.station = await bench.open();
    expect(await bench.station.status()).toMatchObject({ state: 'paused', heaterLeftOff: false });
    expect((await resumeToTheEnd(bench)).state).toBe('finished');
  });

  it('keeps a second test in the same job apart from the first', async () => {
    const bench = await started();
    await bench.when(into('baseline', 300), () => bench.station.command('stop'));
    await bench.station.close();
    bench.real.tankNow().setRelay('lower', 0);
    await bench.run();
    expect((await jobLogs(bench.folder)).map(({ name }) => name)).toEqual(['Guided test', 'Guided test, part 2']);
  });
});

describe('the hand-back', () => {
  it.each(['stop', 'close'])('at a %s leaves one element off where the other has welded on', async (how) => {
    const welded = (real, bench) => ({
      read: async () => {
        const reading = await real.read();
        return bench.welded ? { ...reading, powerW: { ...reading.powerW, upper: 4500 } } : reading;
      },
    });
    const bench = await started({ alter: welded });
    await bench.when(into('heat-upper', 300), () => (bench.welded = true));
    await (how === 'stop' ? bench.station.command('stop').then(() => bench.station.released()) : bench.station.close());
    expect((await bench.station.status()).handBackNotice).toContain('would not switch off');
    expect(bench.real.tankNow().relayRemainingS('lower')).toBe(0);
    await bench.station.close();
  });

  it.each([
    [false, 'found switched off'],
    [null, 'was unknown'],
  ])('says so where a switch found as %s leaves no hot water', async (lower, notice) => {
    const snapshot = async () => ({ switchedOn: { lower, upper: false }, settings: null });
    const bench = await started({ alter: (real) => ({ snapshot, info: { ...real.info, id: 'in the garage' } }) });
    await bench.station.close();
    expect((await bench.station.status()).handBackNotice).toContain(notice);
  });

  it('happens even where a damaged log keeps the job from opening', async () => {
    const bench = await started();
    await bench.when(into('baseline', 60), bench.kill);
    appendFileSync(join(bench.folder, 'samples.csv'), 'rubbish\n');
    await expect(bench.open()).rejects.toThrow(/samples.csv, line 9/);
    expect([bench.isHandedBack(), (await readJob(bench.folder)).takenOver]).toEqual([true, null]);
  });

  it('follows a fault in the program itself', async () => {
    const bench = await started();
    bench.when(into('heat-upper', 60), () => null.fault);
    expect((await bench.when(isPaused)).pastAlarms[0].detail).toContain('unexpected fault');
    expect(isHeating(bench)).toBe(false);
    await bench.station.released();
    expect(bench.isHandedBack()).toBe(true);
    await bench.station.close();
  });
});

describe('after a kill', () => {
  it('the lease ends the heat; reopening keeps every sample, marks the gap and asks', async () => {
    const bench = await started();
    const { rows } = await bench.when(into('heat-upper', 300), (status) => bench.kill().then(() => status));
    appendFileSync(join(bench.folder, 'samples.csv'), '905,20.25,20.1');
    bench.clock.jump(120_000);
    expect(isHeating(bench)).toBe(false);
    expect((await readSamples(bench.folder)).rows).toHaveLength(rows);

    bench.station = await bench.open();
    const status = await bench.station.status();
    expect(status).toMatchObject({ state: 'paused', heaterLeftOff: true, alarms: [{ code: 'interrupted' }] });
    expect(status.choices).toEqual(expect.arrayContaining(['resume', 'hand-back', 'finish']));
    expect((await resumeToTheEnd(bench)).state).toBe('finished');
    expect(isGapRow((await readSamples(bench.folder)).rows[rows])).toBe(true);
    expect([(await jobLogs(bench.folder)).length, bench.isHandedBack()]).toEqual([2, true]);
  });

  it.each([
    ['heat-upper', true],
    ['rest', false],
  ])('reopening in %s (unattended: %s) hands the heater back unless someone resumes', async (phase, unattended) => {
    const bench = await started();
    await bench.when(into(phase, 300), bench.kill);
    bench.clock.jump(600_000);
    const [reopenedS, seen] = [bench.elapsedS(), bench.statuses.length];
    const station = await bench.open({ unattended });
    await station.released();
    expect([bench.isHandedBack(), bench.elapsedS() - reopenedS <= 130]).toEqual([true, true]);
    expect([...new Set(bench.statuses.slice(seen).map(isPaused))]).toEqual([true]);
    expect((await readJob(bench.folder)).takenOver).toBeNull();
    await station.close();
  });

  it('an unattended rest goes on by itself, and a short gap does not split its log', async () => {
    const bench = await started();
    await bench.when(into('rest', 600), bench.kill);
    bench.clock.jump(200_000);
    const station = await bench.open({ unattended: true });
    await station.released();
    expect(await station.status()).toMatchObject({ state: 'finished', notes: [expect.stringContaining('gap')] });
    expect(await jobLogs(bench.folder)).toHaveLength(1);
    await station.close();
  });

  it("one heater's saved state is never handed to another", async () => {
    const bench = await started();
    await bench.when(into('baseline', 60), bench.kill);
    const other = { ...bench.heater, info: { ...bench.heater.info, id: 'another', name: 'Another' } };
    await expect(bench.open({ heater: other })).rejects.toThrow(/belongs to the heater/);
  });
});

describe('while it runs', () => {
  it.each([
    ['a sleep', 7_200_000],
    ['a clock that is set back', -3_600_000],
  ])('%s marks a gap and asks before heating again', async (_, jumpMs) => {
    const bench = await started();
    await bench.when(into('heat-upper', 300), () => bench.clock.jump(jumpMs));
    expect(codesOf(await bench.when(isPaused))).toContain('interrupted');
    expect(isHeating(bench)).toBe(false);
    await bench.station.close();
    expect((await readSamples(bench.folder)).rows.some(isGapRow)).toBe(true);
    const steps = (await readEvents(bench.folder)).filter(({ code }) => code === 'clock-step');
    expect(steps).toMatchObject([{ message: expect.stringMatching(jumpMs < 0 ? /back by 1 h/ : /forward by 2 h/) }]);
  });

  it('a pulled cable raises the alarm that "off" is unconfirmed, until it is back', async () => {
    const bench = await started(withCable);
    await bench.when(into('heat-upper', 300), () => (bench.unplugged = true));
    const alarmed = await bench.when((status) => codesOf(status).includes('off-unconfirmed'));
    expect(alarmed).toMatchObject({ state: 'paused', reading: null, elements: { upper: 'switching-off' } });
    await expect(bench.station.command('resume')).rejects.toThrow('No answer.');
    const failed = await bench.when((status) => codesOf(status).includes('hand-back-failed'));
    expect([failed.heaterLeftOff, isHeating(bench)]).toEqual([true, false]);
    bench.unplugged = false;
    await bench.station.released();
    expect(bench.isHandedBack()).toBe(true);
    expect((await resumeToTheEnd(bench)).state).toBe('finished');
  });

  it('a cable pulled during the rest costs only that time', async () => {
    const bench = await started(withCable);
    await bench.when(into('rest', 300), () => (bench.unplugged = true));
    await bench.when(into('rest', 600), () => (bench.unplugged = false));
    await bench.station.released();
    expect([bench.statuses.some(isPaused), bench.statuses.at(-1).state]).toEqual([false, 'finished']);
    await bench.station.close();
  });

  it('a top sensor that falls silent stops the heat, and its cells stay empty', async () => {
    const silent = (real, bench) => ({
      read: async () => {
        const reading = await real.read();
        return bench.elapsedS() < 900 ? reading : { ...reading, nodesC: { ...reading.nodesC, upper: null } };
      },
    });
    const bench = await started({ alter: silent });
    expect((await bench.when(isPaused)).alarms).toMatchObject([{ code: 'sensor-missing', sensor: 'upper' }]);
    expect([bench.elapsedS() <= 940, isHeating(bench)]).toEqual([true, false]);
    await bench.station.close();
    expect((await jobLogs(bench.folder))[0].sensors[2].temperatureC.at(-1)).toBeNaN();
  });

  it('a dead element pauses the test, which can go on without it', async () => {
    const bench = await started({ practice: { startC: 20, thermostatC: 10 } });
    const status = await bench.when(isPaused);
    expect(status.alarms).toEqual([{ code: 'no-power', element: 'upper' }]);
    expect((await bench.station.command('go-on')).phase).toBe('heat-lower');
    await bench.station.close();
  });

  it('waits for a meter that reports once a minute, also after a resume', async () => {
    const bench = await started({ alter: slowMeter });
    await bench.when(into('heat-upper', 300), () => bench.clock.jump(600_000));
    await bench.when((status) => isPaused(status) && status.elements.upper === 'off');
    expect(await resumeToTheEnd(bench)).toMatchObject({ state: 'finished', notes: [expect.stringContaining('gap')] });
  });

  it('goes on to the rest where a device reaches its own target and reports itself off', async () => {
    const byPower = (real) => ({
      read: async () => {
        const reading = await real.read();
        return { ...reading, switchedOn: { lower: reading.powerW.lower > 0, upper: reading.powerW.upper > 0 } };
      },
    });
    const bench = await testBench({ alter: byPower, practice: { thermostatC: 42 } });
    expect([(await bench.run()).state, bench.alarmCodes()]).toEqual(['finished', []]);
  });

  it('a full disk stops the heat, and no sample is lost once there is room', async () => {
    const bench = await started();
    await bench.when(into('heat-upper', 300), () => (disk.full = true));
    const status = await bench.when(isPaused);
    expect(status.alarms).toEqual([{ code: 'cannot-record', detail: expect.stringContaining('disk is full') }]);
    await bench.when(
      ({ rows }) => rows > status.rows + 20,
      () => (disk.full = false),
    );
    expect(isHeating(bench)).toBe(false);
    await bench.when(({ rows }) => rows > status.rows + 22);
    expect((await resumeToTheEnd(bench)).state).toBe('finished');
    expect((await readSamples(bench.folder)).rows).toEqual((await bench.station.samples(0)).rows);
    expect(readFileSync(join(bench.folder, 'samples.csv'), 'utf8')).toMatch(/\n$/);
  });

  it('a disk that fills during the rest is owned up to, and the samples follow once there is room', async () => {
    const bench = await started();
    await bench.when(into('rest', 420), () => (disk.full = true));
    await bench.station.released();
    const { state, unsaved, instruction } = await bench.station.status();
    expect([state, unsaved.rows]).toEqual([
      'finished',
      (await bench.station.samples(0)).rows.length - (await readSamples(bench.folder)).rows.length,
    ]);
    expect(describeInstruction(instruction, DISPLAY_UNITS.metric).text).toMatch(
      /^The last 23 min of samples are NOT saved/,
    );
    disk.full = false;
    const later = await bench.station.status();
    expect([later.unsaved, describeInstruction(later.instruction, DISPLAY_UNITS.metric).text]).toEqual([
      null,
      expect.stringMatching(/^Every sample is saved/),
    ]);
    expect((await readSamples(bench.folder)).rows).toHaveLength(later.rows);
    await bench.station.close();
  });

  it('samples that the disk never takes are put elsewhere when the job is closed', async () => {
    const bench = await started();
    await bench.when(into('rest', 420), () => (disk.full = true));
    await bench.station.released();
    await bench.station.close();
    disk.full = false;
    const copy = dirname((await bench.station.status()).unsaved.copyPath);
    expect((await readSamples(copy)).rows).toEqual((await bench.station.samples(0)).rows);
    rmSync(copy, { recursive: true });
  });

  it('a second program cannot open the job', async () => {
    const bench = await started();
    await expect(bench.open()).rejects.toThrow(/is in use by another TankFit/);
    await bench.station.close();
    await (await bench.open()).close();
  });
});
