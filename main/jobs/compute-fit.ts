import { identify } from '../../shared/identify/identify.ts';
import type { FitResult } from '../../shared/identify/result.ts';
import { jobFitRequest } from '../../shared/job/fit-request.ts';
import { FIT_FORMAT_VERSION, type JobFitSettings, type SavedFit } from '../../shared/job/saved-fit.ts';
import { withRows } from '../../shared/log/log.ts';
import { createModelFile } from '../../shared/model-file/create-model-file.ts';
import type { ReportProgress } from '../../shared/progress.ts';
import { currentInputs } from './fit-store.ts';
import { readJobData } from './job-logs.ts';
import { readJob } from './job-store.ts';

export interface ComputedFit {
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
    { ...request, logs: withRows(request.logs) },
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
