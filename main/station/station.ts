import { messageOf, UserError } from '../../shared/errors.ts';
import { METER_LATE_BY_S } from '../../shared/estimate/switch-response.ts';
import type { Heater } from '../../shared/heater/heater.ts';
import { withLeaseFinding } from '../../shared/heater/profile.ts';
import type { Job } from '../../shared/job/job.ts';
import type { SampleTable } from '../../shared/job/samples.ts';
import { setupOf } from '../../shared/procedure/checked-setup.ts';
import { requireChecklist } from '../../shared/procedure/checklist.ts';
import { describeSituation } from '../../shared/procedure/status.ts';
import type {
  CheckOptions,
  StartOptions,
  TestCommand,
  TestRunner,
  TestStatus,
} from '../../shared/procedure/test-runner.ts';
import type { WiringCheck } from '../../shared/procedure/vocabulary.ts';
import { COMMAND_LABELS } from '../../shared/procedure/wording.ts';
import { ALL_OFF } from '../../shared/safety/guard.ts';
import { DISPLAY_UNITS } from '../../shared/tank/display.ts';
import { PRACTICE_HEATER_ID } from '../heaters/practice-heater.ts';
import { adoptHeater } from '../jobs/job-heater.ts';
import { readJob, updateJob } from '../jobs/job-store.ts';
import { type Lock, lockJob } from '../jobs/locks.ts';
import { readSamples } from '../jobs/samples-file.ts';
import type { Clock } from '../system/clock.ts';
import { oneAtATime } from '../system/one-at-a-time.ts';
import type { RunTask } from '../workers/tasks.ts';
import { requireHonestClock } from './heater-port.ts';
import { HeldHeater } from './held-heater.ts';
import { JobWriter } from './job-writer.ts';
import { Recorder } from './recorder.ts';
import { Refitter } from './refitter.ts';
import { restoreHeater } from './restore-heater.ts';
import { runWiringCheck } from './run-wiring-check.ts';
import { type SessionParts, TestSession } from './test-session.ts';

const MOST_CHECKS_KEPT = 20;

export interface StationOptions {
  folder: string;
  /** Open already, and left open. Whoever opened it holds its lock. */
  heater: Heater;
  clock: Clock;
  /** Runs the refits during the rest. Without it the rest lasts its planned time. */
  runTask?: RunTask;
  /** With nobody to ask, a rest that was cut off goes on by itself. Heating never does. */
  unattended?: boolean;
  onChange?(status: TestStatus): void;
}

/** A damaged log keeps a job from opening, but must not keep its heater off. */
async function readSamplesOrHandBack(
  { takenOver, tank }: Job,
  { folder, heater, clock }: Pick<StationOptions, 'folder' | 'heater' | 'clock'>,
): Promise<SampleTable> {
  try {
    return await readSamples(folder);
  } catch (error) {
    if (takenOver && heater.info.switching !== 'manual') {
      const { snapshot } = takenOver;
      const outcome = await restoreHeater({ heater, snapshot, tank, clock });
      await updateJob(folder, () => ({ takenOver: null, handBack: { outcome, switchedOn: snapshot.switchedOn } }));
    }
    throw error;
  }
}

/** Runs wiring checks and guided tests against a heater, and records them in a job. */
export class Station implements TestRunner {
  private readonly session: TestSession;
  private readonly inTurn = oneAtATime();
  private loop: Promise<void> | null = null;
  private nap = new AbortController();
  private check: AbortController | null = null;
  private starting = false;
  private glancing: Promise<void> | null = null;
  private closing: Promise<void> | null = null;

  private constructor(
    private readonly parts: SessionParts,
    private readonly lock: Lock,
    private readonly onChange: StationOptions['onChange'],
  ) {
    this.session = new TestSession(parts);
  }

