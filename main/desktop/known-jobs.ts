import type { Job, JobListing } from '../../shared/job/job.ts';
import { describeJobFolder, isJobFolder, listJobs } from '../jobs/job-store.ts';
import { applyPreferences } from './menu.ts';
import { jobsFolder } from './paths.ts';
import { type Settings, settings } from './settings.ts';

const RECENT_JOBS_KEPT = 10;

const recentBut = (folder: string): Settings['recentJobs'] =>
  settings().recentJobs.filter((recent) => recent.folder !== folder);

/** Puts the job first among the recent ones. */
export async function rememberJob(folder: string, job: Job): Promise<Job> {
  await applyPreferences({ recentJobs: [{ folder, name: job.name }, ...recentBut(folder)].slice(0, RECENT_JOBS_KEPT) });
  return job;
}

export const forgetJob = (folder: string): Promise<void> => applyPreferences({ recentJobs: recentBut(folder) });

/** The jobs folder, and recent jobs that lie elsewhere. */
export async function listKnownJobs(): Promise<JobListing[]> {
  const own = await listJobs(jobsFolder());
  const elsewhere = settings().recentJobs.filter(
    ({ folder }) => isJobFolder(folder) && !own.some((listing) => listing.folder === folder),
  );
  const all = [...own, ...(await Promise.all(elsewhere.map(({ folder }) => describeJobFolder(folder))))];
  return all.sort((first, second) => (second.job?.updatedAt ?? '').localeCompare(first.job?.updatedAt ?? ''));
}
