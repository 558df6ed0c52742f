import type { ConfigurationChange } from '../../shared/api/controller-routes.ts';
import type {
  Configuration,
  ControllerEvent,
  ControllerStatus,
  Day,
  ModelHistory,
} from '../../shared/api/controller-views.ts';
import type { LiveInOptions } from '../../shared/api/refits.ts';
import type { DailyHistory } from '../../shared/control/daily-history.ts';
import { driftReport } from '../../shared/control/laws/drift.ts';
import { awayUntil, boostFrom } from '../../shared/control/override.ts';
import { type ControlSettings, settingsObstacle } from '../../shared/control/settings.ts';
import { messageOf, UserError } from '../../shared/errors.ts';
import type { ElementName, Heater } from '../../shared/heater/heater.ts';
import { boostObstacle, summariseForHousehold } from '../../shared/household/summarise.ts';
import type { HouseholdSummary } from '../../shared/household/summary.ts';
import type { ModelFile } from '../../shared/model-file/schema.ts';
import { type Notice, type NoticeCode, notice } from '../../shared/notices/notice.ts';
import { unguardedState } from '../../shared/procedure/status.ts';
import type { ElementState, TestStatus } from '../../shared/procedure/test-runner.ts';
import { type TankSpec, waterVolumeM3 } from '../../shared/tank/tank-spec.ts';
import { APP_VERSION } from '../../shared/version.ts';
import { isPracticeHeater } from '../heaters/practice-heater.ts';
import { Takeover } from '../station/takeover.ts';
import { type Clock, SteppedClock } from '../system/clock.ts';
import type { RunTask } from '../workers/tasks.ts';
import { Connections, type Patience } from './connections.ts';
import { ControlLoop } from './control-loop.ts';
import { dayView, planView } from './day-view.ts';
import { endsStandby, firstConfiguration, requireFitHeater } from './entering-service.ts';
import { HaltWatch } from './halt-watch.ts';
import { handBackAtStop } from './hand-back.ts';
import { HouseholdToken } from './http/household-token.ts';
import { LeaseStop } from './lease-stop.ts';
import { costSoFar, daySummaries } from './ledger.ts';
import { Memory } from './memory.ts';
import { Refits } from './refit/refits.ts';
import { heatingInTest, inWords, newsReporter, type Situation, situationInTest } from './situation.ts';
import { ControlLog } from './storage/control-log.ts';
import { HeaterRecord } from './storage/heater-record.ts';
import { ModelRegistry } from './storage/model-registry.ts';
import { storageNotices } from './storage/storage-notices.ts';
import { TestHost } from './test-host.ts';

export interface ControllerOptions {
  dataFolder: string;
  /** Open already, and left open. */
  heater: Heater;
  tank: TankSpec;
  clock: Clock;
  standby?: boolean;
  /** Runs every fit, beside the thread that has the heater. */
  runTask?: RunTask;
  patience?: Patience;
  onEvent?(event: ControllerEvent): void;
  /** After every look at the heater. */
  onLook?(situation: Situation, settings: ControlSettings): void;
}

/** One heater's controller, without its network. Either the control loop or a test has the heater, never both. */
export class Controller {
  readonly log: ControlLog;
  readonly models: ModelRegistry;
  readonly memory: Memory;
  readonly tests: TestHost;
  readonly householdToken: HouseholdToken;
  readonly connections: Connections;
  readonly refits: Refits;
  readonly dataFolder: string;

  private readonly heaterRecord: HeaterRecord;
  private readonly takeover: Takeover;
  private readonly leaseStop: LeaseStop;
  private readonly loop: ControlLoop;
  private readonly haltWatch = new HaltWatch();
  private readonly reportNews: ReturnType<typeof newsReporter>;
  private readonly raised = new Map<NoticeCode, Notice>();

