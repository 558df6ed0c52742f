import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { DATA_TABLES, type DataTable } from '../../shared/data-export/data-tables.ts';
import { UserError } from '../../shared/errors.ts';
import { parseVolumeM3 } from '../../shared/tank/units.ts';
import { type DataSource, dataCsv, jobDataSource } from '../data-export/export-data.ts';
import { isJobFolder } from '../jobs/job-store.ts';
import { SAMPLES_FILE } from '../jobs/samples-file.ts';
import { readModelFile } from '../model-file/read-model-file.ts';
import { deliver } from './deliver.ts';
import { withExclusion } from './fit-flags.ts';
import { addImportFlags, collect, type ImportFlags, loadLogs } from './import-flags.ts';

interface DataFlags extends ImportFlags {
  table: DataTable;
  model?: string;
  volume?: string;
  exclude?: string[];
  out?: string;
}

async function readSource(paths: string[], flags: DataFlags): Promise<DataSource> {
  const job = paths.length === 1 && isJobFolder(paths[0]) ? await jobDataSource(paths[0]) : undefined;
  const model = flags.model === undefined ? job?.model : await readModelFile(flags.model);
  const volumeM3 = flags.volume === undefined ? (job ?? model?.settings)?.volumeM3 : parseVolumeM3(flags.volume);
  if (volumeM3 === undefined) {
    throw new UserError('input', 'Give --model model.json; for the cleaned table --volume 189.3L is enough.');
  }
  const { logs } = job ?? (await loadLogs(paths, flags));
  return { logs: (flags.exclude ?? []).reduce(withExclusion, logs), volumeM3, model };
}

async function run(paths: string[], flags: DataFlags): Promise<void> {
  const sources = [...paths, join(paths[0], SAMPLES_FILE), ...(flags.model ? [flags.model] : [])];
  await deliver(dataCsv(flags.table, await readSource(paths, flags)), flags.out, sources);
}

export function register(program: Command): void {
  const command = program
    .command('export-data')
    .description("write the cleaned data that a fit uses, or a model's residuals, as CSV")
    .argument('<logs...>', "log files, or one job's folder")
    .addOption(new Option('--table <table>', 'what to write').choices(DATA_TABLES).makeOptionMandatory())
    .option('--model <model>', "a model file; a job's chosen fit unless given")
    .option('--volume <V>', 'the water that the tank holds, to clean logs without a model')
    .option('--exclude <[FILE:]START..END>', 'leave a span out, as in "tankfit fit" (repeatable)', collect)
    .option('--out <file>', 'the file to write; standard output unless given');
  addImportFlags(command)
    .addHelpText(
      'after',
      '\nExample:\n  tankfit export-data test.csv --table residuals --model model.json --out residuals.csv',
    )
    .action(run);
}
