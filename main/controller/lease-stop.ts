import { toFailure } from '../../shared/errors.ts';
import type { Heater } from '../../shared/heater/heater.ts';
import type { HeaterRecord } from './storage/heater-record.ts';

const RETRY_AFTER_S = 60;

/** Keeps control from a heater whose lease a wiring check has disproved, until another check proves it. */
export class LeaseStop {
  private handingBack: Promise<void> | null = null;
  private isHandedBack = false;
  private triedAtS = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly heater: Heater,
    private readonly record: HeaterRecord,
    private readonly handBack: () => Promise<void>,
  ) {}

  get stands(): boolean {
    return this.heater.info.switching !== 'leased';
  }

  /** After the record is loaded. */
  recall(): void {
    if (this.record.unleased) this.heater.noteLeases?.(false);
  }

  /** After each look. `isFree`: the heater answers, and no test has it. */
  follow(nowS: number, isFree: boolean): void {
    void this.record.noteUnleased(this.stands);
    this.isHandedBack &&= this.stands;
    const isDue = !this.isHandedBack && Math.abs(nowS - this.triedAtS) >= RETRY_AFTER_S;
    if (!this.stands || !isFree || !isDue || this.handingBack) return;
    this.triedAtS = nowS;
    this.handingBack = this.handBack()
      .then(
        () => true,
        // Trying again frees no stuck relay.
        (error: unknown) => toFailure(error).kind === 'refused',
      )
      .then((isDone) => {
        this.isHandedBack = isDone;
        this.handingBack = null;
      });
  }

  /** Resolves once the finding is stored and nothing here is touching the heater. */
  async settled(): Promise<void> {
    await this.record.noteUnleased(this.stands);
    await Promise.all([this.record.retry(), this.handingBack]);
  }
}
