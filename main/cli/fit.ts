import type { Command } from 'commander';
import { recommendedModel } from '../../shared/identify/findings/verdict.ts';
import { identify } from '../../shared/identify/identify.ts';
import type { FitRequest, FitResult } from '../../shared/identify/result.ts';
import type { UnitSystem } from '../../shared/tank/units.ts';
import { deliver } from './deliver.ts';
import { addFitSettingFlags, type FitSettingFlags, fitSettingsFrom, withExclusion } from './fit-flags.ts';
import { addImportFlags, collect, type ImportFlags, loadLogs } from './import-flags.ts';
import { EXIT_CODES, printJson, printNote } from './output.ts';
import { unitsFrom, unitsOption } from './units-flag.ts';

interface FitFlags extends FitSettingFlags, ImportFlags {
  validate?: string[];
  exclude?: string[];
  out?: string;
  units?: UnitSystem;
  json?: boolean;
}

/** One `--ambient` is for every file. Several go to the fitted files in turn, then to the held-out ones. */
function splitAmbient({ ambient = [] }: FitFlags, fittedCount: number): [string[]?, string[]?] {
  if (ambient.length <= 1) return ambient.length === 0 ? [] : [ambient, ambient];
  return [ambient.slice(0, fittedCount), ambient.length > fittedCount ? ambient.slice(fittedCount) : undefined];
}

export async function readRequest(paths: string[], flags: FitFlags): Promise<FitRequest> {
  const settings = fitSettingsFrom(flags);
  const { validate, exclude = [] } = flags;
  const [ambient, heldOutAmbient] = validate ? splitAmbient(flags, paths.length) : [flags.ambient];
  const { logs, findings } = await loadLogs(paths, { ...flags, ambient });
  const heldOut = validate && (await loadLogs(validate, { ...flags, ambient: heldOutAmbient }));
  return {
    ...settings,
    logs: exclude.reduce(withExclusion, logs),
    validationLogs: heldOut?.logs,
    importFindings: findings,
  };
}

async function saveModel(result: FitResult, request: FitRequest, out: string, inputs: string[]): Promise<void> {
  const { createModelFile } = await import('../../shared/model-file/create-model-file.ts');
  const model = createModelFile(result, request, { createdAtMs: Date.now() });
  await deliver(`${JSON.stringify(model, null, 2)}\n`, out, inputs);
  if (result.heatPump) printNote('It can be exported, but no controller takes the model of a heat pump.');
  else if (!recommendedModel(result)) printNote('It is marked as not deployable.');
}

async function run(paths: string[], flags: FitFlags): Promise<void> {
  const request = await readRequest(paths, flags);
  const result = identify(request);
  if (flags.json) printJson(result);
  else {
    const { printFitReport } = await import('./fit-report.ts');
    printFitReport(result, unitsFrom(flags));
  }
  if (flags.out) await saveModel(result, request, flags.out, [...paths, ...(flags.validate ?? [])]);
  const isUsable = result.heatPump ? result.heatPump.verdict !== 'fail' : recommendedModel(result) !== null;
  if (!isUsable) process.exitCode = EXIT_CODES.refused;
}

export function register(program: Command): void {
  const command = program
    .command('fit')
    .description('fit the one-node and three-node models of a tank, or its heat pump, to its logs')
    .argument('<logs...>', 'separate stretches of one tank, such as a heating cycle and a rest');
  addFitSettingFlags(command)
    .option('--validate <log>', 'a log to score the models on and not fit to (repeatable)', collect)
    .option(
      '--exclude <[FILE:]START..END>',
      "leave a span out, timed from the log's start, such as 2h..2.5h (repeatable)",
      collect,
    )
    .option('--out <model>', 'save the model file, even where the fit fails');
  addImportFlags(command)
    .addOption(unitsOption('report'))
    .option('--json', 'print the result as JSON, in m³, W/K and K')
    .addHelpText(
      'after',
      '\nExits with 3 where no model is usable.\n\nExamples:\n  tankfit fit heating.csv rest.csv --volume 170L --ambient 20C --out model.json\n  tankfit fit day.csv --volume 216L --source hybrid --inlet 14.4C',
    )
    .action(run);
}
