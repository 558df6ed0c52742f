import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { toFailure, UserError } from '../../shared/errors.ts';
import type { UnitSystem } from '../../shared/tank/units.ts';
import { failedOutcome, fittedOutcome, summaryCsv, summaryTable, type TankOutcome } from '../batch/summary.ts';
import { type BatchTank, logsAt, readTankList, tanksAt } from '../batch/tanks.ts';
import { makeFolder } from '../jobs/job-store.ts';
import { runTaskInWorker } from '../workers/run-in-worker.ts';
import { deliver } from './deliver.ts';
import { addFitSettingFlags, type FitSettingFlags, fitSettingsFrom } from './fit-flags.ts';
import { addImportFlags, type ImportFlags, importOptionsFrom } from './import-flags.ts';
import { EXIT_CODES, printJson, printLine, printNote, printTable } from './output.ts';
import { unitsFrom, unitsOption } from './units-flag.ts';

const MOST_WORKERS = 64;
const USUAL_MOST_WORKERS = 8;

interface BatchFlags extends FitSettingFlags, ImportFlags {
  list?: string;
  workers?: string;
  csv?: string;
  models?: string;
  units?: UnitSystem;
  json?: boolean;
}

function workerCount(text: string | undefined): number {
  const count = Number(text ?? Math.min(availableParallelism(), USUAL_MOST_WORKERS));
  if (Number.isInteger(count) && count >= 1 && count <= MOST_WORKERS) return count;
  throw new UserError('input', `--workers "${text}" is not a count. Give a whole number from 1 to ${MOST_WORKERS}.`);
}

/** File names for the tanks' models: safe on any system, and all different. */
function modelNames(tanks: BatchTank[]): string[] {
  const taken = new Set<string>();
  return tanks.map(({ name }) => {
    const stem =
      name
        .replace(/[^\p{L}\p{N}_-]+/gu, '-')
        .replace(/^-|-$/g, '')
        .slice(0, 80) || 'tank';
    let unique = stem;
    for (let copy = 2; taken.has(unique.toLowerCase()); copy++) unique = `${stem}-${copy}`;
    taken.add(unique.toLowerCase());
    return `${unique}.json`;
  });
}

async function fitOne(tank: BatchTank, flags: BatchFlags, modelPath: string | undefined): Promise<TankOutcome> {
  const { name, volume, labelVolume, ambient = flags.ambient, elementPower = flags.elementPower } = tank;
  let paths = tank.places;
  try {
    const settings = fitSettingsFrom(volume || labelVolume ? { ...flags, volume, labelVolume } : flags);
    const options = importOptionsFrom({
      ...flags,
      ambient,
      elementPower,
      where: [...(flags.where ?? []), ...(tank.where ?? [])],
    });
    paths = (await Promise.all(tank.places.map(logsAt))).flat();
    return fittedOutcome(
      name,
      paths,
      await runTaskInWorker('fitTank', { name, paths, options, settings, modelPath }),
      modelPath,
    );
  } catch (error) {
    return failedOutcome(name, paths, toFailure(error));
  }
}

async function fitAll(tanks: BatchTank[], flags: BatchFlags): Promise<TankOutcome[]> {
  const workers = workerCount(flags.workers);
  const names = modelNames(tanks);
  if (flags.models) await makeFolder(flags.models);
  const outcomes: TankOutcome[] = [];
  const waiting = tanks.entries();
  let done = 0;
  const work = async (): Promise<void> => {
    for (const [index, tank] of waiting) {
      outcomes[index] = await fitOne(tank, flags, flags.models && join(flags.models, names[index]));
      printNote(`${++done} of ${tanks.length}: ${tank.name}: ${outcomes[index].verdict}`);
    }
  };
  await Promise.all(Array.from({ length: workers }, work));
  return outcomes;
}

async function run(places: string[], flags: BatchFlags): Promise<void> {
  const tanks = [...tanksAt(places), ...(flags.list ? await readTankList(flags.list) : [])];
  if (tanks.length === 0)
    throw new UserError('input', 'No tank was named. Give a log or a folder for each, or --list.');
  // A mistake in the command's own flags is said once, not once a tank.
  importOptionsFrom(flags);
  if (!flags.list) fitSettingsFrom(flags);
  const outcomes = await fitAll(tanks, flags);
  if (flags.json) printJson({ tanks: outcomes });
  else {
    printTable(summaryTable(outcomes, unitsFrom(flags)));
    for (const { tank, verdict, message } of outcomes) if (verdict !== 'pass') printLine(`\n${tank}: ${message}`);
  }
  if (flags.csv)
    await deliver(summaryCsv(outcomes), flags.csv, [...outcomes.flatMap(({ logs }) => logs), flags.list ?? '']);
  if (outcomes.some(({ verdict }) => verdict === 'error')) process.exitCode = EXIT_CODES.input;
  else if (outcomes.some(({ model }) => model === null)) process.exitCode = EXIT_CODES.refused;
}

export function register(program: Command): void {
  const command = program
    .command('batch')
    .description('fit many tanks in parallel, into one summary table')
    .argument('[tanks...]', "for each tank, one log or a folder of that tank's logs")
    .option(
      '--list <csv>',
      'a table of tanks, with the columns tank, log, volume, label volume, ambient, element power and where',
    );
  addImportFlags(addFitSettingFlags(command))
    .option('--workers <count>', `tanks to fit at once (default: one for each processor, up to ${USUAL_MOST_WORKERS})`)
    .option('--csv <file>', 'save the summary as CSV, in m³, W/K and K')
    .option('--models <folder>', "save each tank's model file in this folder")
    .addOption(unitsOption('table'))
    .option('--json', 'print every result as JSON')
    .addHelpText(
      'after',
      '\nEvery tank is tried. Exits with 2 if any could not be read, else with 3 if any has no usable model.\n\nExample:\n  tankfit batch flats/* --volume 189L --ambient 20C --csv summary.csv --models models',
    )
    .action(run);
}
