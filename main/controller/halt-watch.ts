import { type Notice, notice } from '../../shared/notices/notice.ts';
import type { Situation } from './situation.ts';

/** A start, and the guard's own wait for a sensor, are over sooner. */
const UNEXPLAINED_FOR_S = 120;

/** Raises an alarm where the heat is kept off and the guard has raised none, as while the heater cannot be taken over. */
export class HaltWatch {
  notices: Notice[] = [];

  private sinceS: number | null = null;

  follow({ activity, alarms, reason }: Situation, nowS: number): void {
    this.sinceS = activity === 'halted' && alarms.length === 0 ? Math.min(nowS, this.sinceS ?? nowS) : null;
    const isLasting = nowS - (this.sinceS ?? nowS) >= UNEXPLAINED_FOR_S;
    this.notices = isLasting ? [notice('control-halted', { values: { detail: reason } })] : [];
  }
}
