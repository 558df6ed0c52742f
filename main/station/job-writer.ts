import { messageOf } from '../../shared/errors.ts';
import type { Job, TestRecord } from '../../shared/job/job.ts';
import { hasEnded, phaseOf, type TestState } from '../../shared/procedure/guided/state.ts';
import type { Alarm } from '../../shared/procedure/vocabulary.ts';
import { describeAlarm, PHASE_TITLES } from '../../shared/procedure/wording.ts';
import { DISPLAY_UNITS } from '../../shared/tank/display.ts';
import { appendEvent } from '../jobs/events.ts';
import { readJob, updateJob } from '../jobs/job-store.ts';
import type { Clock } from '../system/clock.ts';
import { ClockWatch } from '../system/clock-watch.ts';
import type { Recorder } from './recorder.ts';

/** A crash costs at most this much of a step's count. The samples themselves are never lost. */
const CHECKPOINT_EVERY_S = 120;

/** Keeps `job.json` and the events up with a test, without ever making it wait or fail. */
export class JobWriter {
  /** Why the last change is not on disk. */
  problem: string | null = null;

  private readonly clockWatch: ClockWatch;
  private unsaved: Partial<Job> = {};
  private saving: Promise<void> | null = null;
  private savedAtS = 0;
  private alarmsLogged = new Set<string>();

  constructor(
    private readonly folder: string,
    private current: Job,
    private readonly recorder: Recorder,
    private readonly clock: Clock,
  ) {
    this.clockWatch = new ClockWatch(clock);
  }

  get job(): Job {
    return this.current;
  }

  /** Takes in what the user has edited since the job was opened. */
  async reload(): Promise<void> {
    const { tank, units, connection } = await readJob(this.folder);
    this.current = { ...this.current, tank, units, connection };
  }

  /** For what must be on disk before the heater is touched. Rejects where it is not. */
  async commit(change: Partial<Job>): Promise<void> {
    await this.settle();
    await updateJob(this.folder, () => ({ ...this.unsaved, ...change }));
    this.current = { ...this.current, ...change };
    this.unsaved = {};
    this.problem = null;
  }

  save(change: Partial<Job>): void {
    this.current = { ...this.current, ...change };
    this.unsaved = { ...this.unsaved, ...change };
    this.saving ??= this.writeUnsaved();
  }

  async settle(): Promise<void> {
    if (Object.keys(this.unsaved).length > 0) this.saving ??= this.writeUnsaved();
    await this.saving;
  }

  event(code: string, message: string): void {
    const nowMs = this.clock.nowMs();
    const timeS = this.recorder.recording ? this.recorder.timeS(nowMs) : undefined;
    try {
      appendEvent(this.folder, { at: new Date(nowMs).toISOString(), timeS, code, message });
    } catch {
      // The recorder raises the alarm for the same disk.
    }
  }

  /** Logs each alarm when it first appears. */
  followAlarms(alarms: Alarm[]): void {
    const keyOf = ({ code, sensor, element }: Alarm): string => `${code} ${sensor} ${element}`;
    for (const alarm of alarms) {
      if (this.alarmsLogged.has(keyOf(alarm))) continue;
      this.alarmsLogged.add(keyOf(alarm));
      const { title, text } = describeAlarm(alarm, DISPLAY_UNITS[this.current.units]);
      this.event(alarm.code, `${title}. ${text}`);
    }
    this.alarmsLogged = new Set(alarms.map(keyOf));
  }

  followTest(before: TestState | null, test: TestState): void {
    const step = this.clockWatch.step();
    if (step && before) this.event('clock-step', step);
    const lastNote = before?.notes.at(-1);
    const notes = test.notes.slice(lastNote ? test.notes.lastIndexOf(lastNote) + 1 : 0);
    for (const { code, message } of notes) this.event(code, message);
    const newMode = before?.mode !== test.mode;
    const newPhase = before?.phases.length !== test.phases.length;
    if (newMode) this.event(`test-${test.mode}`, `The ${test.plan} test is ${test.mode}.`);
    if (newPhase) this.event(phaseOf(test), `Step: ${PHASE_TITLES[phaseOf(test)]}.`);
    // A fast simulator is saved no more than once a real second.
    const everyS = Math.max(CHECKPOINT_EVERY_S, this.clock.speed);
    const isNews = newMode || newPhase || notes.length > 0 || before?.restGoalS !== test.restGoalS;
    if (isNews || this.problem !== null || test.timeS - this.savedAtS >= everyS) this.checkpoint(test);
  }

  checkpoint(test: TestState): void {
    const record = this.current.test;
    if (!record) return;
    this.savedAtS = test.timeS;
    const endedAt = hasEnded(test) ? (record.endedAt ?? new Date(this.clock.nowMs()).toISOString()) : null;
    this.save({ test: { ...record, ...progressOf(test), endedAt }, recording: this.recorder.recording });
  }

  private async writeUnsaved(): Promise<void> {
    do {
      const change = this.unsaved;
      this.unsaved = {};
      this.problem = await updateJob(this.folder, () => change).then(() => null, messageOf);
      if (this.problem !== null) this.unsaved = { ...change, ...this.unsaved };
    } while (this.problem === null && Object.keys(this.unsaved).length > 0);
    this.saving = null;
  }
}

export function progressOf(test: TestState): Pick<TestRecord, 'outcome' | 'phases' | 'checkpoint'> {
  const { mode, phases } = test;
  return { outcome: mode === 'finished' || mode === 'stopped' ? mode : 'unfinished', phases, checkpoint: test };
}
