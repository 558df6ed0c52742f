import { join } from 'node:path';
import * as z from 'zod';
import { messageOf, UserError } from '../../shared/errors.ts';
import type { Heater } from '../../shared/heater/heater.ts';
import { jobSchema } from '../../shared/job/job.ts';
import type { TankSpec } from '../../shared/tank/tank-spec.ts';
import { HAND_BACK_NOTICES, restoreHeater } from '../station/restore-heater.ts';
import type { Clock } from '../system/clock.ts';
import { StoredFile } from '../system/stored-file.ts';
import type { Journal } from './storage/journal.ts';

const custodySchema = z.object({
  heaterId: z.string(),
  standby: z.boolean(),
  /** The heater as it was found; null while it is its own master. */
  snapshot: jobSchema.shape.takenOver.unwrap().unwrap().shape.snapshot.nullable(),
});
type CustodyRecord = z.output<typeof custodySchema>;

/**
 * Taking the heater over and handing it back. How it was found is stored before anything is changed, and outlives a
 * crash, so that a later hand-back restores the owner's settings and not our own.
 */
export class Custody {
  private readonly file: StoredFile<typeof custodySchema>;
  private record: CustodyRecord;

  /** `standby` counts only until this heater has been controlled once, so the flag can stay in a service file. */
  constructor(
    dataFolder: string,
    private readonly heater: Heater,
    private readonly journal: Journal,
    standby: boolean,
  ) {
    this.file = new StoredFile(join(dataFolder, 'heater.json'), custodySchema);
    this.record = { heaterId: heater.info.id, standby, snapshot: null };
  }

  /** In standby the heater is left alone, so that a newly filled tank stays cold and uniform for its test. */
  get standby(): boolean {
    return this.record.standby;
  }

  async load(): Promise<void> {
    const stored = await this.file.read((message) => this.journal.note('damaged-file', message));
    if (stored?.heaterId === this.heater.info.id) {
      this.record = { ...stored, standby: stored.standby && this.standby };
      return;
    }
    if (stored?.snapshot) {
      const message = `The heater ${stored.heaterId} was never handed back, and may still be off. It was found as ${JSON.stringify(stored.snapshot)}.`;
      this.journal.note('heater-changed', message);
    }
    await this.store({});
  }

  /** Stored by the take-over that follows. */
  leaveStandby(): void {
    this.record = { ...this.record, standby: false };
  }

  async take(): Promise<void> {
    if (!this.record.snapshot) await this.store({ snapshot: await this.heater.snapshot() });
    await this.heater.takeControl();
  }

  async handBack(tank: TankSpec, clock: Clock): Promise<void> {
    const { snapshot } = this.record;
    if (!snapshot) return;
    const outcome = await restoreHeater({ heater: this.heater, snapshot, tank, clock }).catch((error: unknown) => {
      const message = `The heater could not be handed back, so it may be off. Start the controller again once it answers, or switch it on by hand. ${messageOf(error)}`;
      this.journal.note('hand-back-failed', message);
      throw new UserError('unreachable', message, { cause: error });
    });
    if (outcome === 'stuck' || outcome === 'still-on') {
      // The snapshot is kept, for a stop after the repair.
      this.journal.note('hand-back-failed', HAND_BACK_NOTICES[outcome]);
      throw new UserError('refused', HAND_BACK_NOTICES[outcome]);
    }
    await this.store({ snapshot: null });
    const caveat = outcome === 'restored' ? '' : ` ${HAND_BACK_NOTICES[outcome]}`;
    this.journal.note('handed-back', `The heater was handed back.${caveat}`);
  }

  private async store(change: Partial<CustodyRecord>): Promise<void> {
    await this.file.write({ ...this.record, ...change });
    this.record = { ...this.record, ...change };
  }
}
