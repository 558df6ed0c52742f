import { expect, it } from 'vitest';
import { SteppedClock } from '../../../main/system/clock.ts';

it('wakes sleepers in order of simulated time', async () => {
  const clock = new SteppedClock(Infinity, 0);
  const wokenAtMs = [];
  await Promise.all([86_400_000, 1000, 60_000].map((ms) => clock.sleep(ms).then(() => wokenAtMs.push(clock.nowMs()))));
  expect(wokenAtMs).toEqual([1000, 60_000, 86_400_000]);
});

it('ends an aborted sleep without moving time', async () => {
  const clock = new SteppedClock(1, 0);
  const abort = new AbortController();
  const sleeping = clock.sleep(86_400_000, abort.signal);
  abort.abort();
  await sleeping;
  expect(clock.nowMs()).toBe(0);
});

it('applies a new speed to a sleep under way', async () => {
  const clock = new SteppedClock(1, 0);
  const sleeping = clock.sleep(86_400_000);
  clock.setSpeed(Infinity);
  await sleeping;
  expect(clock.nowMs()).toBe(86_400_000);
});
