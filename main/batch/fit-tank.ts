import { identify } from '../../shared/identify/identify.ts';
import type { FitResult, FitSettings } from '../../shared/identify/result.ts';
import type { ImportOptions } from '../../shared/log/import/options.ts';
import { requireSettled } from '../../shared/log/import/result.ts';
import { createModelFile } from '../../shared/model-file/create-model-file.ts';
import { importLogFiles } from '../import/import-files.ts';
import { writeJsonFile } from '../system/files.ts';

export interface TankFitInput {
  name: string;
  paths: string[];
  options: ImportOptions;
  settings: FitSettings;
  modelPath?: string;
}

/** Reads and fits one tank. It runs in a worker, and only the small result comes back. */
export async function fitTank({ name, paths, options, settings, modelPath }: TankFitInput): Promise<FitResult> {
  const { logs, findings } = requireSettled(await importLogFiles(paths, options));
  const request = { ...settings, logs, importFindings: findings };
  const result = identify(request);
  if (modelPath) await writeJsonFile(modelPath, createModelFile(result, request, { name, createdAtMs: Date.now() }));
  return result;
}
