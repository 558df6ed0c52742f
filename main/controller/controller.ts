import type { ConfigurationChange } from '../../shared/api/controller-routes.ts';
import type {
  Configuration,
  ControllerEvent,
  ControllerStatus,
  Day,
  ModelHistory,
} from '../../shared/api/controller-views.ts';
import { driftReport } from '../../shared/control/policy/drift.ts';
import { type ControlSettings, DEFAULT_CONTROL_SETTINGS, hygieneObstacle } from '../../shared/control/settings.ts';
import { PAPER_TARIFF } from '../../shared/control/tariff/tariff.ts';
import { messageOf, UserError } from '../../shared/errors.ts';
import type { ElementName, Heater, HeaterInfo } from '../../shared/heater/heater.ts';
import type { ModelFile } from '../../shared/model-file/schema.ts';
import { unguardedState } from '../../shared/procedure/status.ts';
import type { ElementState, TestStatus } from '../../shared/procedure/test-runner.ts';
import { type TankSpec, waterVolumeM3 } from '../../shared/tank/tank-spec.ts';
import { APP_VERSION } from '../../shared/version.ts';
import { isPracticeHeater } from '../heaters/practice-heater.ts';
import { HAND_BACK_NOTICES, isRelayStuck } from '../station/restore-heater.ts';
import { Takeover } from '../station/takeover.ts';
import { type Clock, SteppedClock } from '../system/clock.ts';
import type { RunTask } from '../workers/tasks.ts';
import { ControlLoop } from './control-loop.ts';
import { dayView } from './day-view.ts';
import { costSoFar } from './ledger.ts';
import { Memory } from './memory.ts';
import { heatingInTest, newsReporter, type Situation, situationInTest } from './situation.ts';
import { ControlLog } from './storage/control-log.ts';
import { HeaterRecord } from './storage/heater-record.ts';
import { ModelRegistry } from './storage/model-registry.ts';
import { TestHost } from './test-host.ts';

export interface ControllerOptions {
  dataFolder: string;
  /** Open already, and left open. */
  heater: Heater;
  tank: TankSpec;
  clock: Clock;
  standby?: boolean;
  /** Runs a test's refits. */
  runTask?: RunTask;
  onEvent?(event: ControllerEvent): void;
  /** After every look at the heater. */
  onLook?(situation: Situation, settings: ControlSettings): void;
}

function requireFitHeater({ name, switching, nodeSensors }: HeaterInfo): void {
  if (switching !== 'leased') {
    throw new UserError(
      'refused',
      `${name} cannot end an on-command by itself, so it must not be left to a controller. Use a link with leases, or test it from the app while you stay.`,
    );
  }
  if (!nodeSensors.some((role) => role !== 'lower')) {
    throw new UserError(
      'refused',
      `Control needs a probe above an element. Name a "middle" or "upper" one for ${name}.`,
    );
  }
}

/** The practice tank gets the example tariff, so that there is a load to shift. A real one's must be entered. */
function firstConfiguration(heater: Heater): Configuration {
  const { timeZone = 'UTC' } = Intl.DateTimeFormat().resolvedOptions();
  const settings = { ...DEFAULT_CONTROL_SETTINGS, timeZone: timeZone === 'Etc/Unknown' ? 'UTC' : timeZone };
  return { settings, tariff: heater.info.simulated ? PAPER_TARIFF : null };
}

/** One heater's controller, without its network. Either the control loop or a test has the heater, never both. */
export class Controller {
  readonly log: ControlLog;
  readonly models: ModelRegistry;
  readonly memory: Memory;
  readonly tests: TestHost;

  private readonly heaterRecord: HeaterRecord;
  private readonly takeover: Takeover;
  private readonly loop: ControlLoop;
  private readonly reportNews: ReturnType<typeof newsReporter>;

  private constructor(private readonly options: ControllerOptions) {
    const { dataFolder, heater, tank, clock, standby = false, onEvent } = options;
    this.log = new ControlLog(dataFolder, clock, onEvent);
    this.reportNews = newsReporter(this.log);
    this.models = new ModelRegistry(dataFolder, { ...heater.info, volumeM3: waterVolumeM3(tank) }, clock);
    this.memory = new Memory(dataFolder, this.log, firstConfiguration(heater));
    this.heaterRecord = new HeaterRecord(dataFolder, heater.info.id, this.log, standby);
    this.takeover = new Takeover(heater, clock, this.heaterRecord);
    this.loop = new ControlLoop({
      ...{ heater, tank, clock, memory: this.memory },
      isStandby: () => this.heaterRecord.standby,
      takeHeater: () => this.takeover.take(),
      activeModel: () => this.models.active,
      onLook: () => this.looked(),
    });
    const controlFollows = (state: TestStatus['state']): boolean => !this.heaterRecord.standby || state === 'finished';
    this.tests = new TestHost({
      ...options,
      controlFollows,
      borrowHeater: () => this.loop.stop(),
      returnHeater: ({ state }) => {
        if (controlFollows(state)) this.heaterRecord.leaveStandby();
        this.loop.start();
      },
      onStatus: (status) => this.followTest(status),
    });
  }

  /** Reads the data folder, and leaves the heater alone. */
  static async open(options: ControllerOptions): Promise<Controller> {
    requireFitHeater(options.heater.info);
    const controller = new Controller(options);
    await controller.models.load();
    await controller.memory.load();
    await controller.heaterRecord.load();
    return controller;
  }

