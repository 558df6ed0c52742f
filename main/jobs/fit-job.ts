import { randomUUID } from 'node:crypto';
import type { FitResult } from '../../shared/identify/result.ts';
import { DEFAULT_FITS, type JobFit, type JobFitSettings } from '../../shared/job/saved-fit.ts';
import type { RunTask, TaskOptions } from '../workers/tasks.ts';
import type { ComputedFit } from './compute-fit.ts';
import { chooseFit, chosenModelPath, listFits, readFit, writeFit } from './fit-store.ts';

export interface FitJobOptions extends TaskOptions {
  runTask: RunTask;
  /** The refined fit unless given. It replaces an earlier fit of the same name. */
  settings?: JobFitSettings;
  /** False leaves the job's choice as it is, unless the job has none. */
  choose?: boolean;
}

/** Fits a job's logs and keeps the fit in the job, failed or not. `modelPath` holds the chosen fit's model file. */
export async function fitJob(
  folder: string,
  { runTask, settings = DEFAULT_FITS.refined, choose = true, ...options }: FitJobOptions,
): Promise<{ result: FitResult; fit: JobFit; modelPath: string }> {
  const { result, content }: ComputedFit = await runTask('fitJob', { folder, settings }, options);
  const { fits, chosenId } = await listFits(folder);
  const { id, createdAt } = fits.find((fit) => fit.settings.name === settings.name) ?? {
    id: randomUUID(),
    createdAt: new Date().toISOString(),
  };
  await writeFit(folder, { ...content, id, createdAt });
  if (choose || chosenId === null || chosenId === id) await chooseFit(folder, id);
  return { result, fit: await readFit(folder, id), modelPath: chosenModelPath(folder) };
}
