import type { ElementPowers, Reading } from '../../shared/heater/heater.ts';
import { ALL_OFF } from '../../shared/safety/guard.ts';
import type { DisplayUnits } from '../../shared/tank/display.ts';
import type { Clock } from '../system/clock.ts';
import type { GuardedHeater } from './guarded-heater.ts';

const LOOK_EVERY_MS = 500;

export const isStuck = ({ alarms }: GuardedHeater): boolean =>
  alarms.some(({ code }) => code === 'off-unconfirmed' || code === 'power-when-off');

export interface CheckContext {
  guarded: GuardedHeater;
  clock: Clock;
  units: DisplayUnits;
  signal: AbortSignal;
  onReading(reading: Reading | null): void;
}

/** Ticks until `isDone`, and says whether that came within `limitS`. */
export async function tickUntil(
  { guarded, clock, signal, onReading }: CheckContext,
  wantedW: ElementPowers,
  limitS: number,
  isDone: (reading: Reading | null) => boolean,
): Promise<boolean> {
  const endMs = clock.nowMs() + limitS * 1000;
  do {
    await guarded.drive(wantedW);
    await clock.sleep(LOOK_EVERY_MS);
    const reading = await guarded.observe();
    onReading(reading);
    if (isDone(reading)) return true;
  } while (clock.nowMs() < endMs && !(signal.aborted && wantedW !== ALL_OFF));
  return false;
}
