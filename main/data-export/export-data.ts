import { cleanedRows, csvChunks, type DataTable, residualRows } from '../../shared/data-export/data-tables.ts';
import { UserError } from '../../shared/errors.ts';
import { screenLogs } from '../../shared/identify/screening/screen.ts';
import { fitTraces } from '../../shared/identify/traces.ts';
import { jobFitRequest } from '../../shared/job/fit-request.ts';
import { DEFAULT_FITS } from '../../shared/job/saved-fit.ts';
import type { Log } from '../../shared/log/log.ts';
import type { ModelFile } from '../../shared/model-file/schema.ts';
import { readChosenModel } from '../jobs/fit-store.ts';
import { readJobData } from '../jobs/job-logs.ts';
import { writeFileAtomically } from '../system/files.ts';

export interface DataSource {
  logs: Log[];
  volumeM3: number;
  model?: ModelFile;
}

/** A job's logs as its chosen fit sees them. */
export async function jobDataSource(folder: string): Promise<DataSource> {
  const fit = await readChosenModel(folder);
  const { logs, volumeM3 } = jobFitRequest(await readJobData(folder), fit?.settings ?? DEFAULT_FITS.refined);
  return { logs, volumeM3, model: fit?.model };
}

function someOf<Stretch>(stretches: Stretch[]): Stretch[] {
  if (stretches.length > 0) return stretches;
  throw new UserError('refused', 'No usable stretch of data is left to export. Add a log, or take back an exclusion.');
}

export function dataCsv(table: DataTable, { logs, volumeM3, model }: DataSource): AsyncIterable<string> {
  if (table === 'cleaned') return csvChunks(cleanedRows(someOf(screenLogs(logs, volumeM3).stretches)));
  if (!model || !(model.oneNode || model.threeNode || model.layered)) {
    throw new UserError('input', 'Residuals need a fitted model. Fit the job first, or name a model with --model.');
  }
  return csvChunks(residualRows(someOf(fitTraces(model, logs))));
}

export async function saveJobData({
  folder,
  table,
  path,
}: {
  folder: string;
  table: DataTable;
  path: string;
}): Promise<void> {
  await writeFileAtomically(path, dataCsv(table, await jobDataSource(folder)));
}
