import { recordedLogs } from '../../shared/job/recorded-logs.ts';
import type { Log } from '../../shared/log/log.ts';
import { readJob } from './job-store.ts';
import { readSamples } from './samples-file.ts';

/** Every stretch of a job, with the user's exclusions. Names are unique, and exclusions go by them. */
export async function jobLogs(folder: string): Promise<Log[]> {
  const job = await readJob(folder);
  const { recording } = job;
  const logs = recording ? recordedLogs(await readSamples(folder), { ...job, recording }) : [];
  return logs.map((log) => {
    const excluded = job.exclusions.filter(({ logName }) => logName === log.name);
    const exclusions = [...log.exclusions, ...excluded.map(({ startS, endS, reason }) => ({ startS, endS, reason }))];
    return { ...log, exclusions, simulated: log.simulated || job.simulated };
  });
}
