import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { FitResult } from '../../shared/identify/result.ts';
import { DEFAULT_FITS, type JobFit, type JobFitSettings, type SavedFit } from '../../shared/job/saved-fit.ts';
import { judgeModelFile } from '../../shared/model-file/gate.ts';
import type { RunTask, TaskOptions } from '../workers/tasks.ts';
import type { ComputedFit } from './compute-fit.ts';
import { chooseFit, chosenModelPath, listFits, readFit, writeFit } from './fit-store.ts';

export interface FitJobOptions extends TaskOptions {
  runTask: RunTask;
  /** The refined fit unless given. It takes the place of a fit of the same name, which is kept among the earlier ones. */
  settings?: JobFitSettings;
  /** False leaves the job's choice as it is, unless it has none, or only the label's model. */
  choose?: boolean;
}

const isUsable = ({ model }: Pick<SavedFit, 'model'>): boolean => judgeModelFile(model).deployable;

const isRepeat = (first: Omit<SavedFit, 'id' | 'createdAt'>, second: SavedFit): boolean =>
  isDeepStrictEqual({ ...first.model, createdAt: null }, { ...second.model, createdAt: null });

/**
 * Fits a job's logs and keeps the fit in the job, failed or not. Unless it is to be chosen, a fit without a usable model
 * goes among the earlier ones rather than replace a usable one in use. `modelPath` holds the chosen fit's model file.
 */
export async function fitJob(
  folder: string,
  { runTask, settings = DEFAULT_FITS.refined, choose = true, ...options }: FitJobOptions,
): Promise<{ result: FitResult; fit: JobFit; modelPath: string }> {
  const { result, content }: ComputedFit = await runTask('fitJob', { folder, settings }, options);
  const { fits, chosenId } = await listFits(folder);
  const namesake = fits.find((fit) => fit.settings.name === settings.name);
  const fresh = { id: randomUUID(), createdAt: new Date().toISOString() };
  const spares = namesake?.id === chosenId && !choose && isUsable(namesake) && !isUsable(content);
  const { id, createdAt } = namesake && !spares ? namesake : fresh;
  if (namesake && !spares && !isRepeat(content, namesake))
    await writeFit(folder, { ...namesake, id: fresh.id }, 'earlier');
  await writeFit(folder, { ...content, id, createdAt }, spares ? 'earlier' : 'current');
  const replacesLabel = isUsable(content) && fits.find((fit) => fit.id === chosenId)?.model.method === 'label';
  if (choose || chosenId === null || chosenId === id || replacesLabel) await chooseFit(folder, id);
  return { result, fit: await readFit(folder, id), modelPath: chosenModelPath(folder) };
}