  static async open({
    folder,
    heater,
    clock,
    runTask,
    unattended = false,
    onChange,
  }: StationOptions): Promise<Station> {
    requireHonestClock(heater, clock);
    await readJob(folder);
    const lock = lockJob(folder);
    try {
      // Only what is read under the lock is the last word of whoever held it before.
      const job = await adoptHeater(folder, heater.info);
      const recorder = new Recorder(
        folder,
        await readSamplesOrHandBack(job, { folder, heater, clock }),
        job.recording,
        heater.info,
      );
      const jobWriter = new JobWriter(folder, job, recorder, clock);
      const [held, refitter] = [
        new HeldHeater(heater, clock, jobWriter, heater.info.id === PRACTICE_HEATER_ID),
        new Refitter(runTask, recorder),
      ];
      const station = new Station({ heater, clock, jobWriter, recorder, held, refitter }, lock, onChange);
      if (job.checks.length > 0) jobWriter.save({ setup: setupOf(station.session.rig) });
      station.session.reopen(unattended);
      await station.act(async () => (held.guarded ? undefined : station.session.glance()));
      return station;
    } catch (error) {
      lock.release();
      throw error;
    }
  }

  async status(): Promise<TestStatus> {
    // A heater that does not answer takes seconds to say so, which is why the next call gets this reading.
    if (!this.parts.held.guarded && !this.closing) {
      // No tick follows a test's end, so this is what finds that a full disk has room again.
      this.parts.recorder.flush();
      void this.parts.jobWriter.settle();
      this.glancing ??= Promise.allSettled([this.session.glance(), this.parts.jobWriter.reload()]).then(() => {
        this.glancing = null;
      });
    }
    return this.describe();
  }

  async samples(fromRow: number): Promise<SampleTable> {
    return this.parts.recorder.table(fromRow);
  }

  /** As it stands, whether or not the disk has taken it. */
  async job(): Promise<Job> {
    await this.parts.jobWriter.settle();
    return this.parts.jobWriter.job;
  }

  async checkWiring({ confirmed }: CheckOptions): Promise<WiringCheck> {
    const { held, jobWriter, clock } = this.parts;
    this.requireIdle();
    const check = new AbortController();
    this.check = check;
    const onReading = (reading: TestStatus['reading']): void => {
      this.session.reading = reading;
      this.onChange?.(this.describe());
    };
    return this.act(async () => {
      try {
        await jobWriter.reload();
        requireChecklist('wiring-check', this.session.rig, confirmed);
        const guarded = await held.takeOver();
        const units = DISPLAY_UNITS[jobWriter.job.units];
        const setup = setupOf(this.session.rig);
        const found = await runWiringCheck({ guarded, clock, units, signal: check.signal, onReading });
        const result = { ...found, setup };
        jobWriter.save({ setup, checks: [...jobWriter.job.checks.slice(1 - MOST_CHECKS_KEPT), result] });
        if (result.leasesHold !== undefined) await this.noteLeases(result.leasesHold);
        jobWriter.event('wiring-check', `The wiring check ${result.passed ? 'passed' : 'failed'}.`);
        return result;
      } finally {
        if (held.guarded) {
          held.handBackWithin(0);
          await this.session.handBack();
        }
        this.check = null;
      }
    });
  }

  async start(options: StartOptions): Promise<TestStatus> {
    this.requireIdle();
    this.starting = true;
    await this.act(() => this.session.start(options)).finally(() => {
      this.starting = false;
    });
    return this.describe();
  }

  async command(command: TestCommand): Promise<TestStatus> {
    this.requireOpen();
    if (command === 'stop') this.check?.abort();
    await this.act(async () => {
      if (command !== 'stop' && command !== 'dismiss' && !this.describe().choices.includes(command)) {
        throw new UserError('refused', `"${COMMAND_LABELS[command]}" is not possible now.`);
      }
      await this.session.command(command);
      // Stopping does not wait for a reading.
      if (this.session.test?.mode !== 'running') await this.parts.held.guarded?.drive(ALL_OFF);
    });
    return this.describe();
  }

  /** Resolves once the heater is in its own hands again, or the station is closed. */
  async released(): Promise<void> {
    await this.inTurn(async () => undefined);
    while (this.loop) await this.loop;
  }