  /** Resolves after the first look at the heater. */
  async start(): Promise<void> {
    this.log.note('started', `TankFit ${APP_VERSION} started on ${this.options.heater.info.name}.`);
    await this.tests.resume().catch((error: unknown) => {
      this.log.note('test-lost', `The test that was cut off cannot go on. ${messageOf(error)}`);
    });
    if (this.tests.holder) return;
    this.loop.start();
    await this.loop.nextLook();
  }

  /** Switches off and hands the heater back. An unfinished test is left paused. */
  async stop(): Promise<void> {
    await this.tests.close().catch((error: unknown) => this.log.note('test-lost', messageOf(error)));
    await this.loop.stop();
    try {
      await this.handBack();
    } finally {
      await this.memory.close(this.nowS());
    }
  }

  status(): ControllerStatus {
    const { heater, tank } = this.options;
    const situation = this.situation();
    const stateOf = (element: ElementName): ElementState =>
      unguardedState({ heater: heater.info, tank }, situation.reading, element);
    const { configuration, ledger } = this.memory;
    const { holder } = this.tests;
    return {
      appVersion: APP_VERSION,
      nowS: this.nowS(),
      speed: this.practiceClock()?.speed ?? null,
      timeZone: configuration.settings.timeZone,
      heater: heater.info,
      tank,
      ...situation,
      elements: { lower: stateOf('lower'), upper: stateOf('upper') },
      model: this.models.history().active,
      drift: this.drift(),
      cost: { ...costSoFar(ledger, this.nowS(), configuration), powerAssumed: heater.info.metering === 'none' },
      test: holder && { jobId: holder.jobId, state: holder.status.state },
    };
  }

  day(): Promise<Day> {
    const planning = ['one-node', 'three-node'].includes(this.situation().activity);
    return dayView(this.nowS(), this.memory.configuration, planning ? this.memory.policy.plan : null, this.log);
  }

  async push(file: ModelFile, otherHeaterConfirmed: boolean): Promise<ModelHistory> {
    const { revision } = this.models.history();
    const history = await this.models.push(file, otherHeaterConfirmed);
    if (history.revision !== revision) this.log.note('push', `Model ${history.active?.id} is now active.`);
    await this.resume();
    return history;
  }

  async undo(revision: number): Promise<ModelHistory> {
    const history = await this.models.undo(revision);
    this.log.note('undo', `The last push was undone. Active: ${history.active?.id ?? 'no model'}.`);
    await this.loop.nextLook();
    return history;
  }

  async configure(change: ConfigurationChange): Promise<Configuration> {
    const obstacle = change.settings && hygieneObstacle(change.settings, this.options.tank);
    if (obstacle) throw new UserError('refused', obstacle);
    await this.memory.configure(change);
    for (const part of Object.keys(change))
      this.log.note('configured', `The controller has new ${part === 'tariff' ? 'prices' : part}.`);
    await this.loop.nextLook();
    return this.memory.configuration;
  }

  /** Leaves standby, and has the guard look afresh at whatever tripped it. */
  async resume({ rearm = false }: { rearm?: boolean } = {}): Promise<void> {
    this.heaterRecord.leaveStandby();
    if (rearm) this.loop.rearm();
    await this.loop.nextLook();
  }

  setSpeed(speed: number): void {
    const clock = this.practiceClock();
    if (!clock) throw new UserError('refused', 'Only the practice tank can change its speed.');
    clock.setSpeed(speed);
  }

  private async handBack(): Promise<void> {
    const outcome = await this.takeover.handBack(this.options.tank).catch((error: unknown) => {
      const message = `The heater could not be handed back, so it may be off. Start the controller again once it answers, or switch it on by hand. ${messageOf(error)}`;
      this.log.note('hand-back-failed', message);
      throw new UserError('unreachable', message, { cause: error });
    });
    if (!outcome) return;
    const caveat = outcome === 'restored' ? '' : HAND_BACK_NOTICES[outcome];
    if (isRelayStuck(outcome)) {
      this.log.note('hand-back-failed', caveat);
      throw new UserError('refused', caveat);
    }
    this.log.note('handed-back', `The heater was handed back. ${caveat}`.trim());
  }

  private practiceClock(): SteppedClock | null {
    const { heater, clock } = this.options;
    return isPracticeHeater(heater) && clock instanceof SteppedClock ? clock : null;
  }

  private situation(): Situation {
    const { holder } = this.tests;
    const situation = holder ? situationInTest(holder.status) : this.loop.situation;
    const { configurationProblem, saveProblem } = this.memory;
    const problems = [this.models.problem, configurationProblem, saveProblem, this.log.diskProblem];
    return { ...situation, warnings: [...problems.filter((problem) => problem !== null), ...situation.warnings] };
  }

  private drift(): ControllerStatus['drift'] {
    const { status, messages } = driftReport(this.memory.policy.drift);
    return { status: this.models.active || status === 'drifted' ? status : 'no-model', messages };
  }

  private followTest(status: TestStatus): void {
    const timeS = this.nowS();
    if (status.reading) this.memory.record({ timeS, reading: status.reading, powerW: heatingInTest(status) });
    if (this.memory.isSaveDue(timeS)) void this.memory.save(timeS);
    this.looked();
  }

  private looked(): void {
    const situation = this.situation();
    this.reportNews(situation, this.drift());
    this.options.onLook?.(situation, this.memory.configuration.settings);
  }

  private nowS(): number {
    return this.options.clock.nowMs() / 1000;
  }
}
