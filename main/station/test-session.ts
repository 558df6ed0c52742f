import { messageOf, UserError } from '../../shared/errors.ts';
import type { Heater, Reading } from '../../shared/heater/heater.ts';
import { notice } from '../../shared/notices/notice.ts';
import { requireChecklist } from '../../shared/procedure/checklist.ts';
import {
  commandTest,
  ridesOutAlarms,
  stepTest,
  takeRefit,
  wantedPowers,
} from '../../shared/procedure/guided/guided-test.ts';
import { sampleFromGuard } from '../../shared/procedure/guided/sample.ts';
import {
  hasEnded,
  pauseTest,
  phaseOf,
  startTest,
  type TestState,
  withNote,
} from '../../shared/procedure/guided/state.ts';
import { isRelayStuck } from '../../shared/procedure/hand-back.ts';
import { planObstacle, type Rig } from '../../shared/procedure/plans.ts';
import type { StartOptions, TestCommand } from '../../shared/procedure/test-runner.ts';
import type { Alarm } from '../../shared/procedure/vocabulary.ts';
import { ALL_OFF, standingAlarms } from '../../shared/safety/guard.ts';
import type { Clock } from '../system/clock.ts';
import type { HeldHeater } from './held-heater.ts';
import { type JobWriter, progressOf } from './job-writer.ts';
import type { Recorder } from './recorder.ts';
import type { Refitter } from './refitter.ts';

/** A paused test gives the household its hot water back by itself, and can still be resumed afterwards. */
const PAUSE_HOLDS_S = 1800;
/** Just long enough to resume before the thermostats disturb the tank. */
const REOPENED_HOLDS_S = 120;

export interface SessionParts {
  heater: Heater;
  clock: Clock;
  jobWriter: JobWriter;
  recorder: Recorder;
  held: HeldHeater;
  refitter: Refitter;
}

/** One job's test against one heater. The Station calls one method at a time. */
export class TestSession {
  test: TestState | null;
  reading: Reading | null = null;

  /** What is wrong with the heater while it is in its own hands. */
  private idleAlarms: Alarm[] = [];

  constructor(private readonly parts: SessionParts) {
    this.test = parts.jobWriter.job.test?.checkpoint ?? null;
  }

  get rig(): Rig {
    return { tank: this.parts.jobWriter.job.tank, heater: this.parts.heater.info };
  }

  get isUnderWay(): boolean {
    return this.test !== null && !hasEnded(this.test);
  }

  get alarms(): Alarm[] {
    const { held, recorder, jobWriter } = this.parts;
    const detail = recorder.problem ?? jobWriter.problem;
    return [
      ...(held.guarded ? standingAlarms(held.guarded.state) : this.idleAlarms),
      ...(detail === null ? [] : [{ code: 'cannot-record', detail } as const]),
      ...(held.problem ? [held.problem] : []),
    ];
  }

  /** Picks up what an earlier run left: a test that was cut off, or a heater that was never handed back. */
  reopen(resumesRest: boolean): void {
    const { held, jobWriter, recorder, clock } = this.parts;
    const { test } = this;
    const isHeld = jobWriter.job.takenOver !== null;
    if (isHeld) held.hold();
    if (test && !hasEnded(test) && recorder.fitsHeater) {
      recorder.begin(this.rig, clock.nowMs());
      const now = { ...test, timeS: this.nowS(), trail: [] };
      const cutOff = withNote(now, notice('gap'));
      const goesOn = resumesRest && isHeld && phaseOf(test) === 'rest';
      if (test.mode === 'running') this.become(goesOn ? cutOff : pauseTest(cutOff, [{ code: 'interrupted' }]));
      if (this.test?.mode === 'running') return;
      if (isHeld) held.handBackWithin(REOPENED_HOLDS_S);
      return;
    }
    if (test && !hasEnded(test)) this.become(commandTest(this.rig, test, 'stop', test.timeS));
    if (isHeld) held.handBackWithin(0);
  }

  async start(options: StartOptions): Promise<void> {
    const { held, jobWriter, recorder, clock } = this.parts;
    await jobWriter.reload();
    const obstacle = planObstacle(options.plan, this.rig);
    if (obstacle) throw new UserError('refused', `The ${options.plan} plan cannot run here. ${obstacle}`);
    requireChecklist(options.plan, this.rig, options.confirmed);
    recorder.begin(this.rig, clock.nowMs());
    recorder.markGap(2);
    await held.takeOver();
    const test = startTest(options, this.nowS());
    const startedAt = new Date(clock.nowMs()).toISOString();
    const record = { ...options, startedAt, endedAt: null, ...progressOf(test) };
    await jobWriter.commit({ test: record, recording: recorder.recording }).catch((error: unknown) => {
      held.handBackWithin(0);
      throw error;
    });
    this.test = null;
    this.become(test);
  }