  /**
   * Switches off, hands the heater back and leaves an unfinished test resumable. With `keepHeater`, for a service
   * that is about to restart, a resting heater stays off.
   */
  close({ keepHeater = false }: { keepHeater?: boolean } = {}): Promise<void> {
    this.check?.abort();
    this.closing ??= this.inTurn(() => this.shutDown(keepHeater));
    return this.closing;
  }

  private async shutDown(keepHeater: boolean): Promise<void> {
    const { held, jobWriter, recorder, refitter, heater } = this.parts;
    const { session } = this;
    this.nap.abort();
    refitter.cancel();
    try {
      if (!(keepHeater && this.describe().phase === 'rest')) {
        session.suspend('TankFit was closed.');
        await held.guarded?.drive(ALL_OFF);
        if (held.guarded && heater.info.switching !== 'manual') await session.handBack(METER_LATE_BY_S);
      }
      if (session.test) jobWriter.checkpoint(session.test);
      await Promise.all([recorder.close(), jobWriter.settle(), this.glancing]);
    } finally {
      this.lock.release();
    }
  }

  /** The job's profile keeps the finding for the next connection. */
  private async noteLeases(theyHold: boolean): Promise<void> {
    const { heater, jobWriter } = this.parts;
    const before = heater.info.switching;
    heater.noteLeases?.(theyHold);
    if (heater.info.switching === before) return;
    await jobWriter.reload();
    const { connection } = jobWriter.job;
    if (connection?.kind !== 'profile') return;
    jobWriter.save({ connection: { ...connection, profile: withLeaseFinding(connection.profile, theyHold) } });
  }

  private describe(): TestStatus {
    const { held, recorder, jobWriter } = this.parts;
    const { rig, test, reading, alarms } = this.session;
    const { guarded, handBackInS } = held;
    const guarding = guarded && { config: guarded.config, guard: guarded.state, handBackInS };
    const [checking, rows, check] = [this.check !== null, recorder.rowCount, jobWriter.job.checks.at(-1) ?? null];
    return describeSituation({
      rig,
      test,
      checking,
      held: guarding,
      reading,
      alarms,
      rows,
      unsaved: recorder.unsaved,
      check,
      handBack: jobWriter.job.handBack ?? null,
      isOffExpected: held.isOffExpected,
    });
  }

  private requireOpen(): void {
    if (this.closing) throw new UserError('refused', 'The connection to the heater is closed. Connect again.');
  }

  private requireIdle(): void {
    this.requireOpen();
    if (this.check) throw new UserError('refused', 'The wiring check is running. Wait for it, or stop it.');
    if (this.starting || this.session.isUnderWay)
      throw new UserError('refused', 'A test is under way. Finish or stop it first.');
  }

  /** Does something between two ticks, then looks at the heater at once and goes on looking while it is held. */
  private act<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.inTurn(async () => {
      try {
        return await work();
      } finally {
        this.nap.abort();
        if (this.parts.held.guarded) this.loop ??= this.run();
        else this.onChange?.(this.describe());
      }
    });
  }

  private async run(): Promise<void> {
    const { held, refitter, clock } = this.parts;
    do {
      await this.inTurn(async () => {
        if (this.nap.signal.aborted) this.nap = new AbortController();
        if (this.closing) return;
        try {
          await this.session.tick();
          this.onChange?.(this.describe());
        } catch (error) {
          // Whatever went wrong, the heat stops and the loop lives on to hand the heater back.
          await held.guarded?.drive(ALL_OFF);
          this.session.suspend(`An unexpected fault: ${messageOf(error)}`);
        }
      });
      // Time that costs nothing waits for a refit, since a whole rest would otherwise pass during one.
      if (clock.speed === Number.POSITIVE_INFINITY) await refitter.running;
      if (held.guarded && !this.closing) await clock.sleep(held.guarded.nextLookInS * 1000, this.nap.signal);
    } while (held.guarded && !this.closing);
    this.loop = null;
  }
}
