import { describe, expect, it } from 'vitest';
import { readJob } from '../../../main/jobs/job-store.ts';
import { EVERYTHING_CONFIRMED, slowMeter, testBench } from '../../support/station.ts';

async function check(options, during = () => undefined) {
  const bench = await testBench(options);
  const station = await bench.open();
  during(bench, station);
  const result = await station.checkWiring({ confirmed: EVERYTHING_CONFIRMED });
  await station.close();
  const about = (subject) => result.items.find((item) => item.subject === subject);
  const everHeated = bench.statuses.some(
    ({ state, elements }) => state === 'checking' && Object.values(elements).includes('on'),
  );
  return { ...result, bench, about, everHeated };
}

const lying = (change) => ({ alter: (real) => ({ read: async () => change(await real.read()) }) });
const withNodes = (nodesC) => lying((reading) => ({ ...reading, nodesC: { ...reading.nodesC, ...nodesC } }));
const withPower = (change) =>
  lying((reading) => ({ ...reading, powerW: { ...reading.powerW, ...change(reading.powerW) } }));

describe('the wiring check', () => {
  it('passes in under 20 s, hands the heater back and is kept in the job', async () => {
    const { passed, durationS, about, bench, everHeated } = await check();
    expect([passed, durationS < 20, bench.isHandedBack(), everHeated]).toEqual([true, true, true, true]);
    expect(about('Upper element')).toMatchObject({ outcome: 'pass', powerW: 4500 });
    expect(await readJob(bench.folder)).toMatchObject({ takenOver: null, checks: [{ passed: true }] });
  });

  it.each([
    ['Upper sensor', { upper: null }, /no fresh reading/],
    ['Middle sensor', { middle: 85 }, /fault value/],
    ['Upper sensor', { upper: 98.6 }, /°F/],
    ['Lower sensor', { lower: 45 }, /swapped/],
  ])('names the %s that reads %o, and switches nothing on', async (subject, nodesC, message) => {
    const { passed, about, everHeated } = await check(withNodes(nodesC));
    expect([passed, everHeated]).toEqual([false, false]);
    expect(about(subject)).toMatchObject({ outcome: 'fail', message: expect.stringMatching(message) });
  });

  it.each([
    [{ lower: 0 }, 'pass', 'fail'],
    [{ upper: 0 }, 'fail', 'pass'],
  ])('fails the element that shows %o, still in under 20 s', async (dead, ...outcomes) => {
    const { about, durationS } = await check(withPower(() => dead));
    expect([about('Upper element').outcome, about('Lower element').outcome]).toEqual(outcomes);
    expect(durationS).toBeLessThan(20);
  });

  it('finds an open breaker in under 20 s where the meters are known to be prompt', async () => {
    const dead = withPower(() => ({ lower: 0, upper: 0 }));
    const alter = (real) => ({ ...dead.alter(real), info: { ...real.info, hasPromptMeters: true } });
    const { about, durationS } = await check({ alter });
    expect([about('Upper element').outcome, durationS < 20]).toEqual(['fail', true]);
    expect(about('Lower element').message).toMatch(/breaker.*reportsWithinS/);
  });

  it.each([10, 13, 30, 60])('passes healthy elements on a meter that, unannounced, takes %i s', async (everyS) => {
    const { about } = await check({ alter: (real, bench) => slowMeter(real, bench, { everyS, saysSo: false }) });
    expect([about('Upper element').outcome, about('Lower element').outcome]).toEqual(['pass', 'pass']);
  });

  it('fails swapped meters', async () => {
    const { about } = await check(withPower(({ lower, upper }) => ({ lower: upper, upper: lower })));
    expect(about('Upper element').message).toContain('swapped');
  });

  it('suspects 208 V at three quarters of the rating', async () => {
    const { passed, about } = await check(withPower(({ upper }) => ({ upper: 0.751 * upper })));
    expect([passed, about('Upper element').message]).toEqual([true, expect.stringContaining('208 V')]);
  });

  it('leaves the other element alone when one does not switch off', async () => {
    const { about } = await check({
      alter: (real) => ({
        switchOn: async (element) => real.tankNow().setRelay(element, 9999),
        switchOff: async () => undefined,
      }),
    });
    expect([about('Upper element').outcome, about('Lower element').outcome]).toEqual(['fail', 'skipped']);
  });

  it('does not call a heater off that was found off and now has a stuck relay', async () => {
    const { bench } = await check({
      alter: (real) => {
        real.tankNow().setRelay('lower', 0);
        return { read: async () => ({ ...(await real.read()), switchedOn: { lower: false, upper: true } }) };
      },
    });
    expect(bench.statuses.at(-1).handBackNotice).toMatch(/still showed on/);
  });

  it.each([
    ['interlocked wiring', { tank: { wiring: 'interlocked' } }, 'Lower element', 'skipped'],
    ['a meter that reports once a minute', { alter: slowMeter }, 'Lower element', 'pass'],
    ['a single relay', { tank: { wiring: 'single-relay' } }, 'Heater', 'pass'],
    ['a satisfied thermostat', { practice: { startC: 50, thermostatC: 48 } }, 'Upper element', 'warn'],
  ])('passes with %s', async (_, options, subject, outcome) => {
    const { passed, about } = await check(options);
    expect([passed, about(subject).outcome]).toEqual([true, outcome]);
  });

  it('can be stopped', async () => {
    const { passed, about, bench } = await check({}, (bench, station) =>
      bench.when(
        ({ elements, state }) => state === 'checking' && elements.upper === 'on',
        () => station.command('stop'),
      ),
    );
    expect([passed, about('Lower element').outcome, bench.isHandedBack()]).toEqual([false, 'skipped', true]);
  });
});
