import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { LockstepClock } from '../../../main/heaters/lockstep-clock.ts';
import { PacedClock } from '../../../main/heaters/simulators/served-tank.ts';

const SPEED = 600;

beforeEach(() => vi.useFakeTimers({ toFake: ['performance'] }));
afterEach(() => vi.useRealTimers());

/** Each request takes 100 ms to arrive, which is a simulated minute. */
async function pair() {
  const theirs = new PacedClock(SPEED);
  const keepPace = async (epochMs) => {
    vi.advanceTimersByTime(100);
    theirs.pace(epochMs);
    return theirs.nowMs();
  };
  const simulator = { speed: SPEED, startMs: theirs.nowMs(), keepPace };
  const ours = await LockstepClock.start(SPEED, [simulator]);
  return { ours, theirs, meet: () => ours.keepInStep(simulator) };
}

test('a stall of a second and a half costs no simulated time', async () => {
  const { ours, theirs, meet } = await pair();
  const startMs = ours.nowMs();
  vi.advanceTimersByTime(1500);
  ours.jump(10_000);
  await meet();
  expect([ours.nowMs() - startMs, theirs.nowMs() - startMs]).toEqual([10_000, 10_000]);
});

test('a simulator whose client has gone makes up the time that it waited', async () => {
  const { theirs } = await pair();
  const startMs = theirs.nowMs();
  vi.advanceTimersByTime(2000);
  expect(theirs.nowMs() - startMs).toBe(2000 * SPEED);
});

test('after a long absence the clock has jumped before the next reading is asked for, not during it', async () => {
  const { ours, theirs, meet } = await pair();
  const startMs = ours.nowMs();
  vi.advanceTimersByTime(60_000);
  const askedMs = ours.nowMs();
  await meet();
  expect(askedMs - startMs).toBeGreaterThanOrEqual(60_000 * SPEED);
  expect([ours.nowMs(), theirs.nowMs()]).toEqual([askedMs, askedMs]);
});

test.each([Number.NaN, -1, 0])('a simulator told the time %d does not go back', (epochMs) => {
  const theirs = new PacedClock(SPEED);
  const startMs = theirs.nowMs();
  theirs.pace(epochMs);
  expect(theirs.nowMs()).toBe(startMs);
});
