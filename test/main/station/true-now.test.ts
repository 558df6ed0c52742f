import { describe, expect, it } from 'vitest';
import { readEvents } from '../../../main/jobs/events.ts';
import { readJob, updateJob } from '../../../main/jobs/job-store.ts';
import { describeInstruction } from '../../../shared/procedure/wording.ts';
import { checkSection, installSection } from '../../../shared/report/job-sections.ts';
import { DISPLAY_UNITS } from '../../../shared/tank/display.ts';
import { EVERYTHING_CONFIRMED, into, testBench } from '../../support/station.ts';

const inAHome = (real) => ({ info: { ...real.info, id: 'in the garage' } });

/** What a station says that has only the job's folder and the heater to go by. */
async function afterRestart(bench, look = (station) => station.status()) {
  await bench.station?.close();
  bench.station = await bench.open();
  const seen = await look(bench.station);
  await bench.station.close();
  return seen;
}

async function started(alter) {
  const bench = await testBench({ alter });
  bench.station = await bench.open();
  await bench.station.start({ plan: 'quick', accuracy: 'planned', confirmed: EVERYTHING_CONFIRMED });
  return bench;
}

async function stop({ station }) {
  await station.command('stop');
  await station.released();
}

describe('a wiring check', () => {
  const assignments = { lower: 'a t0', upper: 'a t2', lowerElement: 'a r0', upperElement: 'a r1' };

  it.each([
    ['the switches', { lowerElement: 'a r1', upperElement: 'a r0' }, {}],
    ['the probes', { lower: 'a t2', upper: 'a t0' }, {}],
    ['the meters', { power: 'b p0' }, {}],
    ['the kind of wiring', {}, { wiring: 'interlocked' }],
    ["the elements' power", {}, { elementW: 2000 }],
  ])('no longer holds once %s changed, and holds again when that is undone', async (subject, roles, tankChange) => {
    const bench = await testBench({ alter: (real) => ({ info: { ...real.info, assignments } }) });
    const { tank } = await readJob(bench.folder);
    const setUp = async (roles, tankChange) => {
      bench.heater.info = { ...bench.heater.info, assignments: { ...assignments, ...roles } };
      await updateJob(bench.folder, () => ({ tank: { ...tank, ...tankChange } }));
      const status = await afterRestart(bench);
      return { status, report: JSON.stringify(checkSection(await readJob(bench.folder), 'UTC')) };
    };
    await afterRestart(bench, (station) => station.checkWiring({ confirmed: EVERYTHING_CONFIRMED }));

    const changed = await setUp(roles, tankChange);
    expect(changed.status).toMatchObject({ check: null, checkOutdated: { values: { changes: [subject] } } });
    expect(changed.report).toContain('Out of date');
    const undone = await setUp({}, { limitC: 50 });
    expect(undone.status).toMatchObject({ check: { passed: true }, checkOutdated: null });
    expect(undone.report).not.toContain('Out of date');
  });
});

describe('the heater after a hand-back', () => {
  it('is "as found" only while its switches stand as they were found', async () => {
    const bench = await started(inAHome);
    await bench.when(into('baseline', 30));
    await stop(bench);
    expect((await afterRestart(bench)).heaterNow.code).toBe('heater-as-found');
    bench.real.tankNow().setRelay('upper', Number.POSITIVE_INFINITY);
    expect((await afterRestart(bench)).heaterNow).toMatchObject({ values: { switchedSince: true } });
    await bench.real.takeControl();
    expect((await afterRestart(bench)).heaterNow.code).toBe('heater-left-off');
  });

  it('makes no hot water after a restart either, until it is switched on', async () => {
    const bench = await testBench({ alter: inAHome });
    await bench.real.takeControl();
    await afterRestart(bench, (station) => station.checkWiring({ confirmed: EVERYTHING_CONFIRMED }));
    expect((await afterRestart(bench)).handBackNotice).toContain('no hot water');
    bench.real.tankNow().setRelay('lower', Number.POSITIVE_INFINITY);
    expect(await afterRestart(bench)).toMatchObject({ handBackNotice: null, heaterNow: { severity: 'info' } });
  });

  it('keeps a stuck relay in sight across a restart, until that is dismissed', async () => {
    const bench = await started((real, bench) => ({
      read: async () => {
        const reading = await real.read();
        return bench.welded ? { ...reading, powerW: { ...reading.powerW, upper: 4500 } } : reading;
      },
    }));
    await bench.when(into('heat-upper', 60), () => (bench.welded = true));
    await stop(bench);
    expect(await afterRestart(bench)).toMatchObject({ heaterNow: { code: 'relay-stuck' }, elements: { upper: 'on' } });
    expect(JSON.stringify(installSection(await readJob(bench.folder), null, 'UTC'))).toContain('stuck relay');
    bench.welded = false;
    expect((await afterRestart(bench)).heaterNow.code).toBe('relay-stuck');
    await afterRestart(bench, (station) => station.command('dismiss'));
    expect(await afterRestart(bench)).toMatchObject({ heaterNow: { severity: 'info' }, pastAlarms: [] });
  });

  it('is never called switched off while power flows, whatever has been dismissed', async () => {
    const bench = await testBench({
      alter: (real) => ({
        info: { ...real.info, id: 'in the garage', hasPromptMeters: true },
        read: async () => ({ ...(await real.read()), powerW: { lower: 0, upper: 4500, total: null } }),
      }),
    });
    await bench.real.takeControl();
    await afterRestart(bench, (station) => station.command('dismiss'));
    expect((await afterRestart(bench)).heaterNow).toMatchObject({ code: 'power-when-off', channel: 'upperElement' });
    bench.heater.info.hasPromptMeters = false;
    expect((await afterRestart(bench)).heaterNow).toMatchObject({ severity: 'info', values: { powerW: 4500 } });
  });

  it('is said to be heating while a paused test has let it go', async () => {
    const bench = await started(inAHome);
    await bench.when(into('baseline', 30));
    const { state, instruction, heaterNow } = await afterRestart(bench);
    expect([state, heaterNow.code]).toEqual(['paused', 'heater-as-found']);
    expect(heaterNow.values.powerW).toBeGreaterThan(4000);
    expect(describeInstruction(instruction, DISPLAY_UNITS.metric).text).not.toMatch(/not heat|stay off/);
  });
});

it('an alarm whose cause has gone becomes history, which can be dismissed', async () => {
  const bench = await started((real, bench) => ({
    read: async () => {
      const reading = await real.read();
      return bench.unplugged ? { ...reading, nodesC: { ...reading.nodesC, upper: null } } : reading;
    },
  }));
  const silent = [{ code: 'sensor-missing', sensor: 'upper' }];
  await bench.when(into('heat-upper', 60), () => (bench.unplugged = true));
  const paused = await bench.when(
    ({ state }) => state === 'paused',
    (status) => {
      bench.unplugged = false;
      return status;
    },
  );
  expect(paused).toMatchObject({ alarms: silent, pastAlarms: [] });
  const mended = await bench.when(({ alarms }) => alarms.length === 0);
  expect(mended).toMatchObject({ state: 'paused', heaterLeftOff: true, pastAlarms: silent });
  await stop(bench);
  expect(await afterRestart(bench)).toMatchObject({ state: 'stopped', alarms: [], pastAlarms: silent });
  await afterRestart(bench, (station) => station.command('dismiss'));
  expect((await afterRestart(bench)).pastAlarms).toEqual([]);
  expect((await readEvents(bench.folder)).map(({ code }) => code)).toContain('sensor-missing');
});