  async command(command: TestCommand): Promise<void> {
    const { held, jobWriter } = this.parts;
    if (command === 'switched') return held.noteSwitched();
    if (command === 'dismiss') return this.dismissPastFaults();
    if (command === 'hand-back') {
      held.handBackWithin(0);
      if (this.rig.heater.switching === 'manual') await this.handBack();
      return;
    }
    if (!this.test || hasEnded(this.test)) return;
    if (this.test.mode === 'paused' && command !== 'stop' && command !== 'finish') {
      await jobWriter.reload();
      const obstacle = planObstacle(this.test.plan, this.rig);
      if (obstacle) throw new UserError('refused', `This test cannot go on. ${obstacle}`);
      await held.takeOver();
    }
    this.become(commandTest(this.rig, this.test, command, this.nowS()));
  }

  /** Leaves a running test where it can be resumed. */
  suspend(detail: string): void {
    const { test } = this;
    if (test?.mode === 'running') this.become(pauseTest(test, [{ code: 'interrupted', detail }]));
    if (this.parts.held.guarded) this.parts.held.handBackWithin(0);
  }

  /** One look at a heater that is held: the guard, the procedure, the switches, the record. */
  async tick(): Promise<void> {
    const { held, recorder, jobWriter, refitter } = this.parts;
    const { guarded } = held;
    if (!guarded) return;
    const before = this.test;
    if (before?.mode !== 'running' || ridesOutAlarms(this.rig, before)) guarded.rearm();
    const reading = await guarded.observe();
    this.reading = reading;
    if (before && !hasEnded(before)) {
      const timeS = this.nowS();
      recorder.record(timeS, reading, guarded.config, guarded.state, before);
      const sample = sampleFromGuard(guarded.config, guarded.state, timeS);
      const unrecorded = this.alarms.filter(({ code }) => code === 'cannot-record');
      const stepped = stepTest(this.rig, before, { ...sample, alarms: [...sample.alarms, ...unrecorded] });
      const outcome = refitter.poll(stepped, jobWriter.job);
      this.become(outcome ? takeRefit(stepped, outcome.refit, outcome.moreRestS) : stepped);
    }
    await guarded.drive(this.test ? wantedPowers(this.rig, this.test) : ALL_OFF);
    if (held.isHandBackDue()) await this.handBack();
    jobWriter.followAlarms([...(this.test?.alarms ?? []), ...this.alarms]);
  }

  /** One look at a heater that is in its own hands. */
  async glance(): Promise<void> {
    let alarms: Alarm[] = [];
    const reading = await this.parts.heater.read().catch((error: unknown) => {
      alarms = [{ code: 'link-lost', detail: messageOf(error) }];
      return null;
    });
    if (this.parts.held.guarded) return;
    this.reading = reading;
    this.idleAlarms = alarms;
  }

  async handBack(patienceS = 0): Promise<void> {
    const { held, recorder } = this.parts;
    const unconfirmed = this.alarms.filter(({ code }) => code === 'off-unconfirmed' || code === 'power-when-off');
    await held.handBack(patienceS);
    if (held.guarded) return;
    if (this.isUnderWay) recorder.markGap(2);
    // A relay that would not open is still worth knowing of afterwards.
    if (this.test && this.reading) this.test = { ...this.test, alarms: [...this.test.alarms, ...unconfirmed] };
    await this.glance();
  }

  /** The job's events keep them. */
  private async dismissPastFaults(): Promise<void> {
    const { held, jobWriter } = this.parts;
    if (held.guarded) return;
    const { handBack } = jobWriter.job;
    if (handBack && isRelayStuck(handBack.outcome)) jobWriter.save({ handBack: undefined });
    if (this.test) {
      this.test = { ...this.test, alarms: [] };
      jobWriter.checkpoint(this.test);
    }
    jobWriter.event('dismissed', 'The alarms of the last test were dismissed.');
    await jobWriter.settle();
  }

  private become(test: TestState): void {
    const { held, jobWriter, refitter } = this.parts;
    const before = this.test;
    this.test = test;
    jobWriter.followTest(before, test);
    if (test.mode === 'running') return;
    refitter.cancel();
    if (held.guarded) held.handBackWithin(hasEnded(test) ? 0 : PAUSE_HOLDS_S);
  }

  private nowS(): number {
    return this.parts.recorder.timeS(this.parts.clock.nowMs());
  }
}
