import { join } from 'node:path';
import * as z from 'zod';
import type { ConfigurationChange } from '../../shared/api/controller-routes.ts';
import { type Configuration, configurationSchema } from '../../shared/api/controller-views.ts';
import { initialPolicyState, type PolicyState, policyStateSchema } from '../../shared/control/policy/state.ts';
import { messageOf } from '../../shared/errors.ts';
import { oneAtATime } from '../system/one-at-a-time.ts';
import { StoredFile } from '../system/stored-file.ts';
import { book, EMPTY_LEDGER, type Ledger, ledgerSchema } from './ledger.ts';
import type { ControlLog, Look } from './storage/control-log.ts';

/** What a power cut can lose. Saving more often would wear out an SD card. */
const SAVE_EVERY_S = 600;
/** Past this, or with time running backwards, nothing is known of what the heater did between two looks. */
const LONGEST_STEP_S = 120;

const progressSchema = z.object({ policy: policyStateSchema, ledger: ledgerSchema });

/** What the controller has been told, has learned and has counted, kept across restarts. */
export class Memory {
  policy: PolicyState = initialPolicyState();
  ledger: Ledger = EMPTY_LEDGER;
  saveProblem: string | null = null;
  configurationProblem: string | null = null;

  private readonly configurationFile: StoredFile<typeof configurationSchema>;
  private readonly progressFile: StoredFile<typeof progressSchema>;
  private readonly inTurn = oneAtATime();
  private last: Look | null = null;
  private savedAtS = Number.NEGATIVE_INFINITY;

  /** `configuration` holds until another is stored. */
  constructor(
    dataFolder: string,
    private readonly log: ControlLog,
    public configuration: Configuration,
  ) {
    this.configurationFile = new StoredFile(join(dataFolder, 'configuration.json'), configurationSchema);
    this.progressFile = new StoredFile(join(dataFolder, 'progress.json'), progressSchema);
  }

  async load(): Promise<void> {
    const configuration = await this.configurationFile.read((message) => {
      this.configurationProblem = `The default settings are in use. ${message}`;
    });
    this.configuration = configuration ?? this.configuration;
    const progress = await this.progressFile.read((message) => this.log.note('damaged-file', message));
    this.policy = progress?.policy ?? this.policy;
    this.ledger = progress?.ledger ?? this.ledger;
  }

  configure(change: ConfigurationChange): Promise<void> {
    return this.inTurn(async () => {
      const { settings = this.configuration.settings, tariff = this.configuration.tariff } = change;
      await this.configurationFile.write({ settings, tariff });
      this.configuration = { settings, tariff };
      this.configurationProblem = null;
    });
  }

  /** Books and logs the time since the last look. */
  record(look: Look): void {
    const { last } = this;
    this.last = look;
    if (!last || look.timeS === last.timeS) return;
    const durationS = look.timeS - last.timeS;
    if (durationS < 0 || durationS > LONGEST_STEP_S) {
      this.log.markGap(last.timeS);
      return;
    }
    const span = { startS: last.timeS, durationS, powerW: last.powerW.lower + last.powerW.upper };
    this.ledger = book(this.ledger, span, this.configuration);
    this.log.add(last, durationS);
  }

  isSaveDue(nowS: number): boolean {
    return Math.abs(nowS - this.savedAtS) >= SAVE_EVERY_S;
  }

  /** Never rejects: control goes on with a full disk. */
  save(nowS: number): Promise<void> {
    this.savedAtS = nowS;
    return this.inTurn(async () => {
      try {
        await this.progressFile.write({ policy: this.policy, ledger: this.ledger });
        this.saveProblem = null;
      } catch (error) {
        this.saveProblem = `Costs and learned water use are not being saved. ${messageOf(error)}`;
      }
    });
  }

  close(nowS: number): Promise<void> {
    if (this.last) this.log.markGap(this.last.timeS);
    return this.save(nowS);
  }
}
