import { devicesOf } from '../../shared/heater/profile.ts';
import type { OpenedHeater } from '../heaters/open-heater.ts';
import { type Lock, lockHeater } from '../jobs/locks.ts';

/** Take it before driving a heater. Each practice tank lives in its own program, and needs none. */
export function lockOpenedHeater({ heater: { info }, profile }: OpenedHeater): Lock {
  if (profile.link.kind === 'simulated') return { release: () => undefined };
  // Two simulators may give the same serial number, so their addresses tell them apart.
  const place = info.simulated ? JSON.stringify([...devicesOf(profile).values()]) : '';
  return lockHeater(`${info.id}${place}`, info.name);
}
