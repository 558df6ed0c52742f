import * as z from 'zod';
import { type Configuration, configurationSchema } from '../../shared/api/controller-views.ts';
import { controlMemorySchema } from '../../shared/control/memory.ts';
import { LONGEST_BOOST_S, type Override, overrideSchema } from '../../shared/control/override.ts';
import { type ControlState, initialControl, memoryOf } from '../../shared/control/step.ts';
import type { TankSpec } from '../../shared/tank/tank-spec.ts';
import { Bookkeeper, emptyLedger, type Ledger, ledgerSchema } from './ledger.ts';
import type { ControlLog, Look } from './storage/control-log.ts';
import { StateFile, type Unsaved } from './storage/state-file.ts';

/** What a power cut can lose. Saving more often would wear out an SD card. */
const SAVE_EVERY_S = 600;
/** Past this, or with time running backwards, nothing is known of what the heater did between two looks. */
const LONGEST_STEP_S = 120;

const CONFIGURATION = { name: 'configuration.json', schema: configurationSchema, what: 'the settings and prices' };
const OVERRIDE = {
  name: 'override.json',
  schema: z.object({ override: overrideSchema.nullable() }),
  what: 'Boost and Away',
};
const HISTORY = { name: 'history.json', schema: ledgerSchema, what: 'the daily costs' };
const PROGRESS = {
  name: 'progress.json',
  // Release 0.1.0 kept the ledger here.
  schema: controlMemorySchema.extend({ ledger: ledgerSchema.optional() }),
  what: 'the learned water use',
};

/** What the controller has been told, has learned and has counted, kept across restarts where the disk allows. */
export class Memory {
  control: ControlState = initialControl();
  /** Why the stored configuration is not the one in use. */
  configurationDamage: string | null = null;

  private readonly configurationFile: StateFile<typeof CONFIGURATION.schema>;
  private readonly overrideFile: StateFile<typeof OVERRIDE.schema>;
  private readonly historyFile: StateFile<typeof HISTORY.schema>;
  private readonly progressFile: StateFile<typeof PROGRESS.schema>;
  private readonly bookkeeper: Bookkeeper;
  private last: Look | null = null;
  private savedAtS = Number.NEGATIVE_INFINITY;

  /** `configuration` holds until another is stored. */
  constructor(
    dataFolder: string,
    private readonly log: ControlLog,
    configuration: Configuration,
    tank: TankSpec,
  ) {
    this.configurationFile = new StateFile(dataFolder, CONFIGURATION, configuration);
    this.overrideFile = new StateFile(dataFolder, OVERRIDE, { override: null });
    this.historyFile = new StateFile(dataFolder, HISTORY, emptyLedger());
    this.progressFile = new StateFile(dataFolder, PROGRESS, memoryOf(this.control));
    this.bookkeeper = new Bookkeeper(tank);
  }

  get configuration(): Configuration {
    return this.configurationFile.value;
  }

  get override(): Override | null {
    return this.overrideFile.value.override;
  }

  get ledger(): Ledger {
    return this.historyFile.value;
  }

  get unsaved(): Unsaved[] {
    const files = [this.configurationFile, this.overrideFile, this.historyFile, this.progressFile];
    return files.flatMap(({ unsaved }) => unsaved ?? []);
  }

  async load(): Promise<void> {
    const noteDamage = (message: string): void => this.log.note('damaged-file', message);
    await this.configurationFile.load((message) => {
      this.configurationDamage = message;
    });
    await this.overrideFile.load(noteDamage);
    await this.progressFile.load(noteDamage);
    const { ledger, ...learned } = this.progressFile.value;
    this.control = initialControl(learned);
    if (ledger) this.historyFile.value = ledger;
    await this.historyFile.load(noteDamage);
  }

  /** In force at once. Like every change here, it never rejects: see `unsaved`. */
  configure(configuration: Configuration): Promise<void> {
    this.configurationDamage = null;
    return this.configurationFile.save(configuration);
  }

  setOverride(override: Override | null): Promise<void> {
    return this.overrideFile.save({ override });
  }

  /** For an override that has done its work, or whose time is up. */
  async endOverride(): Promise<void> {
    const { override } = this;
    if (!override) return;
    this.log.note('override-ended', override.kind === 'boost' ? 'The boost has ended.' : 'Away has ended.');
    await this.setOverride(null);
  }

  /** A clock that was set back must not make a boost last for days. */
  expireOverride(nowS: number): void {
    const { override } = this;
    if (!override) return;
    const leftS = override.untilS - nowS;
    if (leftS <= 0 || (override.kind === 'boost' && leftS > 2 * LONGEST_BOOST_S)) void this.endOverride();
  }

  /** Books and logs the time since the last look. */
  record(look: Look): void {
    const { last } = this;
    this.last = look;
    this.expireOverride(look.timeS);
    this.log.noteClockStep();
    if (!last || look.timeS === last.timeS) return;
    const durationS = look.timeS - last.timeS;
    if (durationS < 0 || durationS > LONGEST_STEP_S) {
      this.log.markGap(last.timeS);
      return;
    }
    const { flowLMin, nodesC } = last.reading;
    const interval = {
      startS: last.timeS,
      durationS,
      powerW: last.powerW.lower + last.powerW.upper,
      drawnL: look.drawnL ?? (flowLMin === null ? null : (flowLMin * durationS) / 60),
      outletC: look.outletC ?? nodesC.upper,
      isShifting: last.isShifting ?? false,
    };
    this.bookkeeper.book(this.ledger, interval, this.configuration);
    this.log.add(last, durationS);
  }

  isSaveDue(nowS: number): boolean {
    return Math.abs(nowS - this.savedAtS) >= SAVE_EVERY_S;
  }

  /** Never rejects: control goes on with a full disk. */
  async save(nowS: number): Promise<void> {
    this.savedAtS = nowS;
    await Promise.all([this.configurationFile.retry(), this.overrideFile.retry(), this.historyFile.save()]);
    // An older ledger leaves this file only once the history holds it.
    const ledger = this.historyFile.unsaved ? this.progressFile.value.ledger : undefined;
    await this.progressFile.save({ ...memoryOf(this.control), ledger });
  }

  close(nowS: number): Promise<void> {
    if (this.last) this.log.markGap(this.last.timeS);
    return this.save(nowS);
  }
}
