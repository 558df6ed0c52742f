import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { shell } from 'electron';
import type { JOB_CALLS } from '../../../shared/api/desktop/jobs.ts';
import type { Job, JobListing } from '../../../shared/job/job.ts';
import { createJobUnder, describeJobFolder, JOB_FILE, listJobs, readJob, updateJob } from '../../jobs/job-store.ts';
import { chooseFolder } from '../dialogs.ts';
import { createExampleJob } from '../example-job.ts';
import { applyPreferences } from '../menu.ts';
import { jobsFolder } from '../paths.ts';
import { currentSession, whileDisconnected } from '../session/current-session.ts';
import { settings } from '../settings.ts';
import type { Handlers } from './handler.ts';

const RECENT_JOBS_KEPT = 10;

async function remember(folder: string, job: Job): Promise<Job> {
  const others = settings().recentJobs.filter((recent) => recent.folder !== folder);
  await applyPreferences({ recentJobs: [{ folder, name: job.name }, ...others].slice(0, RECENT_JOBS_KEPT) });
  return job;
}

/** The jobs folder, and recent jobs that lie elsewhere. */
async function listKnownJobs(): Promise<JobListing[]> {
  const own = await listJobs(jobsFolder());
  const elsewhere = settings().recentJobs.filter(
    ({ folder }) => existsSync(folder) && !own.some((listing) => listing.folder === folder),
  );
  const all = [...own, ...(await Promise.all(elsewhere.map(({ folder }) => describeJobFolder(folder))))];
  return all.sort((first, second) => (second.job?.updatedAt ?? '').localeCompare(first.job?.updatedAt ?? ''));
}

export const jobHandlers: Handlers<typeof JOB_CALLS> = {
  listJobs: listKnownJobs,
  createJob: async ({ details }) => {
    const created = await createJobUnder(jobsFolder(), details);
    await applyPreferences({ units: details.units, technician: details.technician });
    return created;
  },
  createExampleJob,
  readJob: ({ folder }) => readJob(folder),
  openJob: async ({ folder }) => remember(folder, await readJob(folder)),
  updateJobDetails: async ({ folder, details }) => {
    const save = (): Promise<Job> => updateJob(folder, () => details);
    const sameTank = JSON.stringify((await readJob(folder)).tank) === JSON.stringify(details.tank);
    return remember(folder, await (sameTank ? save() : whileDisconnected(folder, save)));
  },
  setJobUnits: async ({ folder, units }) => {
    const session = currentSession();
    if (session?.folder === folder) session.attention.units = units;
    await applyPreferences({ units });
    return updateJob(folder, () => ({ units }));
  },
  chooseJobFolder: () => chooseFolder('Open a job folder'),
  showJobFolder: ({ folder }) => shell.showItemInFolder(join(folder, JOB_FILE)),
};
