import type { RemoteTestRecord } from '../../../shared/api/controller-views.ts';
import { UserError } from '../../../shared/errors.ts';
import type { Job, JobEvent } from '../../../shared/job/job.ts';
import { MOST_ROWS_A_CALL } from '../../../shared/procedure/test-runner.ts';
import { appendEvent, readEvents } from '../../jobs/events.ts';
import { readJob, updateJob } from '../../jobs/job-store.ts';
import { lockJob } from '../../jobs/locks.ts';
import { readSamples, SampleWriter } from '../../jobs/samples-file.ts';
import { oneAtATime } from '../../system/one-at-a-time.ts';
import type { ControllerClient } from './client.ts';

/** A job has one `samples.csv`, which is never rewritten, so it can follow only the recording that began it. */
export function requireSameRecording({ recording }: Job, remote: RemoteTestRecord): void {
  if (!recording || recording.originEpochMs === remote.recording?.originEpochMs) return;
  throw new UserError(
    'refused',
    'This job already holds a test that this controller does not have. Start a new job for a test on the controller.',
  );
}

async function appendSamples(
  client: ControllerClient,
  folder: string,
  jobId: string,
  simulated: boolean,
): Promise<number> {
  let fromRow = (await readSamples(folder)).rows.length;
  for (;;) {
    const { columns, rows } = await client.call('testSamples', { query: { job: jobId, fromRow } });
    if (rows.length === 0) return fromRow;
    const writer = new SampleWriter(folder, columns, simulated);
    try {
      for (const row of rows) writer.append(row);
    } finally {
      await writer.close();
    }
    fromRow += rows.length;
    if (rows.length < MOST_ROWS_A_CALL) return fromRow;
  }
}

async function appendEvents(folder: string, events: JobEvent[]): Promise<void> {
  const keyOf = ({ at, code, message }: JobEvent): string => `${at} ${code} ${message}`;
  const known = new Set((await readEvents(folder)).map(keyOf));
  for (const event of events) if (!known.has(keyOf(event))) appendEvent(folder, event);
}

async function copyTest(client: ControllerClient, folder: string): Promise<number> {
  const job = await readJob(folder);
  const remote = await client.call('testRecord', { query: { job: job.id } });
  requireSameRecording(job, remote);
  if (!remote.heater) return 0;
  const lock = lockJob(folder);
  try {
    const { events, test, recording, heater, checks, setup } = remote;
    // The recording comes first, since it says whose the samples are; the test last, since it says that all are in.
    await updateJob(folder, ({ simulated }) => ({
      recording,
      heater,
      checks,
      setup,
      simulated: simulated || remote.simulated,
    }));
    const rows = await appendSamples(client, folder, job.id, remote.simulated);
    await appendEvents(folder, events);
    await updateJob(folder, () => ({ test }));
    return rows;
  } finally {
    lock.release();
  }
}

const inTurn = oneAtATime();

/** Brings a job up to date with its test on the controller, and gives its row count. It can be cut off and repeated. */
export function fetchTest(client: ControllerClient, folder: string): Promise<number> {
  return inTurn(() => copyTest(client, folder));
}
