import { cleanedRows, csvChunks, type DataTable, residualRows } from '../../shared/data-export/data-tables.ts';
import { UserError } from '../../shared/errors.ts';
import { screenLogs } from '../../shared/identify/screening/screen.ts';
import { fitTraces } from '../../shared/identify/traces.ts';
import { jobFitRequest } from '../../shared/job/fit-request.ts';
import { DEFAULT_FITS } from '../../shared/job/saved-fit.ts';
import type { Log } from '../../shared/log/log.ts';
import type { ModelFile } from '../../shared/model-file/schema.ts';
import { readChosenModel } from '../jobs/fit-store.ts';
import { fittedLogs } from '../jobs/fitted-logs.ts';
import { readJobData } from '../jobs/job-logs.ts';
import { writeFileAtomically } from '../system/files.ts';

export interface DataSource {
  logs: Log[];
  volumeM3: number;
  model?: ModelFile;
}

/** A job's logs as its chosen fit saw them. Where those have gone, its present logs, to which no model belongs. */
export async function jobDataSource(folder: string): Promise<DataSource> {
  const [fit, data] = await Promise.all([readChosenModel(folder), readJobData(folder)]);
  const logs = fit && (await fittedLogs(folder, data, fit));
  if (fit && logs) return { logs, volumeM3: fit.model.settings.volumeM3, model: fit.model };
  const present = jobFitRequest(data, DEFAULT_FITS.refined);
  return { logs: present.logs, volumeM3: present.volumeM3 };
}

function someOf<Stretch>(stretches: Stretch[]): Stretch[] {
  if (stretches.length > 0) return stretches;
  throw new UserError('refused', 'No usable stretch of data is left to export. Add a log, or take back an exclusion.');
}

export function dataCsv(table: DataTable, { logs, volumeM3, model }: DataSource): AsyncIterable<string> {
  if (table === 'cleaned') {
    const options = model?.heatPump && ({ heatPump: true, draws: 'metered' } as const);
    return csvChunks(cleanedRows(someOf(screenLogs(logs, volumeM3, options).stretches)));
  }
  if (!model || !(model.oneNode || model.threeNode || model.layered)) {
    throw new UserError(
      'input',
      'Residuals need a model that was fitted to this data. Fit the job first, or name a model with --model.',
    );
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
