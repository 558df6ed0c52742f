import { messageOf, UserError } from '../../shared/errors.ts';
import type { ElementName } from '../../shared/heater/heater.ts';
import type { Clock } from '../system/clock.ts';

const RENEW_EVERY_S = 60;
/** For the time that a command takes, and a contactor to open. */
const MARGIN_S = 30;

/** One switch's timer on its device. */
export interface FallbackSwitch {
  postpone(afterS: number, isClosed: boolean): Promise<void>;
  cancel(): Promise<void>;
}

/**
 * Keeps a device's timer from returning the heater to its own thermostats. It has no schedule of its own: only a look
 * at the heater postpones it, so a control loop that hangs counts as dead.
 */
export class FallbackTimer {
  /** Why the timer is not as it should be. */
  problem: string | undefined;

  private isAllowed = false;
  /** From before the first command, whose answer may be lost. */
  private mayBeRunning = false;
  private postponedAtS = Number.NEGATIVE_INFINITY;
  private closedUntilS = Number.NEGATIVE_INFINITY;

  constructor(
    readonly element: ElementName,
    private readonly afterS: number,
    private readonly device: FallbackSwitch,
    private readonly clock: Clock,
  ) {}

  allow(isAllowed: boolean): void {
    this.isAllowed = isAllowed;
  }

  /** A command to this switch may have replaced its timer. A lease of 0 is "off". */
  noteSwitched(leaseS: number): void {
    this.closedUntilS = leaseS > 0 ? this.nowS() + leaseS : Number.NEGATIVE_INFINITY;
    if (leaseS === 0) this.postponedAtS = Number.NEGATIVE_INFINITY;
  }

  /** Never rejects. A switch that its device opened to protect itself is not to be closed by a timer either. */
  async tend(isProtecting = false): Promise<void> {
    try {
      if (!this.isAllowed || isProtecting) await this.cancel();
      else if (this.ageS() >= RENEW_EVERY_S) await this.postpone();
      this.problem = undefined;
    } catch (error) {
      this.problem = messageOf(error);
    }
  }

  /** Rejects unless the timer is known to outlast a lease on the other element. */
  async outlast(leaseS: number): Promise<void> {
    const isSafe = (): boolean => !this.mayBeRunning || this.ageS() + leaseS + MARGIN_S <= this.afterS;
    if (!isSafe()) await this.tend();
    // A timer that the device will not restart must not cost the house its other element.
    if (!isSafe()) await this.cancel().catch(() => undefined);
    if (isSafe()) return;
    const cause = `The ${this.element} element may be about to come on by its device's timer, so the other stays off.`;
    throw new UserError('unreachable', `${cause} ${this.problem ?? ''}`.trim());
  }

  private async postpone(): Promise<void> {
    const atS = this.nowS();
    this.mayBeRunning = true;
    await this.device.postpone(this.afterS, atS < this.closedUntilS);
    this.postponedAtS = atS;
  }

  private async cancel(): Promise<void> {
    if (!this.mayBeRunning) return;
    await this.device.cancel();
    this.mayBeRunning = false;
    this.postponedAtS = Number.NEGATIVE_INFINITY;
  }

  /** After the clock was set back, the age is unknown. */
  private ageS(): number {
    const ageS = this.nowS() - this.postponedAtS;
    return ageS < 0 ? Number.POSITIVE_INFINITY : ageS;
  }

  private nowS(): number {
    return this.clock.nowMs() / 1000;
  }
}
