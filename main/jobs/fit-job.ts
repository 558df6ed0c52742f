import { randomUUID } from 'node:crypto';
import { identify } from '../../shared/identify/identify.ts';
import type { FitResult } from '../../shared/identify/result.ts';
import { jobFitRequest } from '../../shared/job/fit-request.ts';
import {
  DEFAULT_FITS,
  FIT_FORMAT_VERSION,
  type JobFit,
  type JobFitSettings,
  type SavedFit,
} from '../../shared/job/saved-fit.ts';
import { createModelFile } from '../../shared/model-file/create-model-file.ts';
import type { ReportProgress } from '../../shared/progress.ts';
import type { RunTask, TaskOptions } from '../workers/tasks.ts';
import { chooseFit, chosenModelPath, currentInputs, listFits, readFit, writeFit } from './fit-store.ts';
import { readJobData } from './job-logs.ts';
import { readJob } from './job-store.ts';

interface ComputedFit {
  result: FitResult;
  content: Omit<SavedFit, 'id' | 'createdAt'>;
}

/** The worker's part: it reads the logs itself, so that a million rows never pass through the main thread. */
export async function computeJobFit(
  { folder, settings }: { folder: string; settings: JobFitSettings },
  report: ReportProgress,
): Promise<ComputedFit> {
  report({ fraction: 0, label: 'Reading the logs' });
  // Taken first: a change during the fit must leave it stale.
  const inputs = await currentInputs(folder, await readJob(folder));
  const data = await readJobData(folder);
  const { tank, heater, simulated, name } = data.job;
  const request = jobFitRequest(data, settings);
  const result = identify(request, report);
  const model = createModelFile(
    result,
    { ...request, logs: request.logs.filter(({ timeS }) => timeS.length > 0) },
    { tank, heater: heater ? { ...heater, simulated } : undefined, createdAtMs: Date.now(), name },
  );
  return {
    result,
    content: {
      formatVersion: FIT_FORMAT_VERSION,
      settings,
      inputs,
      logNames: data.logs.map((log) => log.name),
      stretches: result.stretches ?? [],
      findings: result.findings,
      correlations: result.layered?.correlations,
      model,
    },
  };
}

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
