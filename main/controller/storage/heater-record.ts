import { join } from 'node:path';
import * as z from 'zod';
import type { HeaterSnapshot } from '../../../shared/heater/heater.ts';
import { jobSchema } from '../../../shared/job/job.ts';
import { type HandBackOutcome, isRelayStuck } from '../../station/restore-heater.ts';
import type { AsFoundRecord } from '../../station/takeover.ts';
import { StoredFile } from '../../system/stored-file.ts';
import type { ControlLog } from './control-log.ts';

const recordSchema = z.object({
  heaterId: z.string(),
  standby: z.boolean(),
  /** The heater as it was found; null unless the controller has taken it over. */
  snapshot: jobSchema.shape.takenOver.unwrap().unwrap().shape.snapshot.nullable(),
});
type Stored = z.output<typeof recordSchema>;

/** `heater.json`: whether this heater is still in standby, and how it was found. */
export class HeaterRecord implements AsFoundRecord {
  private readonly file: StoredFile<typeof recordSchema>;
  private stored: Stored;

  /** `standby` counts only until this heater has been controlled once, so the flag can stay in a service file. */
  constructor(
    dataFolder: string,
    heaterId: string,
    private readonly log: ControlLog,
    standby: boolean,
  ) {
    this.file = new StoredFile(join(dataFolder, 'heater.json'), recordSchema);
    this.stored = { heaterId, standby, snapshot: null };
  }

  /** In standby the heater is left alone, so that a newly filled tank stays cold and uniform for its test. */
  get standby(): boolean {
    return this.stored.standby;
  }

  async load(): Promise<void> {
    const stored = await this.file.read((message) => this.log.note('damaged-file', message));
    if (stored?.heaterId === this.stored.heaterId) {
      this.stored = { ...stored, standby: stored.standby && this.standby };
      return;
    }
    if (stored?.snapshot) {
      const message = `The heater ${stored.heaterId} was never handed back, and may still be off. It was found as ${JSON.stringify(stored.snapshot)}.`;
      this.log.note('heater-changed', message);
    }
    await this.store({});
  }

  /** Stored by the takeover that follows. */
  leaveStandby(): void {
    this.stored = { ...this.stored, standby: false };
  }

  asFound(): HeaterSnapshot | null {
    return this.stored.snapshot;
  }

  keep(snapshot: HeaterSnapshot): Promise<void> {
    return this.store({ snapshot });
  }

  /** With a stuck relay the snapshot is kept, for a stop after the repair. */
  async handedBack(outcome: HandBackOutcome): Promise<void> {
    if (!isRelayStuck(outcome)) await this.store({ snapshot: null });
  }

  private async store(change: Partial<Stored>): Promise<void> {
    await this.file.write({ ...this.stored, ...change });
    this.stored = { ...this.stored, ...change };
  }
}
