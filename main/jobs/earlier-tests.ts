import { recordedLogs } from '../../shared/job/recorded-logs.ts';
import { coversLog } from '../../shared/log/log.ts';
import { readJob, updateJob } from './job-store.ts';
import { readSamples } from './samples-file.ts';

/** Sets aside what was recorded before the latest test began, so that a repeated test is judged on its own. */
export async function excludeEarlierTests(folder: string): Promise<void> {
  const job = await readJob(folder);
  const { recording, test } = job;
  if (!recording || !test) return;
  const earlier = recordedLogs(await readSamples(folder), { ...job, recording })
    .filter(({ timeS }) => timeS[timeS.length - 1] < test.phases[0].startS)
    .filter((log) => !job.exclusions.some((span) => span.logName === log.name && coversLog(span, log)))
    .map(({ name, timeS }) => ({
      logName: name,
      startS: timeS[0],
      endS: timeS[timeS.length - 1],
      reason: 'An earlier test',
    }));
  await updateJob(folder, ({ exclusions }) => ({ exclusions: [...exclusions, ...earlier] }));
}
