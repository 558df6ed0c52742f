import { devicesOf } from '../../shared/heater/profile.ts';
import type { OpenedHeater } from '../heaters/open-heater.ts';
import { type Lock, lockHeater } from '../jobs/locks.ts';

/** What tells this heater from every other. Null for a practice tank, which lives and dies with its program. */
export function heaterKey({ heater: { info }, profile }: OpenedHeater): string | null {
  if (profile.link.kind === 'simulated') return null;
  // Two simulators may give the same serial number, so their addresses tell them apart.
  return info.simulated ? `${info.id} ${JSON.stringify([...devicesOf(profile).values()])}` : info.id;
}

/** Take it before driving a heater. */
export function lockOpenedHeater(opened: OpenedHeater): Lock {
  const key = heaterKey(opened);
  return key === null ? { release: () => undefined } : lockHeater(key, opened.heater.info.name);
}
