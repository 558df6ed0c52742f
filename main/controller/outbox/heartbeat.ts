import type { Heartbeat } from '../../../shared/api/outbox.ts';
import { messageOf } from '../../../shared/errors.ts';
import type { Clock } from '../../system/clock.ts';
import { callHeartbeat } from './webhook.ts';

const RETRY_S = 30;

/** Calls a monitor. It has no timer of its own: once the control loop stops calling `tick`, the heartbeat stops too. */
export class HeartbeatCaller {
  problem: string | null = null;

  private readonly ending = new AbortController();
  private calledAtMs = Number.NEGATIVE_INFINITY;

  constructor(
    readonly settings: Heartbeat,
    private readonly clock: Clock,
  ) {}

  tick(): void {
    const everyS = this.problem === null ? this.settings.everyS : RETRY_S;
    if (Math.abs(this.clock.nowMs() - this.calledAtMs) >= 1000 * everyS) void this.call();
  }

  async call(): Promise<string | null> {
    this.calledAtMs = this.clock.nowMs();
    this.problem = await callHeartbeat(this.settings, this.ending.signal).then(() => null, messageOf);
    return this.problem;
  }

  close(): void {
    this.ending.abort();
  }
}
