import { basename } from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../../shared/errors.ts';
import { type Comparison, compareFits } from '../../shared/identify/compare/compare.ts';
import { scoreTable } from '../../shared/identify/compare/score-table.ts';
import { identify } from '../../shared/identify/identify.ts';
import { DEFAULT_FITS } from '../../shared/job/saved-fit.ts';
import { asJudged } from '../../shared/model-file/as-judged.ts';
import { createModelFile } from '../../shared/model-file/create-model-file.ts';
import type { UnitSystem } from '../../shared/tank/units.ts';
import { listFits } from '../jobs/fit-store.ts';
import { readComparison } from '../jobs/fit-views.ts';
import { isJobFolder } from '../jobs/job-store.ts';
import { readModelFile } from '../model-file/read-model-file.ts';
import { type ComparedFit, printComparison } from './compare-report.ts';
import { readRequest } from './fit.ts';
import { addImportFlags, collect, type ImportFlags } from './import-flags.ts';
import { printJson } from './output.ts';
import { unitsFrom, unitsOption } from './units-flag.ts';

interface CompareFlags extends ImportFlags {
  model?: string[];
  volume?: string;
  labelVolume?: string;
  validate?: string[];
  exclude?: string[];
  units?: UnitSystem;
  json?: boolean;
}

interface Compared {
  fits: ComparedFit[];
  /** Absent where there is no log to score on. */
  comparison?: Comparison;
}

async function compareJob(folder: string, { units: _units, json: _json, ...others }: CompareFlags): Promise<Compared> {
  if (Object.keys(others).length > 0) {
    throw new UserError('input', 'A job holds its own fits, tank and spans, so it takes only --units and --json.');
  }
  const { fits, problems, hasData } = await listFits(folder);
  if (fits.length === 0) {
    throw new UserError(
      'input',
      problems.at(0) ?? 'This job has no fit yet. Fit it in the app, or name its logs here.',
    );
  }
  return {
    fits: fits.map(({ id, settings, model, staleBecause }) => ({ id, name: settings.name, model, staleBecause })),
    comparison: hasData ? await readComparison({ folder }) : undefined,
  };
}

async function readModels(paths: string[]): Promise<ComparedFit[]> {
  const namesDiffer = new Set(paths.map((path) => basename(path))).size === paths.length;
  const fits: ComparedFit[] = [];
  for (const path of paths) {
    fits.push({
      id: path,
      name: namesDiffer ? basename(path) : path,
      model: await readModelFile(path),
      staleBecause: [],
    });
  }
  return fits;
}

async function compareFiles(paths: string[], flags: CompareFlags): Promise<Compared> {
  const isModel = (path: string): boolean => /\.json$/i.test(path);
  const given = await readModels([...new Set([...paths.filter(isModel), ...(flags.model ?? [])])]);
  const logPaths = paths.filter((path) => !isModel(path));
  if (logPaths.length === 0 && !flags.validate) return { fits: given };

  const statesVolume = flags.volume !== undefined || flags.labelVolume !== undefined;
  const volume = statesVolume || given.length === 0 ? flags.volume : `${given[0].model.settings.volumeM3}m3`;
  // Models that are only scored need no log beside the held-out ones.
  const onlyHeldOut = logPaths.length === 0 && given.length > 0;
  const [fitted, validate] = onlyHeldOut ? [flags.validate ?? []] : [logPaths, flags.validate];
  const request = await readRequest(fitted, { ...flags, volume, validate, method: 'refined' });
  const { logs, validationLogs, volumeM3 } = request;
  const bothMethods = (): ComparedFit[] =>
    Object.values(DEFAULT_FITS).map(({ name, method }) => {
      const model = createModelFile(identify({ ...request, method }), request);
      return { id: method, name, model, staleBecause: [] };
    });
  const fits = given.length > 0 ? given : bothMethods();
  return { fits, comparison: compareFits({ fits, logs, heldOutLogs: onlyHeldOut ? logs : validationLogs, volumeM3 }) };
}

async function run(paths: string[], flags: CompareFlags): Promise<void> {
  const isJob = paths.length === 1 && isJobFolder(paths[0]);
  const { fits, comparison } = await (isJob ? compareJob(paths[0], flags) : compareFiles(paths, flags));
  if (comparison?.scoredS === 0) {
    throw new UserError('refused', 'No usable stretch of data is left to score on. Add a log, or exclude less.');
  }
  if (!flags.json) return printComparison(fits, comparison, unitsFrom(flags));
  printJson({
    fits: fits.map(({ model, ...fit }) => {
      const { oneNode, threeNode } = asJudged(model);
      return {
        ...fit,
        method: model.method,
        settings: model.settings,
        oneNode,
        threeNode,
        layeredRmseK: model.layered?.rmseK ?? null,
      };
    }),
    ...(comparison && scoreTable(comparison)),
  });
}

export function register(program: Command): void {
  const command = program
    .command('compare')
    .description('set fits side by side, and score their models on the same data')
    .argument('<inputs...>', "logs, model files (.json), or one job's folder")
    .option('--model <model>', 'a model file to compare (repeatable); without any, both methods are fitted', collect)
    .option('--volume <V>', "the water that the tank really holds; the first model's unless given")
    .option('--label-volume <V>', "the volume on the tank's label, where the real one is not known")
    .option('--validate <log>', 'a log to score on and not fit to (repeatable)', collect)
    .option('--exclude <[FILE:]START..END>', 'leave a span out, as in "tankfit fit" (repeatable)', collect);
  addImportFlags(command)
    .addOption(unitsOption('tables'))
    .option('--json', 'print the fits and the scores as JSON, in m³, W/K, K and kWh')
    .addHelpText(
      'after',
      `
Examples:
  tankfit compare test.csv --volume 189.3L --validate another-day.csv
  tankfit compare spring.json autumn.json --validate another-day.csv
  tankfit compare jobs/basement`,
    )
    .action(run);
}
