import { UserError } from '../../../shared/errors.ts';
import type { SampleTable } from '../../../shared/job/samples.ts';
import type {
  CheckOptions,
  StartOptions,
  TestCommand,
  TestRunner,
  TestStatus,
} from '../../../shared/procedure/test-runner.ts';
import type { WiringCheck } from '../../../shared/procedure/vocabulary.ts';
import { adoptHeater } from '../../jobs/job-heater.ts';
import { readJob, updateJob } from '../../jobs/job-store.ts';
import type { ControllerClient } from './client.ts';
import { fetchTest, requireSameRecording } from './fetch-test.ts';

/** A job's guided test on a controller. Whenever the test is seen to have moved on a step, its log is fetched. */
export class RemoteRunner implements TestRunner {
  private fetchedAt: string | null = null;

  private constructor(
    private readonly client: ControllerClient,
    private readonly folder: string,
    private readonly query: { job: string },
  ) {}

  static async open(client: ControllerClient, folder: string): Promise<RemoteRunner> {
    return new RemoteRunner(client, folder, { job: (await readJob(folder)).id });
  }

  async status(): Promise<TestStatus> {
    const status = await this.client.call('testStatus', { query: this.query });
    const { state, phase, heaterLeftOff, check } = status;
    const step = JSON.stringify([state, phase, heaterLeftOff, check?.at]);
    if (step === this.fetchedAt || (state === 'ready' && !check)) return status;
    try {
      await this.fetch();
      this.fetchedAt = step;
      return status;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      // A full disk here must not hide a running test, or its Stop button.
      return { ...status, notes: [...status.notes, `The log is still on the controller only. ${error.message}`] };
    }
  }

  samples(fromRow: number): Promise<SampleTable> {
    return this.client.call('testSamples', { query: { ...this.query, fromRow } });
  }

  async checkWiring(body: CheckOptions): Promise<WiringCheck> {
    await this.adopt();
    const check = await this.client.call('checkWiring', { query: this.query, body });
    await this.status();
    return check;
  }

  async start(body: StartOptions): Promise<TestStatus> {
    const { client, query } = this;
    requireSameRecording(await readJob(this.folder), await client.call('testRecord', { query }));
    await this.adopt();
    await client.call('startTest', { query, body });
    return this.status();
  }

  async command(command: TestCommand): Promise<TestStatus> {
    await this.client.call('commandTest', { query: this.query, body: { command } });
    return this.status();
  }

  /** Copies what has been recorded so far into the job, and gives its row count. */
  fetch(): Promise<number> {
    return fetchTest(this.client, this.folder);
  }

  /** The job names its heater before anything starts, so that it asks for its test even if the app is quit at once. */
  private async adopt(): Promise<void> {
    const { heater } = await this.client.call('status', {});
    await adoptHeater(this.folder, heater);
    const { id, name, simulated } = heater;
    await updateJob(this.folder, (job) => ({ heater: { id, name }, simulated: job.simulated || simulated }));
  }
}
