import { describe, expect, it } from 'vitest';
import { excludeEarlierTests } from '../../../main/jobs/earlier-tests.ts';
import { readEvents } from '../../../main/jobs/events.ts';
import { jobLogs, readJobData } from '../../../main/jobs/job-logs.ts';
import { readJob } from '../../../main/jobs/job-store.ts';
import { readSamples } from '../../../main/jobs/samples-file.ts';
import { runTaskInline } from '../../../main/workers/tasks.ts';
import { identify } from '../../../shared/identify/identify.ts';
import { jobFitRequest } from '../../../shared/job/fit-request.ts';
import { DEFAULT_FITS } from '../../../shared/job/saved-fit.ts';
import { testStatusSchema } from '../../../shared/procedure/test-runner.ts';
import { PAPER_TANK } from '../../../shared/tank/paper-tank.ts';
import { EVERYTHING_CONFIRMED, into, stepDurationS, testBench } from '../../support/station.ts';

const QUICK = { plan: 'quick', accuracy: 'planned', confirmed: EVERYTHING_CONFIRMED };

const finishAfterRest = (bench, afterS = 1800) =>
  bench.when(into('rest', afterS), () => bench.station.command('finish'));

async function expectVolumesWithin(share, { folder }) {
  const { threeNode } = identify({
    logs: await jobLogs(folder),
    method: 'refined',
    volumeM3: 0.1893,
    volumeFromLabel: false,
  });
  for (const zone of ['V_m', 'V_u'])
    expect(Math.abs(threeNode.parameters[zone] / PAPER_TANK[zone] - 1)).toBeLessThan(share);
}

const altered = (change) => (real) => ({ read: async () => change(await real.read()) });
const NO_POWER = { lower: null, upper: null, total: null };
const withoutMeter = (real) => ({
  ...altered((reading) => ({ ...reading, powerW: NO_POWER }))(real),
  info: { ...real.info, metering: 'none' },
});

describe('a whole test', () => {
  it('runs the overnight plan, records it and hands the heater back', async () => {
    const bench = await testBench();
    const status = await bench.run('overnight');
    expect(status).toMatchObject({ state: 'finished', heaterLeftOff: false, notes: [], choices: [] });
    expect(status.instruction).toEqual({ code: 'finished', hotCycleAdvised: true });
    expect([stepDurationS(status, 'baseline'), Math.round(stepDurationS(status, 'rest') / 60)]).toEqual([600, 720]);
    expect([bench.alarmCodes(), bench.isHandedBack()]).toEqual([[], true]);
    expect(await readJob(bench.folder)).toMatchObject({
      simulated: true,
      takenOver: null,
      test: { outcome: 'finished' },
    });
    expect((await readSamples(bench.folder)).rows).toHaveLength(status.rows);
    expect((await readEvents(bench.folder)).at(-1).code).toBe('handed-back');
    await expectVolumesWithin(0.03, bench);

    const heating = bench.statuses.find(into('heat-upper', 600));
    expect(testStatusSchema.parse(JSON.parse(JSON.stringify(heating)))).toEqual(heating);
    expect(heating).toMatchObject({ heaterLeftOff: true, elements: { lower: 'off', upper: 'on' } });
    expect(Math.abs(heating.progress.elapsedS + heating.progress.remainingS - bench.elapsedS())).toBeLessThan(300);
  });

  it.each([
    ['published', { simultaneous: true }, ['heat-both']],
    ['overnight', { wiring: 'interlocked' }, ['heat-upper', 'heat-lower']],
    ['overnight', { wiring: 'single-relay' }, ['heat']],
  ])('finds the volumes with the %s plan and %o', async (plan, tank, phases) => {
    const bench = await testBench({ tank });
    finishAfterRest(bench);
    const { steps } = await bench.run(plan);
    expect(steps.slice(2, -1).map(({ phase }) => phase)).toEqual(phases);
    expect(bench.alarmCodes()).toEqual([]);
    expect((await jobLogs(bench.folder))[0].powerSplitInferred).toBe(tank.wiring === 'single-relay');
    await expectVolumesWithin(0.05, bench);
  });

  it('says so where the upper thermostat is set too high to hand over', async () => {
    const bench = await testBench({ tank: { wiring: 'interlocked' }, practice: { thermostatC: 60 } });
    const status = await bench.run();
    expect(status.notes.join()).toContain('Set that thermostat lower');
    expect(Math.max(...bench.statuses.map(({ reading }) => reading.nodesC.upper))).toBeLessThan(55.5);
  });

  it('tests a heater with one element and one sensor', async () => {
    const info = { elements: ['lower'], nodeSensors: ['middle'], tankSensors: [], hasAmbient: false };
    const bench = await testBench({ tank: { ambientC: 18 }, alter: (real) => ({ info: { ...real.info, ...info } }) });
    expect(await bench.run()).toMatchObject({ state: 'finished', alarms: [] });
    const [log] = await jobLogs(bench.folder);
    expect([log.sensors.length, log.ambientSource, log.ambientC[0]]).toEqual([1, 'assumed', 18]);
    expect([Math.max(...log.powerLowerW), Math.max(...log.powerUpperW)]).toEqual([4500, 0]);
  });

  it("leaves a single meter's idle floor out of the heat", async () => {
    const total = ({ powerW, ...reading }) => ({
      ...reading,
      powerW: { ...NO_POWER, total: powerW.lower + powerW.upper + 30 },
    });
    const bench = await testBench({
      alter: (real) => ({ ...altered(total)(real), info: { ...real.info, metering: 'total' } }),
    });
    await bench.run();
    const [log] = await jobLogs(bench.folder);
    expect(new Set([...log.powerLowerW, ...log.powerUpperW])).toEqual(new Set([0, 4500]));
    await expectVolumesWithin(0.05, bench);
  });

  it('marks the power as assumed where the meter never gives any', async () => {
    const bench = await testBench({ alter: altered((reading) => ({ ...reading, powerW: NO_POWER })) });
    await bench.run();
    expect((await jobLogs(bench.folder))[0].powerSource).toBe('assumed');
    await expectVolumesWithin(0.05, bench);
  });

  it('takes back the assumed power after a thermostat opened unseen', async () => {
    const bench = await testBench({ practice: { thermostatC: 45 }, alter: withoutMeter });
    finishAfterRest(bench);
    expect((await bench.run('overnight')).notes).toContain("The heater's own thermostat ended a heating step.");
    await expectVolumesWithin(0.08, bench);
  });
});

