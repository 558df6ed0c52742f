import { formatDuration } from '../../shared/tank/display.ts';
import type { Clock } from './clock.ts';

/** More than time synchronisation slews between two looks. */
const LEAST_STEP_MS = 2000;

/** Notices that the clock was set, by comparing it with time that only runs. */
export class ClockWatch {
  private leadMs: number;

  constructor(private readonly clock: Clock) {
    this.leadMs = this.lead();
  }

  /** Describes a step since the last call, for the events. */
  step(): string | null {
    const beforeMs = this.leadMs;
    this.leadMs = this.lead();
    const stepMs = this.leadMs - beforeMs;
    if (Math.abs(stepMs) < LEAST_STEP_MS) return null;
    const size = formatDuration(Math.abs(stepMs) / 1000);
    return stepMs < 0
      ? `The clock was set back by ${size}.`
      : `The clock was set forward by ${size}, or the computer slept.`;
  }

  private lead(): number {
    return this.clock.steppedByMs?.() ?? 0;
  }
}
