import type { LiveInOptions, RefitsView } from '../../../shared/api/refits.ts';
import { UserError } from '../../../shared/errors.ts';
import type { Job, JobLiveIn } from '../../../shared/job/job.ts';
import { isGapRow, type SampleRow } from '../../../shared/job/samples.ts';
import { roundToDecimals } from '../../../shared/numerics/basics.ts';
import { controllerRecording } from '../../../shared/refit/controller-logs.ts';
import type { LiveIn } from '../../../shared/refit/live-in.ts';
import { DAY_S } from '../../../shared/time.ts';
import { adoptHeater } from '../../jobs/job-heater.ts';
import { makeFolder, readJob, updateJob } from '../../jobs/job-store.ts';
import { lockJob } from '../../jobs/locks.ts';
import { liveInFolder, readSamples, SampleWriter } from '../../jobs/samples-file.ts';
import { oneAtATime } from '../../system/one-at-a-time.ts';
import type { ControllerClient } from './client.ts';

const PAGE_S = 7 * DAY_S;
/** Past this, a span can only come from a clock that was wrong. */
const LONGEST_TEST_S = 10 * PAGE_S;

/** Appends what the job does not hold yet, timed from `originS`. */
async function appendLog(
  client: ControllerClient,
  folder: string,
  record: JobLiveIn,
  nowS: number,
  simulated: boolean,
): Promise<void> {
  const originS = record.recording.originEpochMs / 1000;
  const { startS, endS } = record.test;
  const held = await readSamples(folder);
  let lastS = held.rows.at(-1)?.[0] ?? Number.NEGATIVE_INFINITY;
  const untilS = Math.min(endS ?? nowS, startS + LONGEST_TEST_S);
  for (let fromS = Math.max(startS, originS + lastS); fromS < untilS; fromS += PAGE_S) {
    const { columns, rows } = await client.call('log', { query: { fromS, untilS: Math.min(untilS, fromS + PAGE_S) } });
    if (held.rows.length > 0 && columns.join() !== held.columns.join()) {
      throw new UserError('refused', "This job's live-in log was recorded with other sensors. Start a new job.");
    }
    const writer = new SampleWriter(folder, columns, simulated);
    try {
      for (const [timeS, ...values] of rows) {
        const row: SampleRow = [roundToDecimals(Number(timeS) - originS, 1), ...values];
        if (Number(row[0]) <= lastS || (lastS < 0 && isGapRow(row))) continue;
        writer.append(row);
        lastS = Number(row[0]);
      }
    } finally {
      await writer.close();
    }
  }
}

/** A controller keeps the record of its latest test only. */
function testOf({ id, liveIn: known }: Job, { liveIn: latest }: RefitsView): LiveIn | null {
  if (latest?.jobId === id) return latest;
  if (known?.test.state !== 'running') return null;
  return { ...known.test, state: 'stopped', endS: latest?.startS ?? known.test.startS };
}

async function collect(client: ControllerClient, folder: string): Promise<Job> {
  const job = await readJob(folder);
  const view = await client.call('refits', {});
  const test = testOf(job, view);
  if (!test) return job;
  const { heater, tank, nowS } = await client.call('status', {});
  await adoptHeater(folder, heater);
  const known = job.liveIn?.test.startS === test.startS ? job.liveIn : undefined;
  const record: JobLiveIn = {
    test,
    recording: job.liveIn?.recording ?? controllerRecording({ tank, heater }, Math.floor(test.startS)),
    follows: known ? known.follows : (job.test?.startedAt ?? null),
    refit: view.latest?.cause === 'live-in' && view.liveIn === test ? view.latest : (known?.refit ?? null),
  };
  const logFolder = liveInFolder(folder);
  await makeFolder(logFolder);
  const lock = lockJob(logFolder);
  try {
    // The record comes first, since it says whose the samples are; its end last, since that says that all are in.
    await updateJob(folder, ({ simulated }) => ({
      liveIn: known ?? { ...record, test: { ...test, state: 'running', endS: null } },
      heater: { id: heater.id, name: heater.name },
      simulated: simulated || heater.simulated,
    }));
    await appendLog(client, logFolder, record, nowS, heater.simulated);
    return await updateJob(folder, () => ({ liveIn: record }));
  } finally {
    lock.release();
  }
}

const inTurn = oneAtATime();

/** Brings a job up to date with its live-in test, where it has one. It can be cut off and repeated. */
export const collectLiveIn = (client: ControllerClient, folder: string): Promise<Job> =>
  inTurn(() => collect(client, folder));

export async function startLiveIn(client: ControllerClient, folder: string, body: LiveInOptions): Promise<Job> {
  const { id } = await adoptHeater(folder, (await client.call('status', {})).heater);
  await client.call('startLiveIn', { query: { job: id }, body });
  return collectLiveIn(client, folder);
}