describe('the start', () => {
  const stratified = { startC: (height) => (height > 0.6 ? 48 : 20) };

  it('says how much to flush, and goes on by itself once the tank is even', async () => {
    const bench = await testBench({ practice: stratified });
    const asked = bench.when(
      ({ instruction }) => instruction.code === 'flush',
      ({ instruction }) => {
        bench.real.tankNow().openTap(10, (instruction.flushL / 10) * 60);
        return instruction;
      },
    );
    expect((await bench.run()).notes).toEqual([]);
    expect(await asked).toMatchObject({ cause: 'stratified', flushL: expect.closeTo(1.6 * 189.3) });
    const [log] = await jobLogs(bench.folder);
    expect(Math.max(...log.flowLMin), 'the flush is not held against the test').toBeLessThan(0.2);
  });

  it('can leave an earlier test out of the fit, and keeps its samples', async () => {
    const bench = await testBench();
    await bench.run();
    await bench.run();
    await excludeEarlierTests(bench.folder);
    await excludeEarlierTests(bench.folder);
    const data = await readJobData(bench.folder);
    const hasRows = ({ timeS }) => timeS.length > 0;
    expect(data.job.exclusions).toMatchObject([{ logName: 'Guided test', reason: 'An earlier test' }]);
    expect(data.logs.map(hasRows)).toEqual([true, true]);
    expect(jobFitRequest(data, DEFAULT_FITS.refined).logs.map(hasRows)).toEqual([false, true]);
  });

  it('goes on after an hour where nobody flushes', async () => {
    const bench = await testBench({ practice: { startC: 47 } });
    const status = await bench.run();
    expect(bench.statuses.find(into('start-check', 60)).instruction.cause).toBe('hot');
    expect(stepDurationS(status, 'start-check')).toBe(3600);
    expect(status.notes[0]).toContain('without an evenly cool tank');
  });

  it('changes nothing without the checklist, or for a plan that the wiring cannot carry', async () => {
    const bench = await testBench();
    const station = await bench.open();
    await expect(station.start({ ...QUICK, confirmed: ['tank-full'] })).rejects.toThrow(/relief valve/);
    await expect(station.checkWiring({ confirmed: [] })).rejects.toThrow(/tank is full/);
    await expect(station.start({ ...QUICK, plan: 'published' })).rejects.toThrow(/not confirmed to carry both/);
    await expect(station.command('resume')).rejects.toThrow(/not possible now/);
    expect(await station.command('stop')).toMatchObject({ state: 'ready', heaterLeftOff: false });
    expect(bench.isHandedBack()).toBe(true);
    await station.close();
  });

  it('starts one test where two are asked for at once', async () => {
    const bench = await testBench();
    const station = await bench.open();
    const outcomes = await Promise.allSettled([station.start(QUICK), station.start(QUICK), station.checkWiring(QUICK)]);
    expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'rejected']);
    await station.close();
  });

  it('refuses a fast clock for a real heater', async () => {
    const bench = await testBench({ alter: (real) => ({ info: { ...real.info, simulated: false } }) });
    await expect(bench.open()).rejects.toThrow(/only a simulated one runs fast/);
  });
});

