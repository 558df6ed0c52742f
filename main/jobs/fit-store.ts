import { readdir, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { messageOf, UserError } from '../../shared/errors.ts';
import type { Job } from '../../shared/job/job.ts';
import {
  type FitInputs,
  fitIdSchema,
  fitInputs,
  fittedAt,
  type JobFit,
  type JobFits,
  parseSavedFit,
  type SavedFit,
  unusedFitName,
  withStaleness,
} from '../../shared/job/saved-fit.ts';
import { parseWith } from '../../shared/parse.ts';
import { errorCode, fileError, readJsonFile, writeJsonFile } from '../system/files.ts';
import { makeFolder, readJob, updateJob } from './job-store.ts';
import { liveInFolder, SAMPLES_FILE } from './samples-file.ts';

const FITS_FOLDER = 'fits';
const EARLIER_FOLDER = 'earlier-fits';

/** A copy of the chosen fit's model file, for `tankfit push` and for people. */
export const chosenModelPath = (folder: string): string => join(folder, 'model.json');

const fitPath = (folder: string, id: string, as: 'current' | 'earlier'): string =>
  join(folder, as === 'current' ? FITS_FOLDER : EARLIER_FOLDER, `${id}.json`);

export async function currentInputs(folder: string, job: Job): Promise<FitInputs> {
  const bytesIn = async (place: string): Promise<number> =>
    (await stat(join(place, SAMPLES_FILE)).catch(() => undefined))?.size ?? 0;
  return fitInputs(job, (await bytesIn(folder)) + (await bytesIn(liveInFolder(folder))));
}

async function readFits(folder: string, inputs: FitInputs, problems: string[]): Promise<JobFit[]> {
  const names = await readdir(folder).catch((error: unknown): string[] => {
    if (errorCode(error) === 'ENOENT') return [];
    throw fileError('read', folder, error);
  });
  const fits: JobFit[] = [];
  for (const name of names.filter((file) => file.endsWith('.json')).sort()) {
    const path = join(folder, name);
    try {
      // The file's name has the last word, so that a copy of a fit is a fit of its own.
      const id = parseWith(fitIdSchema, basename(name, '.json'), path);
      fits.push(withStaleness({ ...parseSavedFit(await readJsonFile(path), path), id }, inputs));
    } catch (error) {
      problems.push(messageOf(error));
    }
  }
  return fits;
}

export async function listFits(folder: string): Promise<JobFits> {
  const job = await readJob(folder);
  const inputs = await currentInputs(folder, job);
  const problems: string[] = [];
  const fits = await readFits(join(folder, FITS_FOLDER), inputs, problems);
  const earlier = await readFits(join(folder, EARLIER_FOLDER), inputs, problems);
  const hasData = job.recording !== null || job.liveIn !== undefined || job.imports.length > 0;
  fits.sort((first, second) => first.createdAt.localeCompare(second.createdAt));
  earlier.sort((first, second) => fittedAt(second).localeCompare(fittedAt(first)));
  return { fits, chosenId: fits.find(({ id }) => id === job.chosenFitId)?.id ?? null, earlier, problems, hasData };
}

export async function readFit(folder: string, id: string): Promise<JobFit> {
  const { fits, earlier } = await listFits(folder);
  const fit = [...fits, ...earlier].find((candidate) => candidate.id === id);
  if (!fit) throw new UserError('input', 'That fit is no longer in the job. Choose another, or fit again.');
  return fit;
}

/** The fit to export and install, with its model file under `model`. Null until the job has been fitted. */
export async function readChosenModel(folder: string): Promise<JobFit | null> {
  const { fits, chosenId } = await listFits(folder);
  return fits.find(({ id }) => id === chosenId) ?? null;
}

/** As `earlier`, it is kept without being listed beside the others. */
export async function writeFit(folder: string, fit: SavedFit, as: 'current' | 'earlier' = 'current'): Promise<void> {
  const path = fitPath(folder, fit.id, as);
  await makeFolder(dirname(path));
  await writeJsonFile(path, parseSavedFit(fit, path));
}

export async function chooseFit(folder: string, id: string): Promise<void> {
  await restoreFit(folder, id);
  await writeJsonFile(chosenModelPath(folder), (await readFit(folder, id)).model);
  await updateJob(folder, () => ({ chosenFitId: id }));
}

/** Moves a fit among the earlier ones. */
export async function removeFit(folder: string, id: string): Promise<void> {
  const fit = await readFit(folder, id);
  if ((await readJob(folder)).chosenFitId === id) {
    throw new UserError('refused', `"${fit.settings.name}" is the fit in use. Choose another before removing it.`);
  }
  await writeFit(folder, fit, 'earlier');
  await rm(fitPath(folder, id, 'current'), { force: true });
}

/** Brings an earlier fit back beside the others, under a new name where its own is taken. */
export async function restoreFit(folder: string, id: string): Promise<void> {
  const { fits, earlier } = await listFits(folder);
  const fit = earlier.find((candidate) => candidate.id === id);
  if (!fit) return;
  const name = unusedFitName(
    fit.settings.name,
    fits.filter((other) => other.id !== id),
  );
  await writeFit(folder, { ...fit, settings: { ...fit.settings, name } });
  await rm(fitPath(folder, id, 'earlier'), { force: true });
}
