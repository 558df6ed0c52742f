import * as z from 'zod';
import type { Verdict } from '../../identify/result.ts';
import { type Job, type JobListing, jobDetailsSchema } from '../../job/job.ts';
import { UNIT_SYSTEMS } from '../../tank/units.ts';
import { call, inJob, noInput } from './define.ts';

export const JOB_CALLS = {
  listJobs: call(noInput).returns<JobListing[]>(),
  createJob: call(z.object({ details: jobDetailsSchema })).returns<{ folder: string; job: Job }>(),
  createExampleJob: call(noInput).returns<string>(),
  readJob: call(inJob).returns<Job>(),
  /** Reads the job, and puts it first among the recent ones. */
  openJob: call(inJob).returns<Job>(),
  updateJobDetails: call(inJob.extend({ details: jobDetailsSchema })).returns<Job>(),
  setJobUnits: call(inJob.extend({ units: z.enum(UNIT_SYSTEMS) })).returns<Job>(),
  /** Of the job's chosen fit; null where it has none. */
  jobVerdict: call(inJob).returns<{ verdict: Verdict; isStale: boolean } | null>(),
  archiveJob: call(inJob.extend({ archived: z.boolean() })).returns<Job>(),
  /** Moves the job's folder to the system's bin. */
  removeJob: call(inJob).returns<true>(),
  chooseJobFolder: call(noInput).returns<string | null>(),
  showJobFolder: call(inJob).returns<void>(),
};
