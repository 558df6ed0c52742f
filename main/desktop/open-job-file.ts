import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import type { Job } from '../../shared/job/job.ts';
import { fileStem } from '../../shared/model-file/export/export-model.ts';
import { unpackJob } from '../job-file/unpack-job.ts';
import { askUser } from './dialogs.ts';
import { listKnownJobs } from './known-jobs.ts';
import { jobsFolder } from './paths.ts';

const originOf = ({ id, copyOf }: Job): string => copyOf?.id ?? id;

function compareAges(arrived: Job, here: Job): string {
  if (arrived.updatedAt === here.updatedAt) return 'Both were last changed at the same time.';
  if (arrived.updatedAt === here.copyOf?.updatedAt)
    return 'You opened this file before, and have changed the job since.';
  return `The file holds ${arrived.updatedAt > here.updatedAt ? 'a later' : 'an earlier'} state of it.`;
}

/** Gives the folder of a new job or, if the user prefers it, of the same job that is here already. */
export async function openJobFile(path: string): Promise<string> {
  const known = await listKnownJobs();
  const folder = join(jobsFolder(), `${fileStem(basename(path, extname(path)))}-${randomUUID().slice(0, 6)}`);
  const arrived = await unpackJob(path, folder);
  const twin = known.find(({ job }) => job && originOf(job) === originOf(arrived));
  if (!twin?.job) return folder;
  const answer = await askUser(`"${twin.job.name}" is among your jobs already.`, compareAges(arrived, twin.job), [
    'Open the one I have',
    'Add the file as another job',
  ]);
  if (answer === 1) return folder;
  await rm(folder, { recursive: true, force: true });
  return twin.folder;
}
