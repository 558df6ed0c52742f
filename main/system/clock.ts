import { setTimeout as delay } from 'node:timers/promises';

/** The only source of time outside tests. It may run fast only beside a heater that says it is simulated. */
export interface Clock {
  /** Milliseconds since the epoch. */
  nowMs(): number;
  /** Resolves early, and never rejects, once `signal` aborts. */
  sleep(durationMs: number, signal?: AbortSignal): Promise<void>;
  /** How far in all it has been set since it was made, or has run on while the computer slept. */
  steppedByMs?(): number;
  /** Clock seconds per real second. */
  readonly speed: number;
}

/** Real time, or real time multiplied, to keep pace with a simulator in another process. */
export function wallClock(speed = 1): Clock {
  const startMs = Date.now();
  const steadyStartMs = performance.now();
  return {
    speed,
    nowMs: () => startMs + (Date.now() - startMs) * speed,
    steppedByMs: () => Date.now() - startMs - (performance.now() - steadyStartMs),
    sleep: (durationMs, signal) => delay(Math.max(0, durationMs / speed), undefined, { signal }).catch(() => undefined),
  };
}

interface Sleeper {
  wakeAtMs: number;
  wake(): void;
}

/** How far behind real time a stepped clock may fall and still catch up. */
const MOST_CATCH_UP_MS = 50;

/**
 * Simulated time for a tank in this process. It moves only by waking the earliest sleeper, paced at `speed`
 * (Infinity: no waiting), so a busy machine slows a run down but never leaves a gap in it.
 */
export class SteppedClock implements Clock {
  private sleepers: Sleeper[] = [];
  private cancelWake: () => void = () => undefined;
  private jumpedMs = 0;
  private lastWakeRealMs = performance.now();

  constructor(
    private currentSpeed: number = Number.POSITIVE_INFINITY,
    private currentMs: number = Date.now(),
  ) {}

  get speed(): number {
    return this.currentSpeed;
  }

  setSpeed(speed: number): void {
    this.currentSpeed = speed;
    this.scheduleWake();
  }

  nowMs(): number {
    return this.currentMs;
  }

  /** Moves time without waking anyone, as a sleeping laptop does. */
  jump(durationMs: number): void {
    this.currentMs += durationMs;
    this.jumpedMs += durationMs;
  }

  steppedByMs(): number {
    return this.jumpedMs;
  }

  sleep(durationMs: number, signal?: AbortSignal): Promise<void> {
    if (signal?.aborted) return Promise.resolve();
    return new Promise((resolve) => {
      const sleeper: Sleeper = {
        wakeAtMs: this.currentMs + Math.max(0, durationMs),
        wake: () => {
          signal?.removeEventListener('abort', sleeper.wake);
          this.sleepers = this.sleepers.filter((other) => other !== sleeper);
          this.scheduleWake();
          resolve();
        },
      };
      signal?.addEventListener('abort', sleeper.wake);
      this.sleepers.push(sleeper);
      this.sleepers.sort((first, second) => first.wakeAtMs - second.wakeAtMs);
      this.scheduleWake();
    });
  }

  private scheduleWake(): void {
    this.cancelWake();
    const next = this.sleepers.at(0);
    if (!next) return;
    const realNowMs = performance.now();
    const pacedMs = Math.max(0, next.wakeAtMs - this.currentMs) / this.currentSpeed;
    const dueRealMs = Math.max(this.lastWakeRealMs, realNowMs - MOST_CATCH_UP_MS) + pacedMs;
    const wakeNext = (): void => {
      this.lastWakeRealMs = dueRealMs;
      this.currentMs = Math.max(this.currentMs, next.wakeAtMs);
      next.wake();
    };
    if (dueRealMs - realNowMs < 1) {
      const immediate = setImmediate(wakeNext);
      this.cancelWake = () => clearImmediate(immediate);
    } else {
      const timer = setTimeout(wakeNext, dueRealMs - realNowMs);
      this.cancelWake = () => clearTimeout(timer);
    }
  }
}
