import type { Job } from '../../shared/job/job.ts';
import { recordedLogs } from '../../shared/job/recorded-logs.ts';
import { coversLog } from '../../shared/log/log.ts';
import { nextRefitAtRestS } from '../../shared/procedure/guided/guided-test.ts';
import { phaseOf, type TestState } from '../../shared/procedure/guided/state.ts';
import type { RefitOutcome } from '../../shared/procedure/refit.ts';
import type { RunTask } from '../workers/tasks.ts';
import type { Recorder } from './recorder.ts';

const RETRY_AFTER_REST_S = 1800;

/** Refits the test during its rest, one fit at a time and beside the sampling. */
export class Refitter {
  /** The fit under way. It never rejects. */
  running: Promise<void> | null = null;

  private outcome: RefitOutcome | null = null;
  private notBeforeRestS = 0;
  private abort = new AbortController();

  constructor(
    private readonly runTask: RunTask | undefined,
    private readonly recorder: Recorder,
  ) {}

  /** Gives a result that has arrived, once; otherwise starts a fit if one is due. */
  poll(test: TestState, job: Job): RefitOutcome | null {
    const { outcome, runTask } = this;
    const { recording } = this.recorder;
    this.outcome = null;
    if (outcome || this.running || !runTask || !recording) return outcome;
    const restS = test.step.quietS;
    const isResting = test.mode === 'running' && phaseOf(test) === 'rest';
    if (!isResting || restS < Math.max(nextRefitAtRestS(test), this.notBeforeRestS)) return null;

    const logs = recordedLogs(this.recorder.table(0, Number.POSITIVE_INFINITY), { ...job, recording }).filter(
      (log) => !job.exclusions.some((span) => span.logName === log.name && coversLog(span, log)),
    );
    const { signal } = this.abort;
    // A refit only advises. If it fails, the rest goes on for its planned time.
    this.running = runTask('refitTest', { logs, tank: job.tank, accuracy: test.accuracy, restS }, { signal })
      .catch(() => null)
      .then((result) => {
        if (signal.aborted) return;
        this.outcome = result;
        this.notBeforeRestS = result ? 0 : restS + RETRY_AFTER_REST_S;
        this.running = null;
      });
    return null;
  }

  cancel(): void {
    this.abort.abort();
    this.abort = new AbortController();
    this.running = null;
    this.outcome = null;
    this.notBeforeRestS = 0;
  }
}
