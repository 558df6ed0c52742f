import { join } from 'node:path';
import { shell } from 'electron';
import type { JOB_CALLS } from '../../../shared/api/desktop/jobs.ts';
import type { Job } from '../../../shared/job/job.ts';
import { readChosenModel } from '../../jobs/fit-store.ts';
import { createJobUnder, JOB_FILE, readJob, updateJob } from '../../jobs/job-store.ts';
import { chooseFolder } from '../dialogs.ts';
import { createExampleJob } from '../example-job.ts';
import { listKnownJobs, rememberJob } from '../known-jobs.ts';
import { applyPreferences } from '../menu.ts';
import { jobsFolder } from '../paths.ts';
import { currentSession, whileDisconnected } from '../session/current-session.ts';
import type { Handlers } from './handler.ts';

async function editJob(folder: string, change: Partial<Job>): Promise<Job> {
  const job = await updateJob(folder, () => change);
  const session = currentSession();
  if (session?.folder === folder) session.job = job;
  return job;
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
  openJob: async ({ folder }) => rememberJob(folder, await readJob(folder)),
  updateJobDetails: async ({ folder, details }) => {
    const save = (): Promise<Job> => editJob(folder, details);
    const sameTank = JSON.stringify((await readJob(folder)).tank) === JSON.stringify(details.tank);
    return rememberJob(folder, await (sameTank ? save() : whileDisconnected(folder, save)));
  },
  setJobUnits: async ({ folder, units }) => {
    await applyPreferences({ units });
    return editJob(folder, { units });
  },
  jobVerdict: async ({ folder }) => {
    const fit = await readChosenModel(folder);
    if (!fit) return null;
    const { summariseFit } = await import('../../../shared/identify/summary.ts');
    const { verdict } = summariseFit({ ...fit.model, findings: fit.findings });
    return { verdict, isStale: fit.staleBecause.length > 0 };
  },
  archiveJob: ({ folder, archived }) => updateJob(folder, () => ({ archived: archived || undefined })),
  removeJob: async ({ folder }) => {
    await (await import('../remove-job.ts')).removeJob(folder);
    return true as const;
  },
  chooseJobFolder: () => chooseFolder('Open a job folder'),
  showJobFolder: ({ folder }) => shell.showItemInFolder(join(folder, JOB_FILE)),
};
