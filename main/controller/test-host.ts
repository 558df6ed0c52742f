import { rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { RemoteTestRecord } from '../../shared/api/controller-views.ts';
import { messageOf, UserError } from '../../shared/errors.ts';
import type { Heater, HeaterSnapshot } from '../../shared/heater/heater.ts';
import type { JobListing } from '../../shared/job/job.ts';
import { notice } from '../../shared/notices/notice.ts';
import type { TestCommand, TestStatus } from '../../shared/procedure/test-runner.ts';
import type { TankSpec } from '../../shared/tank/tank-spec.ts';
import { readEvents } from '../jobs/events.ts';
import { createJob, isJobFolder, JOB_FILE, listJobs, updateJob } from '../jobs/job-store.ts';
import { Station } from '../station/station.ts';
import type { Clock } from '../system/clock.ts';
import { oneAtATime } from '../system/one-at-a-time.ts';
import type { RunTask } from '../workers/tasks.ts';

const TESTS_KEPT = 10;

export interface TestHostParts {
  dataFolder: string;
  heater: Heater;
  tank: TankSpec;
  clock: Clock;
  runTask?: RunTask;
  /** Whether everyday control takes the heater from a test that ends in this state. */
  controlFollows(status: TestStatus): boolean;
  /** Resolves once everyday control has stopped, with the elements off. */
  borrowHeater(): Promise<void>;
  returnHeater(last: TestStatus): void;
  onStatus(status: TestStatus): void;
}

interface LostTest {
  /** How it found the heater; null where that is lost too. */
  snapshot: HeaterSnapshot | null;
  cause: string;
}

const testsFolder = (dataFolder: string): string => join(dataFolder, 'tests');

/** The job that never handed the heater back, or else one too damaged to say. */
export async function findCutOffTest(dataFolder: string): Promise<JobListing | undefined> {
  const listings = await listJobs(testsFolder(dataFolder)).catch(() => []);
  return listings.find(({ folder, job }) => (job ? job.takenOver : isJobFolder(folder)));
}

async function setAside({ folder, job }: JobListing): Promise<void> {
  if (job) {
    await updateJob(folder, () => ({ takenOver: null }));
    return;
  }
  await rename(join(folder, JOB_FILE), join(folder, `${JOB_FILE}.damaged`));
  // Its samples are kept, and must not mix with the same job's next test.
  await rename(folder, `${folder}.damaged`);
}

/** Runs guided tests on the controller, each in a job named by the id of the app's job, with the app's own Station. */
export class TestHost {
  private open: { jobId: string; station: Station } | null = null;
  private latest: TestStatus | null = null;
  /** Calls that may have taken the heater, and have not seen it released. */
  private borrowers = 0;
  private closed = false;
  private readonly inTurn = oneAtATime();
  private readonly root: string;

  constructor(private readonly parts: TestHostParts) {
    this.root = testsFolder(parts.dataFolder);
  }

  /** The test that has the heater. */
  get holder(): { jobId: string; status: TestStatus } | null {
    return this.borrowers > 0 && this.open && this.latest ? { jobId: this.open.jobId, status: this.latest } : null;
  }

  /**
   * After a power cut. The Station carries a rest on, and pauses any other step. Gives the test that had the heater,
   * or may have had it, where that cannot be opened.
   */
  async resume(): Promise<LostTest | null> {
    const cutOff = await findCutOffTest(this.parts.dataFolder);
    if (!cutOff) return null;
    try {
      await this.withHeater(basename(cutOff.folder), async () => undefined);
      return null;
    } catch (error) {
      // The heater passes to everyday control, so no later start must take this test for its holder.
      await setAside(cutOff).catch(() => undefined);
      return { snapshot: cutOff.job?.takenOver?.snapshot ?? null, cause: messageOf(error) };
    }
  }

  station(jobId: string): Promise<Station> {
    return this.inTurn(() => this.select(jobId));
  }

  /** For work that may take the heater. Everyday control waits until the Station has released it. */
  async withHeater<Result>(jobId: string, work: (station: Station) => Promise<Result>): Promise<Result> {
    const station = await this.inTurn(async () => {
      const selected = await this.select(jobId);
      this.borrowers++;
      await this.parts.borrowHeater();
      return selected;
    });
    try {
      return await work(station);
    } finally {
      void this.returnWhenReleased(station);
    }
  }

  /** A Station that leaves the switches open warns of no hot water, which is untrue where control follows. */
  async status(jobId: string): Promise<TestStatus> {
    const status = await (await this.station(jobId)).status();
    const { heaterNow } = status;
    if (!this.parts.controlFollows(status) || heaterNow === null || heaterNow.code === 'relay-stuck') return status;
    return { ...status, handBackNotice: null, heaterNow: notice('heater-under-control') };
  }

  async command(jobId: string, command: TestCommand): Promise<TestStatus> {
    if (command === 'stop' || command === 'dismiss') await (await this.station(jobId)).command(command);
    else await this.withHeater(jobId, (station) => station.command(command));
    return this.status(jobId);
  }

  async record(jobId: string): Promise<RemoteTestRecord> {
    const status = await this.status(jobId);
    const folder = join(this.root, jobId);
    const { recording, test, heater, simulated, checks, setup } = await (await this.station(jobId)).job();
    const controlFollows = this.parts.controlFollows(status);
    const events = (await readEvents(folder)).filter(({ code }) => !(controlFollows && code === 'handed-back'));
    return { recording, test, heater, simulated, checks, setup, events };
  }

  close(): Promise<void> {
    this.closed = true;
    return this.inTurn(async () => this.open?.station.close());
  }

  private async returnWhenReleased(station: Station): Promise<void> {
    await station.released().catch(() => undefined);
    this.borrowers--;
    if (this.borrowers === 0 && !this.closed && this.latest) this.parts.returnHeater(this.latest);
  }

  private async select(jobId: string): Promise<Station> {
    if (this.closed) throw new UserError('unreachable', 'The controller is stopping. Try again once it is back.');
    if (this.open?.jobId === jobId) return this.open.station;
    if (this.borrowers > 0) {
      throw new UserError('refused', "Another job's test has the heater. Wait, or stop it on the Controller screen.");
    }
    await this.open?.station.close();
    this.open = null;
    const { heater, clock, runTask, onStatus } = this.parts;
    const onChange = (status: TestStatus): void => {
      this.latest = status;
      if (this.borrowers > 0 && status.state !== 'ready') onStatus(status);
    };
    const folder = await this.prepare(jobId);
    const station = await Station.open({ folder, heater, clock, runTask, unattended: true, onChange });
    this.latest = await station.status();
    this.open = { jobId, station };
    return station;
  }

  /** The limits are always those of the controller's own profile, whatever the app's job says. */
  private async prepare(jobId: string): Promise<string> {
    const { tank } = this.parts;
    const folder = join(this.root, jobId);
    if (isJobFolder(folder)) {
      await updateJob(folder, () => ({ tank }));
    } else {
      await this.makeRoom();
      await createJob(folder, { name: jobId, tank });
    }
    return folder;
  }

  /** A job that only looked must not push a recorded test out. */
  private async makeRoom(): Promise<void> {
    const listings = await listJobs(this.root);
    const recorded = listings.filter(({ job }) => !job || job.recording || job.takenOver);
    const dropped = [...listings.filter((listing) => !recorded.includes(listing)), ...recorded.slice(TESTS_KEPT)];
    for (const { folder } of dropped) await rm(folder, { recursive: true, force: true });
  }
}
