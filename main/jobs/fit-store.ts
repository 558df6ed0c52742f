import { readdir, rm, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { messageOf, UserError } from '../../shared/errors.ts';
import type { Job } from '../../shared/job/job.ts';
import {
  type FitInputs,
  fitIdSchema,
  fitInputs,
  type JobFit,
  type JobFits,
  parseSavedFit,
  type SavedFit,
  withStaleness,
} from '../../shared/job/saved-fit.ts';
import { parseWith } from '../../shared/parse.ts';
import { errorCode, fileError, readJsonFile, writeJsonFile } from '../system/files.ts';
import { makeFolder, readJob, updateJob } from './job-store.ts';
import { SAMPLES_FILE } from './samples-file.ts';

const FITS_FOLDER = 'fits';

/** A copy of the chosen fit's model file, for `tankfit push` and for people. */
export const chosenModelPath = (folder: string): string => join(folder, 'model.json');

const fitPath = (folder: string, id: string): string => join(folder, FITS_FOLDER, `${id}.json`);

export async function currentInputs(folder: string, job: Job): Promise<FitInputs> {
  const samples = await stat(join(folder, SAMPLES_FILE)).catch(() => undefined);
  return fitInputs(job, samples?.size ?? 0);
}

export async function listFits(folder: string): Promise<JobFits> {
  const job = await readJob(folder);
  const inputs = await currentInputs(folder, job);
  const names = await readdir(join(folder, FITS_FOLDER)).catch((error: unknown): string[] => {
    if (errorCode(error) === 'ENOENT') return [];
    throw fileError('read', join(folder, FITS_FOLDER), error);
  });
  const fits: JobFit[] = [];
  const problems: string[] = [];
  for (const name of names.filter((file) => file.endsWith('.json')).sort()) {
    const path = join(folder, FITS_FOLDER, name);
    try {
      // The file's name has the last word, so that a copy of a fit is a fit of its own.
      const id = parseWith(fitIdSchema, basename(name, '.json'), path);
      fits.push(withStaleness({ ...parseSavedFit(await readJsonFile(path), path), id }, inputs));
    } catch (error) {
      problems.push(messageOf(error));
    }
  }
  const hasData = job.recording !== null || job.imports.length > 0;
  fits.sort((first, second) => first.createdAt.localeCompare(second.createdAt));
  return { fits, chosenId: fits.find(({ id }) => id === job.chosenFitId)?.id ?? null, problems, hasData };
}

export async function readFit(folder: string, id: string): Promise<JobFit> {
  const fit = (await listFits(folder)).fits.find((candidate) => candidate.id === id);
  if (!fit) throw new UserError('input', 'That fit is no longer in the job. Choose another, or fit again.');
  return fit;
}

/** The fit to export and install, with its model file under `model`. Null until the job has been fitted. */
export async function readChosenModel(folder: string): Promise<JobFit | null> {
  const { fits, chosenId } = await listFits(folder);
  return fits.find(({ id }) => id === chosenId) ?? null;
}

export async function writeFit(folder: string, fit: SavedFit): Promise<void> {
  await makeFolder(join(folder, FITS_FOLDER));
  const path = fitPath(folder, fit.id);
  await writeJsonFile(path, parseSavedFit(fit, path));
}

export async function chooseFit(folder: string, id: string): Promise<void> {
  await writeJsonFile(chosenModelPath(folder), (await readFit(folder, id)).model);
  await updateJob(folder, () => ({ chosenFitId: id }));
}

export async function removeFit(folder: string, id: string): Promise<void> {
  const { settings } = await readFit(folder, id);
  if ((await readJob(folder)).chosenFitId === id) {
    throw new UserError('refused', `"${settings.name}" is the fit in use. Choose another before removing it.`);
  }
  await rm(fitPath(folder, id), { force: true });
}
