import type { SessionView } from '../../../shared/api/desktop/session.ts';
import { messageOf } from '../../../shared/errors.ts';
import type { Job, JobConnection } from '../../../shared/job/job.ts';
import type { TestRunner, TestStatus } from '../../../shared/procedure/test-runner.ts';
import type { PracticeHeater } from '../../heaters/practice-heater.ts';
import type { SteppedClock } from '../../system/clock.ts';
import { Attention } from './attention.ts';

/** A way to run tests: a station in this process, or a controller's. */
export interface Bench {
  runner: TestRunner;
  practice?: { heater: PracticeHeater; clock: SteppedClock };
  collect?(): Promise<void>;
  close(): Promise<void>;
}

export const FIRST_PRACTICE_SPEED = 60;

const POLL_MS: Record<JobConnection['kind'], number> = { practice: 200, profile: 200, controller: 1000 };

/** Watches a bench from the main process, so that alarms and the end of a step get through with no window drawn. */
export class Session {
  private problem: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  private closed = false;
  private readonly attention: Attention;

  constructor(
    readonly folder: string,
    /** Replaced when the user renames the job or switches its units in mid-test. */
    public job: Job,
    readonly kind: JobConnection['kind'],
    readonly bench: Bench,
    private status: TestStatus,
  ) {
    this.attention = new Attention(kind !== 'controller');
    void this.watch();
  }

  get view(): SessionView {
    const { folder, kind, status, problem } = this;
    return { folder, jobName: this.job.name, kind, status, problem, speed: this.bench.practice?.clock.speed };
  }

  /** Whether leaving would cut a test short, or leave the household without hot water. A controller carries on alone. */
  get holdsHeater(): boolean {
    const { state, heaterLeftOff } = this.status;
    return this.kind !== 'controller' && (heaterLeftOff || state === 'running' || state === 'checking');
  }

  /** A heater that has stopped answering may be let go, so that its address or password can be corrected. */
  get canBeLeft(): boolean {
    const { state, reading } = this.status;
    return !this.holdsHeater || (reading === null && state !== 'running' && state !== 'checking');
  }

  async refresh(): Promise<SessionView> {
    try {
      this.status = await this.bench.runner.status();
      this.problem = undefined;
      if (!this.closed) this.attention.follow(this.status, this.job);
    } catch (error) {
      this.problem = messageOf(error);
    }
    return this.view;
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    try {
      await this.bench.close();
      if (this.kind !== 'controller') await this.refresh();
    } finally {
      this.attention.release();
    }
  }

  private async watch(): Promise<void> {
    await this.refresh();
    if (!this.closed) this.timer = setTimeout(() => void this.watch(), POLL_MS[this.kind]);
  }
}
