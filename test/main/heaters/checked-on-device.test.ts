import { describe, expect, test } from 'vitest';
import { serveAsShelly } from '../../../main/heaters/simulators/shelly-simulator.ts';
import { createJob } from '../../../main/jobs/job-store.ts';
import { Station } from '../../../main/station/station.ts';
import { kept, open, steppedTank } from '../../support/links/basics.ts';
import { scratchFolder } from '../../support/paths.ts';
import { EVERYTHING_CONFIRMED } from '../../support/station.ts';

async function check({ served, clock }, heater) {
  const folder = scratchFolder();
  await createJob(folder, { name: 'Test', tank: served.spec });
  const station = await Station.open({ folder, heater, clock });
  const result = await station.checkWiring({ confirmed: EVERYTHING_CONFIRMED }).finally(() => station.close());
  return { ...result, about: (subject) => result.items.find((item) => item.subject === subject) };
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
