import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { openHeater } from '../../../main/heaters/open-heater.ts';
import { ServedTank } from '../../../main/heaters/simulators/served-tank.ts';
import { SteppedClock } from '../../../main/system/clock.ts';
import { parseHeaterProfile } from '../../../shared/heater/profile.ts';
import { tankSpecSchema } from '../../../shared/tank/tank-spec.ts';

const TANK = { volumeL: 189.3, elementW: 3000, ambientC: 20 };

/** Long enough for a loaded machine. Tests that wait for a timeout choose a shorter one. */
export const PATIENT = { timeoutMs: 20_000 };
export const EVENTUALLY = { timeout: 60_000, interval: 20 };

/** Closes `thing` when the test ends. */
export function kept(thing) {
  onTestFinished(() => thing.close());
  return thing;
}

/** A practice tank whose time moves only by `advance`, or as the clock's sleepers wake. */
export function steppedTank({ tank = {}, ...options } = {}) {
  const clock = new SteppedClock();
  const served = new ServedTank(clock, { tank: tankSpecSchema.parse({ ...TANK, ...tank }), ...options });
  return { clock, served, advance: (seconds) => clock.jump(seconds * 1000) };
}

export async function open(profile, options = {}) {
  const parsed = parseHeaterProfile({ tank: TANK, ...profile }, 'profile');
  return kept((await openHeater(parsed, { ...PATIENT, ...options })).heater);
}

/** A clock that claims real speed, so that a real device accepts it, and moves only by `advance`. */
export function handClock() {
  const clock = new SteppedClock(1);
  return Object.assign(clock, { advance: (seconds) => clock.jump(seconds * 1000) });
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );
