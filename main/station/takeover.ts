import type { Heater, HeaterSnapshot } from '../../shared/heater/heater.ts';
import type { HandBackOutcome } from '../../shared/procedure/hand-back.ts';
import type { TankSpec } from '../../shared/tank/tank-spec.ts';
import type { Clock } from '../system/clock.ts';
import { restoreHeater } from './restore-heater.ts';

/** Where the heater's state from before the takeover outlives a crash: in a job, or in a controller's data folder. */
export interface AsFoundRecord {
  /** Null unless the heater has been taken over and not handed back. */
  asFound(): HeaterSnapshot | null;
  /** Resolves before the heater is touched. */
  keep(snapshot: HeaterSnapshot): Promise<void>;
  /** Told of every hand-back that reached the heater. */
  handedBack(outcome: HandBackOutcome): Promise<void>;
}

/** Taking a heater over and handing it back, for a test and for everyday control alike. */
export class Takeover {
  constructor(
    private readonly heater: Heater,
    private readonly clock: Clock,
    private readonly record: AsFoundRecord,
  ) {}

  /** An earlier record is never replaced, or a hand-back after a crash would restore our settings and not the owner's. */
  async take(onRecorded?: () => void): Promise<void> {
    if (!this.record.asFound()) await this.record.keep(await this.heater.snapshot());
    onRecorded?.();
    await this.heater.takeControl();
  }

  /** Null where there is nothing to hand back. Rejects where the heater does not answer. */
  async handBack(tank: TankSpec, patienceS?: number): Promise<HandBackOutcome | null> {
    const { heater, clock, record } = this;
    const snapshot = record.asFound();
    if (!snapshot) return null;
    const outcome = await restoreHeater({ heater, snapshot, tank, clock, patienceS });
    await record.handedBack(outcome);
    return outcome;
  }
}
