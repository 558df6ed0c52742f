import { wasFittedTo } from '../../shared/identify/traces.ts';
import { jobFitRequest } from '../../shared/job/fit-request.ts';
import { type JobFit, jobAsFitted } from '../../shared/job/saved-fit.ts';
import { type Log, sliceLog } from '../../shared/log/log.ts';
import { type JobData, readJobData } from './job-logs.ts';

/** The job's logs as a fit saw them, whatever was excluded or recorded since. Null where they are no longer in the job. */
export async function fittedLogs(folder: string, data: JobData, fit: JobFit): Promise<Log[] | null> {
  if (fit.staleBecause.length === 0) return jobFitRequest(data, fit.settings).logs;
  const then = await readJobData(folder, jobAsFitted(data.job, fit));
  const logs = jobFitRequest(then, fit.settings).logs.map((log) =>
    sliceLog(log, 0, fit.model.data.logs.find(({ name }) => name === log.name)?.rows ?? 0),
  );
  return wasFittedTo(fit.model, logs) ? logs : null;
}
