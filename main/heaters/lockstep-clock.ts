import { SteppedClock } from '../system/clock.ts';
import type { RemoteSimulator } from './device.ts';
import { HOLD_MS } from './simulator-mark.ts';

/** Real time allowed for a request to arrive, so that a simulator which is running on is overtaken, not chased. */
const HEAD_START_MS = 500;

interface Contact {
  simulatedMs: number;
  realMs: number;
}

/**
 * The clock of a fast simulator in another process. At 500 times real speed a lease lasts a quarter of a second, less
 * than a busy machine may stall, so the simulator is told our time and waits there. When we have been away for longer
 * than it waits, it has run on, and this clock jumps after it: that gap is a true one.
 */
export class LockstepClock extends SteppedClock {
  private readonly contacts = new Map<RemoteSimulator, Contact>();

  static async start(speed: number, simulators: RemoteSimulator[]): Promise<LockstepClock> {
    const clock = new LockstepClock(speed, Math.max(...simulators.map(({ startMs }) => startMs)));
    for (const simulator of simulators) await clock.keepInStep(simulator);
    return clock;
  }

  override nowMs(): number {
    for (const [{ speed }, { simulatedMs, realMs }] of this.contacts) {
      const awayMs = performance.now() - realMs;
      if (awayMs >= HOLD_MS) this.catchUpWith(simulatedMs + (awayMs + HEAD_START_MS) * speed);
    }
    return super.nowMs();
  }

  async keepInStep(simulator: RemoteSimulator): Promise<void> {
    const nowMs = Math.ceil(this.nowMs());
    if (this.contacts.get(simulator)?.simulatedMs === nowMs) return;
    const simulatedMs = await simulator.keepPace(nowMs);
    this.contacts.set(simulator, { simulatedMs, realMs: performance.now() });
    this.catchUpWith(simulatedMs);
  }

  private catchUpWith(epochMs: number): void {
    this.jump(Math.max(0, epochMs - super.nowMs()));
  }
}