  private constructor(private readonly options: ControllerOptions) {
    const { dataFolder, heater, tank, clock, standby = false, onEvent } = options;
    this.log = new ControlLog(dataFolder, clock, onEvent);
    this.reportNews = newsReporter(this.log);
    this.models = new ModelRegistry(dataFolder, { ...heater.info, volumeM3: waterVolumeM3(tank) }, clock);
    this.memory = new Memory(dataFolder, this.log, firstConfiguration(heater), tank);
    this.householdToken = new HouseholdToken(dataFolder);
    this.connections = new Connections(dataFolder, this, clock, options.patience);
    this.dataFolder = dataFolder;
    const { models, memory, log } = this;
    const rig = { tank, heater: heater.info };
    this.refits = new Refits({
      dataFolder,
      rig,
      models,
      memory,
      log,
      runTask: options.runTask,
      nowS: () => this.nowS(),
    });
    this.heaterRecord = new HeaterRecord(dataFolder, heater.info.id, this.log, standby);
    this.takeover = new Takeover(heater, clock, this.heaterRecord);
    this.leaseStop = new LeaseStop(heater, this.heaterRecord, () => handBackAtStop(this.takeover, tank, log));
    this.loop = new ControlLoop({
      ...{ heater, tank, clock, memory: this.memory },
      isStandby: () => this.isStandby(),
      takeHeater: () => this.takeover.take(),
      activeModel: () => this.models.active,
      liveIn: () => this.refits.needs(),
      onLook: () => this.looked(),
    });
    const controlFollows = (status: TestStatus): boolean =>
      !this.leaseStop.stands && (!this.heaterRecord.standby || endsStandby(status));
    this.tests = new TestHost({
      ...options,
      controlFollows,
      borrowHeater: () => this.stopControl(),
      returnHeater: (status) => {
        if (controlFollows(status)) void this.heaterRecord.leaveStandby();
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
    controller.leaseStop.recall();
    await controller.householdToken.load((message) => controller.log.note('damaged-file', message));
    await controller.connections.load();
    await controller.refits.load();
    return controller;
  }

  /** Resolves after the first look at the heater. */
  async start(): Promise<void> {
    this.log.note('started', `TankFit ${APP_VERSION} started on ${this.options.heater.info.name}.`);
    const lost = await this.tests.resume();
    if (lost) {
      this.log.note('test-lost', `The test that was cut off cannot go on, so control has the heater. ${lost.cause}`);
      await this.heaterRecord.inherit(lost.snapshot);
    }
    if (this.tests.holder) return;
    this.loop.start();
    await this.loop.nextLook();
  }

  /** Switches off and hands the heater back. An unfinished test is left paused. */
  async stop(): Promise<void> {
    await this.tests.close().catch((error: unknown) => this.log.note('test-lost', messageOf(error)));
    await this.stopControl();
    try {
      await handBackAtStop(this.takeover, this.options.tank, this.log);
    } finally {
      await this.connections.close();
      await this.refits.close();
      await this.memory.close(this.nowS());
    }
  }

  status(): ControllerStatus {
    const { heater, tank } = this.options;
    const situation = this.situation();
    const stateOf = (element: ElementName): ElementState =>
      unguardedState({ heater: heater.info, tank }, situation.reading, element);
    this.memory.expireOverride(this.nowS());
    const { configuration, ledger, override } = this.memory;
    const { holder } = this.tests;
    return {
      appVersion: APP_VERSION,
      nowS: this.nowS(),
      speed: this.practiceClock()?.speed ?? null,
      timeZone: configuration.settings.timeZone,
      heater: heater.info,
      tank,
      ...situation,
      ...inWords(situation),
      override,
      elements: { lower: stateOf('lower'), upper: stateOf('upper') },
      model: this.models.history().active,
      drift: this.drift(),
      cost: { ...costSoFar(ledger, this.nowS(), configuration), powerAssumed: heater.info.metering === 'none' },
      test: holder && { jobId: holder.jobId, state: holder.status.state },
    };
  }

  day(): Promise<Day> {
    return dayView(this.nowS(), this.memory.configuration, this.plan(), this.log);
  }

  dailyHistory(): DailyHistory {
    const { timeZone } = this.memory.configuration.settings;
    return { timeZone, days: daySummaries(this.memory.ledger, this.nowS(), timeZone) };
  }

  householdSummary(): HouseholdSummary {
    const { configuration } = this.memory;
    return summariseForHousehold({ status: this.status(), configuration, plan: this.plan(), ...this.dailyHistory() });
  }

  async boost(): Promise<void> {
    const obstacle = boostObstacle(this.situation());
    if (obstacle) throw new UserError('refused', `A boost cannot heat now. ${obstacle}`);
    await this.memory.setOverride(boostFrom(this.nowS()));
    this.log.note('boost', 'A boost was asked for.');
    await this.loop.nextLook();
  }

  async away(untilS: number): Promise<void> {
    await this.memory.setOverride(awayUntil(untilS, this.nowS()));
    this.log.note('away', `Away until ${new Date(untilS * 1000).toISOString().slice(0, 16).replace('T', ' ')} UTC.`);
    await this.loop.nextLook();
  }

  async endOverride(): Promise<void> {
    await this.memory.endOverride();
    await this.loop.nextLook();
  }

  /** For the parts of the service around this controller. It stands until its code is cleared or raised anew. */
  raise(raised: Notice): void {
    this.raised.set(raised.code, raised);
  }

  clear(code: NoticeCode): void {
    this.raised.delete(code);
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
    const obstacle =
      change.settings && settingsObstacle(change.settings, this.memory.configuration.settings, this.options.tank);
    if (obstacle) throw new UserError('refused', obstacle);
    const { settings = this.memory.configuration.settings, tariff = this.memory.configuration.tariff } = change;
    await this.memory.configure({ settings, tariff });
    if (change.tariff !== undefined) this.clear('tariff-file-unread');
    for (const part of Object.keys(change))
      this.log.note('configured', `The controller has new ${part === 'tariff' ? 'prices' : part}.`);
    await this.loop.nextLook();
    return this.memory.configuration;
  }

  async startLiveIn(jobId: string, options: LiveInOptions): Promise<void> {
    if (this.tests.holder) throw new UserError('refused', 'A test or a wiring check has the heater. Wait, or stop it.');
    await this.refits.startLiveIn(jobId, options);
    await this.resume();
  }

  /** Leaves standby, and has the guard look afresh at whatever tripped it. */
  async resume({ rearm = false }: { rearm?: boolean } = {}): Promise<void> {
    await this.heaterRecord.leaveStandby();
    if (rearm) this.loop.rearm();
    await this.loop.nextLook();
  }

  setSpeed(speed: number): void {
    const clock = this.practiceClock();
    if (!clock) throw new UserError('refused', 'Only the practice tank can change its speed.');
    clock.setSpeed(speed);
  }

  nowS(): number {
    return this.options.clock.nowMs() / 1000;
  }

  private isStandby(): boolean {
    return this.heaterRecord.standby || this.leaseStop.stands;
  }

  private async stopControl(): Promise<void> {
    await this.loop.stop();
    await this.leaseStop.settled();
  }

  private practiceClock(): SteppedClock | null {
    const { heater, clock } = this.options;
    return isPracticeHeater(heater) && clock instanceof SteppedClock ? clock : null;
  }

  private situation(): Situation {
    const { holder } = this.tests;
    const situation = holder ? situationInTest(holder.status) : this.loop.situation;
    const { activity, reading, notices } = situation;
    const isLeftOff =
      activity === 'standby' && this.options.heater.info.elements.every((each) => reading?.switchedOn[each] === false);
    const { models, memory, heaterRecord, log, refits } = this;
    const stored = storageNotices({ models, memory, heaterRecord, log, refits });
    const own = [...stored, ...refits.notices(), ...this.haltWatch.notices, ...this.raised.values()];
    if (this.leaseStop.stands && !holder) {
      const reason = 'The heater is left as it was found, until a wiring check proves its switch-off timer.';
      return { ...situation, reason, notices: [...notices, ...own, notice('lease-disproved')] };
    }
    return { ...situation, notices: [...notices, ...own, ...(isLeftOff ? [notice('standby-heater-off')] : [])] };
  }

  private plan(): Day['plan'] {
    const isPlanning = ['planner', 'away', 'one-node', 'three-node'].includes(this.situation().activity);
    return planView(isPlanning ? this.memory.control.law.plan : null, this.nowS());
  }

  private drift(): ControllerStatus['drift'] {
    const { status, messages } = driftReport(this.memory.control.law.drift);
    return { status: this.models.active || status === 'drifted' ? status : 'no-model', messages };
  }

  private followTest(status: TestStatus): void {
    const timeS = this.nowS();
    if (status.reading) this.memory.record({ timeS, reading: status.reading, powerW: heatingInTest(status) });
    this.looked();
    if (this.memory.isSaveDue(timeS)) void this.memory.save(timeS);
  }

  private looked(): void {
    if (this.memory.isSaveDue(this.nowS())) void this.heaterRecord.retry();
    this.haltWatch.follow(this.situation(), this.nowS());
    const situation = this.situation();
    const isFree = situation.reading !== null && !this.tests.holder;
    this.leaseStop.follow(this.nowS(), isFree);
    if (isFree && !this.isStandby()) this.refits.tick();
    this.reportNews(situation);
    this.connections.tick();
    this.options.onLook?.(situation, this.memory.configuration.settings);
  }
}