describe('the rest', () => {
  it.each([true, false])('loses only the stretch in which a tap ran (flow meter: %s)', async (hasFlowMeter) => {
    const bench = await testBench({ tank: { inletC: 12 }, practice: { hasFlowMeter, startC: 20 } });
    bench.when(into('rest', 900), () => bench.real.tankNow().openTap(8, 120));
    const status = await bench.run();
    expect(status.notes).toEqual([expect.stringContaining('Hot water was drawn')]);
    expect(stepDurationS(status, 'rest') - 1800).toSatisfy((extraS) => extraS > 600 && extraS < 1800);
  });

  it('switches off an element that something else switched on, and makes up that stretch', async () => {
    const bench = await testBench();
    bench.when(into('rest', 900), () => bench.real.tankNow().setRelay('lower', 9999));
    const status = await bench.run();
    expect(status).toMatchObject({ state: 'finished', notes: [expect.stringContaining('heated during the rest')] });
    expect(bench.statuses.filter((seen) => into('rest', 900)(seen) && seen.reading.powerW.lower > 0)).toHaveLength(1);
  });

  it('ends at its time limit where water never stops flowing', async () => {
    const bench = await testBench();
    bench.when(into('rest', 60), () => bench.real.tankNow().openTap(0.5, 1e6));
    const status = await bench.run();
    expect(Math.round(stepDurationS(status, 'rest') / 60)).toBe(75);
    expect(status.notes.at(-1)).toContain('time limit');
  });

  it('narrows the intervals and ends once the chosen accuracy is reached', async () => {
    const bench = await testBench();
    const status = await bench.run('full', { accuracy: 'good', runTask: runTaskInline });
    const widths = status.refits.map(({ lossHalfWidth }) => lossHalfWidth);
    expect([widths[0] > 0.3, widths.at(-1) <= 0.3]).toEqual([true, true]);
    expect(stepDurationS(status, 'rest')).toBeLessThan(12 * 3600);
    expect(status.refits.at(-1).UA).toSatisfy(([low, high]) => low < PAPER_TANK.UA && PAPER_TANK.UA < high);
    expect(bench.statuses.find(({ refits }) => refits.length === 1).accuracyInS).toBeGreaterThan(0);
  });

  it('offers a longer rest where the plan is too short for the accuracy', async () => {
    const bench = await testBench();
    const runTask = async (_, { restS }) => ({
      refit: { restS, V_m: null, V_u: null, UA: [1, 3], lossHalfWidth: 0.5 },
      moreRestS: Math.max(0, 5400 - restS),
    });
    bench.when(
      ({ choices }) => choices.includes('rest-longer'),
      () => bench.station.command('rest-longer'),
    );
    const status = await bench.run('quick', { accuracy: 'good', runTask });
    expect(Math.round(stepDurationS(status, 'rest') / 60)).toBe(90);
  });

  it.each([
    ['never ends', () => new Promise(() => undefined)],
    ['fails', () => Promise.reject(new Error('out of memory'))],
  ])('goes on sampling while a refit %s', async (_, runTask) => {
    const bench = await testBench();
    bench.clock.setSpeed(1e9);
    const status = await bench.run('quick', { accuracy: 'good', runTask });
    const { timeS } = (await jobLogs(bench.folder))[0];
    expect(Math.max(...timeS.slice(1).map((atS, row) => atS - timeS[row]))).toBe(10);
    expect(status.state).toBe('finished');
  });
});

describe('manual mode', () => {
  const refuse = () => Promise.reject(new Error('A manual heater was sent a command.'));
  const byHand = (metered) => (real) => ({
    info: { ...real.info, switching: 'manual', metering: metered ? 'total' : 'none' },
    read: async () => {
      const reading = await real.read();
      return { ...reading, switchedOn: { lower: null, upper: null }, powerW: metered ? reading.powerW : NO_POWER };
    },
    switchOn: refuse,
    takeControl: async () => undefined,
    handBack: async () => undefined,
  });

  it.each([true, false])('tells the technician what to switch, and follows it (meter: %s)', async (metered) => {
    const bench = await testBench({ tank: { wiring: 'single-relay' }, alter: byHand(metered) });
    const told = [];
    const obey = ({ instruction, choices }) => {
      told.push(instruction.code === 'switch' ? instruction.on : instruction.code);
      if (instruction.code === 'restore') return bench.station.command('hand-back');
      bench.real.tankNow().setRelay('lower', instruction.on ? Number.POSITIVE_INFINITY : 0);
      expect(choices.includes('switched')).toBe(!metered);
      if (!metered) bench.station.command('switched');
      return bench.when((next) => next.instruction.code !== 'switch', listen);
    };
    const listen = () => bench.when(({ instruction }) => ['switch', 'restore'].includes(instruction.code), obey);
    listen();
    expect(await bench.run()).toMatchObject({ state: 'finished', heaterLeftOff: false });
    expect([told, bench.alarmCodes()]).toEqual([[false, true, false, 'restore'], []]);
    await expectVolumesWithin(0.06, bench);
  });
});
