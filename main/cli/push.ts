import type { Command } from 'commander';
import { toFailure, UserError } from '../../shared/errors.ts';
import { isStoreUrl, parseStoreUrl, STORE_NOTICE } from '../../shared/heater/model-store.ts';
import { compareValues, describeChange, type InstallOutcome } from '../../shared/install/values.ts';
import { judgeModelFile, requireDeployable } from '../../shared/model-file/gate.ts';
import { MODEL_NAMES, type ModelFile } from '../../shared/model-file/schema.ts';
import { markedStale, staleWarning } from '../../shared/model-file/staleness.ts';
import { DISPLAY_UNITS } from '../../shared/tank/display.ts';
import { controllerTarget } from '../install/controller-target.ts';
import type { InstallTarget } from '../install/target.ts';
import { changesSinceFit } from '../jobs/model-in-job.ts';
import { readModelFile } from '../model-file/read-model-file.ts';
import { clientFor, fingerprintOption } from './controller-flags.ts';
import { printJson, printLine, printNote, printTable } from './output.ts';

interface PushFlags {
  to: string;
  fingerprint?: string;
  undo?: boolean;
  otherHeater?: boolean;
  receipts: string;
  json?: boolean;
}

async function targetFor({ to, fingerprint, receipts }: PushFlags): Promise<InstallTarget> {
  if (!isStoreUrl(to)) return controllerTarget(clientFor(to, fingerprint));
  const { storeTarget } = await import('../install/store-target.ts');
  return storeTarget(parseStoreUrl(to), receipts);
}

async function readDeployable(path: string): Promise<ModelFile> {
  const file = await readModelFile(path);
  const deployable = requireDeployable(file);
  const { reasons } = judgeModelFile(file);
  if (reasons.length > 0) printNote(`${reasons.join(' ')} Only the other model is pushed.`);
  const stale = staleWarning(markedStale(file, await changesSinceFit(path, file)));
  if (stale) printNote(`WARNING: ${stale} It is pushed as it was fitted.`);
  return deployable;
}

async function push(target: InstallTarget, model: ModelFile, confirmed: boolean): Promise<InstallOutcome> {
  const { check } = await target.preview(model);
  if (check.outcome === 'confirm' && !confirmed) {
    throw new UserError('refused', `${check.reason} If that is what you want, add --other-heater.`);
  }
  return target.push(model, confirmed);
}

function printOutcome({ before, after, modelId }: InstallOutcome, name: string, flags: PushFlags): void {
  const rows = compareValues(before, after).map((change) => {
    const { format } = DISPLAY_UNITS.metric[change.quantity];
    return [
      MODEL_NAMES[change.model],
      change.name,
      format(change.before),
      format(change.after),
      describeChange(change),
    ];
  });
  if (rows.length > 0) printTable([['Model', 'Parameter', 'Before', 'Read back', 'Change'], ...rows]);
  const held = after ? `holds ${modelId ? `model ${modelId}` : 'these values'}` : 'holds no model';
  printLine(`${flags.undo ? 'Undone' : 'Pushed'}, and read back: ${name} ${held}.`);
}

async function run(modelPath: string | undefined, flags: PushFlags): Promise<void> {
  if (Boolean(flags.undo) === (modelPath !== undefined)) {
    throw new UserError('input', 'Name a model file to push, or give --undo without one.');
  }
  try {
    const model = modelPath === undefined ? null : await readDeployable(modelPath);
    const target = await targetFor(flags);
    const outcome = model ? await push(target, model, flags.otherHeater ?? false) : await target.undo();
    if (flags.json) printJson({ verified: true, target: target.name, ...outcome });
    else printOutcome(outcome, target.name, flags);
    if (model && isStoreUrl(flags.to)) printNote(STORE_NOTICE);
  } catch (error) {
    const { kind, message } = toFailure(error);
    if (flags.json && kind === 'refused') printJson({ verified: false, reason: message });
    throw error;
  }
}

export function register(program: Command): void {
  program
    .command('push')
    .description('install a model on a controller, or store it on a device, and read it back')
    .argument('[model]', 'a model file, as "tankfit fit --out" writes it')
    .requiredOption('--to <url>', "a controller's address, or a store's (see below)")
    .addOption(fingerprintOption())
    .option('--undo', 'take the last push back; give no model')
    .option('--other-heater', 'confirm a model that was fitted on another heater, or a store that is in use')
    .option('--receipts <file>', 'where pushes to a store are recorded, for --undo', 'tankfit-receipts.json')
    .option('--json', 'print the old and the new values as JSON')
    .addHelpText(
      'after',
      `
A controller's token is read from TANKFIT_TOKEN. These keep a model's numbers, and do not run it:
  shelly://HOST/KEY   mqtt[s]://[USER@]HOST/TOPIC   modbus://HOST/REGISTER   home-assistant[s]://HOST/ENTITY

Example:
  tankfit push model.json --to http://127.0.0.1:8471`,
    )
    .action(run);
}
