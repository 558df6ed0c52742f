import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { copyFile, mkdir, readdir, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { messageOf, UserError } from '../../shared/errors.ts';
import { JOB_FORMAT_VERSION, type Job, type JobListing, type NewJob, parseJob } from '../../shared/job/job.ts';
import { newerVersion } from '../../shared/parse.ts';
import { errorCode, fileError, readJsonFile, writeJsonFile } from '../system/files.ts';

export const JOB_FILE = 'job.json';

/** While a job holds a heater, only the job knows how that was found, so it is kept twice. */
const SPARE_FILE = 'job.spare.json';

export const isJobFolder = (folder: string): boolean => existsSync(join(folder, JOB_FILE));

async function readJobOrSpare(folder: string): Promise<{ job: Job; isSpare: boolean }> {
  const [path, sparePath] = [join(folder, JOB_FILE), join(folder, SPARE_FILE)];
  let value: unknown;
  try {
    value = await readJsonFile(path);
    return { job: parseJob(value, path), isSpare: false };
  } catch (error) {
    if (newerVersion(value, { noun: 'job', version: JOB_FORMAT_VERSION })) throw error;
    const spare = await readJsonFile(sparePath)
      .then((stored) => parseJob(stored, sparePath))
      .catch(() => Promise.reject(error));
    return { job: spare, isSpare: true };
  }
}

export const readJob = async (folder: string): Promise<Job> => (await readJobOrSpare(folder)).job;

/** The spare follows each step of a test and not each checkpoint, so that one power cut does not catch both files. */
async function writeJob(folder: string, job: Job, before: Job): Promise<void> {
  const stage = ({ takenOver, test }: Job): string =>
    `${takenOver?.at} ${test?.startedAt} ${test?.outcome} ${test?.phases.length}`;
  await writeJsonFile(join(folder, JOB_FILE), job);
  if (job.takenOver && stage(job) !== stage(before)) await writeJsonFile(join(folder, SPARE_FILE), job);
  if (!job.takenOver) await rm(join(folder, SPARE_FILE), { force: true });
}

const queues = new Map<string, Promise<unknown>>();

/** Changes to one job take turns, so that none overwrites another. */
function inTurn<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  const key = resolve(folder);
  const result = (queues.get(key) ?? Promise.resolve()).then(work);
  const settled: Promise<unknown> = result
    .catch(() => undefined)
    .then(() => queues.get(key) === settled && queues.delete(key));
  queues.set(key, settled);
  return result;
}

function draftJob(details: NewJob): Job {
  const now = new Date().toISOString();
  const stamps = { formatVersion: JOB_FORMAT_VERSION, id: randomUUID(), createdAt: now, updatedAt: now };
  return parseJob({ ...details, ...stamps }, 'The new job');
}

export async function makeFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw fileError('write', folder, error);
  });
}

/** Makes `folder` a job. An earlier job there is never overwritten. */
export function createJob(folder: string, details: NewJob): Promise<Job> {
  return inTurn(folder, async () => {
    const job = draftJob(details);
    if (isJobFolder(folder)) throw new UserError('input', `${folder} already holds a job. Choose another folder.`);
    await makeFolder(folder);
    await writeJsonFile(join(folder, JOB_FILE), job);
    return job;
  });
}

/** Makes a job in a new folder under `root`, named after it. */
export async function createJobUnder(root: string, details: NewJob): Promise<{ folder: string; job: Job }> {
  const { name, createdAt } = draftJob(details);
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['job'];
  const title = [...words.join('-')].slice(0, 40).join('');
  const folder = join(root, `${createdAt.slice(0, 10)}-${title}-${randomUUID().slice(0, 6)}`);
  return { folder, job: await createJob(folder, details) };
}

/** How a job is shown or filed is no work on it, and leaves its date as it is. */
function isWorkedOn(before: Job, after: Job): boolean {
  const content = (job: Job): string => JSON.stringify({ ...job, units: undefined, archived: undefined });
  return content(before) !== content(after);
}

/** Replaces the fields that `change` returns. It is given the job as it is on disk when its turn comes. */
export function updateJob(folder: string, change: (job: Job) => Partial<Job>): Promise<Job> {
  return inTurn(folder, async () => {
    const { job: before, isSpare } = await readJobOrSpare(folder);
    const changed = parseJob({ ...before, ...change(before) }, 'The changed job');
    if (JSON.stringify(changed) === JSON.stringify(before)) return before;
    const job = isWorkedOn(before, changed) ? { ...changed, updatedAt: new Date().toISOString() } : changed;
    if (isSpare) await copyFile(join(folder, JOB_FILE), join(folder, `${JOB_FILE}.damaged`)).catch(() => undefined);
    await writeJob(folder, job, before);
    return job;
  });
}

export async function describeJobFolder(folder: string): Promise<JobListing> {
  try {
    return { folder, job: await readJob(folder) };
  } catch (error) {
    return { folder, job: null, problem: messageOf(error) };
  }
}

/** The jobs under `root`, last changed first and damaged ones last. */
export async function listJobs(root: string): Promise<JobListing[]> {
  const entries = await readdir(root, { withFileTypes: true }).catch((error: unknown) => {
    if (errorCode(error) === 'ENOENT') return [];
    throw fileError('read', root, error);
  });
  const listings: JobListing[] = [];
  for (const entry of entries) {
    if (entry.isFile() || entry.name.startsWith('.')) continue;
    listings.push(await describeJobFolder(join(root, entry.name)));
  }
  return listings.sort((first, second) => (second.job?.updatedAt ?? '').localeCompare(first.job?.updatedAt ?? ''));
}
