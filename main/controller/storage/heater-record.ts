import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import type { HeaterSnapshot } from '../../../shared/heater/heater.ts';
import { jobSchema } from '../../../shared/job/job.ts';
import { type HandBackOutcome, isRelayStuck } from '../../../shared/procedure/hand-back.ts';
import type { AsFoundRecord } from '../../station/takeover.ts';
import { readJsonFile } from '../../system/files.ts';
import type { ControlLog } from './control-log.ts';
import { StateFile, type Unsaved } from './state-file.ts';

const recordSchema = z.object({
  heaterId: z.string(),
  standby: z.boolean(),
  /** The heater as it was found; null unless the controller has taken it over. */
  snapshot: jobSchema.shape.takenOver.unwrap().unwrap().shape.snapshot.nullable(),
  /** A wiring check through this controller has disproved the heater's lease. */
  unleased: z.boolean().optional(),
});
type Stored = z.output<typeof recordSchema>;

const RECORD = { name: 'heater.json', schema: recordSchema, what: 'how the heater was found' };
const SPARE = { ...RECORD, name: 'heater.spare.json' };

/** Whether a household has come to depend on this folder's controller. A record that cannot be read says that it has. */
export async function hasControlledHeater(dataFolder: string): Promise<boolean> {
  const path = join(dataFolder, RECORD.name);
  if (!existsSync(path)) return false;
  return recordSchema.safeParse(await readJsonFile(path).catch(() => null)).data?.standby !== true;
}

/** Whether this heater is still in standby, and how it was found. Nothing else knows that, so it is kept twice. */
export class HeaterRecord implements AsFoundRecord {
  private readonly file: StateFile<typeof recordSchema>;
  private readonly spare: StateFile<typeof recordSchema>;
  /** Both copies were damaged, so the switches that we find may be open only because we left them so. */
  private isLost = false;

  /** `standby` counts only until this heater has been controlled once, so the flag can stay in a service file. */
  constructor(
    dataFolder: string,
    heaterId: string,
    private readonly log: ControlLog,
    standby: boolean,
  ) {
    this.file = new StateFile(dataFolder, RECORD, { heaterId, standby, snapshot: null });
    this.spare = new StateFile(dataFolder, SPARE, this.file.value);
  }

  /** In standby the heater is left alone, so that a newly filled tank stays cold and uniform for its test. */
  get standby(): boolean {
    return this.file.value.standby;
  }

  get unleased(): boolean {
    return this.file.value.unleased ?? false;
  }

  get unsaved(): Unsaved | null {
    return this.file.unsaved;
  }

  async load(): Promise<void> {
    const first = this.file.value;
    let isDamaged = false;
    const isStored = await this.file.load((message) => {
      isDamaged = true;
      this.log.note('damaged-file', message);
    });
    if (!isStored && !isDamaged) {
      // On disk, standby lasts until the first takeover whatever the flag says, since this start may yet fail.
      await this.store({ standby: true });
    }
    if (isDamaged) {
      this.isLost = !(await this.spare.load((message) => this.log.note('damaged-file', message)));
      this.file.value = this.isLost ? { ...first, standby: false } : this.spare.value;
    }
    const { heaterId, standby, snapshot } = this.file.value;
    const isSameHeater = heaterId === first.heaterId;
    if (!isSameHeater && snapshot) {
      const message = `The heater ${heaterId} was never handed back, and may still be off. It was found as ${JSON.stringify(snapshot)}.`;
      this.log.note('heater-changed', message);
    }
    this.file.value = isSameHeater ? { ...this.file.value, standby: standby && first.standby } : first;
    if (isDamaged || !isSameHeater) await this.store({});
  }

  async leaveStandby(): Promise<void> {
    if (this.standby) await this.store({ standby: false });
  }

  async noteUnleased(unleased: boolean): Promise<void> {
    if (unleased !== this.unleased) await this.store({ unleased });
  }

  /** Takes the heater from a test that cannot hand it back. Null where the test's own record is lost. */
  async inherit(snapshot: HeaterSnapshot | null): Promise<void> {
    if (this.asFound()) return;
    this.isLost ||= snapshot === null;
    await this.store({ standby: false, snapshot });
  }

  asFound(): HeaterSnapshot | null {
    return this.file.value.snapshot;
  }

  /** A disk that refuses it does not stop the takeover, since the household needs hot water more. */
  keep(snapshot: HeaterSnapshot): Promise<void> {
    const known = (isOn: boolean | null): boolean | null => (this.isLost && !isOn ? null : isOn);
    const { lower, upper } = snapshot.switchedOn;
    return this.store({ snapshot: { ...snapshot, switchedOn: { lower: known(lower), upper: known(upper) } } });
  }

  /** With a stuck relay the snapshot is kept, for a stop after the repair. */
  async handedBack(outcome: HandBackOutcome): Promise<void> {
    if (!isRelayStuck(outcome)) await this.store({ snapshot: null });
  }

  async retry(): Promise<void> {
    await Promise.all([this.file.retry(), this.spare.retry()]);
  }

  private async store(change: Partial<Stored>): Promise<void> {
    await this.file.save({ ...this.file.value, ...change });
    await this.spare.save(this.file.value);
  }
}
