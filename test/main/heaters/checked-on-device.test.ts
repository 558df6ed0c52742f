import { describe, expect, test } from 'vitest';
import { serveAsShelly } from '../../../main/heaters/simulators/shelly-simulator.ts';
import { createJob, readJob } from '../../../main/jobs/job-store.ts';
import { Station } from '../../../main/station/station.ts';
import { kept, open, steppedTank } from '../../support/links/basics.ts';
import { myPvElwa, serveRegisters } from '../../support/links/my-pv.ts';
import { SIMULATORS } from '../../support/links/simulators.ts';
import { scratchFolder } from '../../support/paths.ts';
import { EVERYTHING_CONFIRMED } from '../../support/station.ts';

async function check({ served, clock }, heater) {
  const folder = scratchFolder();
  await createJob(folder, { name: 'Test', tank: served.spec, connection: { kind: 'profile', profile: {} } });
  const station = await Station.open({ folder, heater, clock });
  const result = await station.checkWiring({ confirmed: EVERYTHING_CONFIRMED }).finally(() => station.close());
  return {
    ...result,
    job: await readJob(folder),
    about: (subject) => result.items.find((item) => item.subject === subject),
  };
}

async function standIn(serve = serveAsShelly) {
  const bench = steppedTank();
  const { profile } = kept(await serve(bench.served, 0));
  return { ...bench, profile, heater: await open(profile, { clock: bench.clock }) };
}

describe("a Shelly's own protection", () => {
  test('fails the check of the element that trips it', async () => {
    const bench = await standIn();
    await fetch(`${bench.profile.link.url}/rpc/Switch.SetConfig?id=0&config={"power_limit":2500}`);
    const { passed, about } = await check(bench, bench.heater);
    expect([passed, about('Upper element').outcome]).toEqual([false, 'pass']);
    expect(about('Lower element')).toMatchObject({ outcome: 'fail', message: expect.stringContaining('(overpower)') });
    expect((await bench.heater.read()).protections).toEqual({ lower: 'overpower' });
  });

  test.each(['overtemp', 'overvoltage'])('%s, found standing, fails the check and is not closed on', async (cause) => {
    const bench = await standIn();
    bench.served.protect(1, cause);
    const { passed, about } = await check(bench, bench.heater);
    expect([passed, about('Upper element').message]).toEqual([false, expect.stringContaining(cause)]);
    expect(bench.served.relay(1).protection).toBe(cause);
  });
});

/** Makes the stand-in's firmware faulty: `change` gives the timer that an on-command really gets. */
function withTimer({ served }, change) {
  const setRelay = served.setRelay.bind(served);
  served.setRelay = (index, on, flipAfterS = Infinity, onFlip) =>
    setRelay(index, on, on ? change(flipAfterS, served.relay(index)) : flipAfterS, onFlip);
}

function inRealTime(options) {
  const bench = steppedTank(options);
  Object.defineProperty(bench.clock, 'speed', { value: 1 });
  return bench;
}

describe.each(Object.entries(SIMULATORS))('the lease of a %s', (_, serve) => {
  test('is proved within the 20 s of a check', async () => {
    const bench = await standIn(serve);
    const { passed, leasesHold, durationS, about } = await check(bench, bench.heater);
    expect([passed, leasesHold, about('Switch-off timer').outcome]).toEqual([true, true, 'pass']);
    expect([bench.heater.info.switching, durationS < 20]).toEqual(['leased', true]);
  });

  test.each([
    ['does not restart', (leaseS, { on, flipsInS }) => (on ? flipsInS : leaseS)],
    ['did not end by itself', () => Infinity],
  ])('that %s counts as none', async (words, change) => {
    const bench = await standIn(serve);
    withTimer(bench, change);
    const { leasesHold, about, job } = await check(bench, bench.heater);
    expect(about('Switch-off timer')).toMatchObject({ outcome: 'warn', message: expect.stringContaining(words) });
    expect([leasesHold, bench.heater.info.switching]).toEqual([false, 'unleased']);
    expect([job.connection.profile, bench.served.relay(0).on]).toEqual([{ unleased: true }, false]);
  });
});

test('a profile marked as unleased is so until a check proves its lease', async () => {
  const bench = await standIn();
  const heater = await open({ ...bench.profile, unleased: true }, { clock: bench.clock });
  expect(heater.info.switching).toBe('unleased');
  await check(bench, heater);
  expect(heater.info.switching).toBe('leased');
});

test.each([
  [10, true, 'was renewed'],
  [4, false, 'did not end'],
  [60, false, 'shorter than stated'],
])('a timeout of 10 s that is stated as %i s', async (deviceTimeoutS, holds, words) => {
  const bench = inRealTime();
  const { link, channels } = await myPvElwa(bench.served);
  const heater = await open({ link: { ...link, deviceTimeoutS }, channels }, { clock: bench.clock });
  const { leasesHold, about } = await check(bench, heater);
  expect([leasesHold, about('Switch-off timer').message]).toEqual([holds, expect.stringContaining(words)]);
});

test('a watchdog that reads feed as well is proved by silence', async () => {
  const bench = inRealTime();
  const { served } = bench;
  const url = await serveRegisters({
    read(_, address, count) {
      if (served.relay(0).on) served.setRelay(0, true, 10);
      return address < 2 ? [20, Number(served.relay(0).on)].slice(address, address + count) : undefined;
    },
    write: (_, [word]) => served.setRelay(0, word > 0, word > 0 ? 10 : Infinity) ?? true,
  });
  const map = { sensors: { top: { address: 0, unit: 'C' } }, switches: { relay: { control: 'register', address: 1 } } };
  const channels = { upper: 'top', lowerElement: 'relay' };
  const heater = await open(
    { link: { kind: 'modbus', url, map, deviceTimeoutS: 10 }, channels },
    { clock: bench.clock },
  );
  expect((await check(bench, heater)).leasesHold).toBe(true);
});
