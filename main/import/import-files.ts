import { basename, dirname, join } from 'node:path';
import { UserError } from '../../shared/errors.ts';
import { importTables } from '../../shared/log/import/import-tables.ts';
import { baseName } from '../../shared/log/import/notes.ts';
import type { ImportOptions } from '../../shared/log/import/options.ts';
import type { ImportResult } from '../../shared/log/import/result.ts';
import type { Table } from '../../shared/log/import/table.ts';
import type { ReportProgress } from '../../shared/progress.ts';
import { readJsonFile } from '../system/files.ts';
import { readTable } from './read-table.ts';

export async function readTables(paths: string[], sheet?: string, report?: ReportProgress): Promise<Table[]> {
  if (paths.length === 0) throw new UserError('input', 'No log was named. Choose at least one file.');
  const tables: Table[] = [];
  for (const [index, path] of paths.entries()) {
    const label = `Reading ${baseName(path)}`;
    tables.push(
      await readTable(path, sheet, (fraction) => report?.({ fraction: (index + fraction) / paths.length, label })),
    );
  }
  return tables;
}

/** Samples that an earlier TankFit recorded carry no mark of their own, but the job beside them says whether its heater was simulated. */
export async function holdSimulatedSamples(paths: string[]): Promise<boolean> {
  const jobs = paths
    .filter((path) => basename(path) === 'samples.csv')
    .map((path) => readJsonFile(join(dirname(path), 'job.json')).catch(() => undefined));
  return (await Promise.all(jobs)).some((job) => (job as { simulated?: unknown } | undefined)?.simulated === true);
}

/** Reads the files of one tank. Pass the result through `requireSettled` before fitting it. */
export async function importLogFiles(
  paths: string[],
  options: ImportOptions = {},
  report?: ReportProgress,
): Promise<ImportResult> {
  const simulated = options.simulated || (await holdSimulatedSamples(paths));
  return importTables(await readTables(paths, options.sheet, report), { ...options, simulated });
}
