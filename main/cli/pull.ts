import { type Command, Option } from 'commander';
import type { ModelHistory, ModelSummary } from '../../shared/api/controller-views.ts';
import { toFailure, UserError } from '../../shared/errors.ts';
import { isStoreUrl, parseStoreUrl } from '../../shared/heater/model-store.ts';
import { compareValues, type ModelValues, valuesOf } from '../../shared/install/values.ts';
import { MODEL_NAMES } from '../../shared/model-file/schema.ts';
import { DISPLAY_UNITS } from '../../shared/tank/display.ts';
import { modelIdOf } from '../controller/model-id.ts';
import { clientFor, fingerprintOption } from './controller-flags.ts';
import { printJson, printLine, printTable } from './output.ts';

interface PullFlags {
  from: string;
  fingerprint?: string;
  history?: boolean;
  id?: string;
  json?: boolean;
}

function printValues(values: ModelValues): void {
  printTable(
    compareValues(null, values).map(({ model, name, meaning, quantity, after }) => [
      MODEL_NAMES[model],
      name,
      meaning,
      DISPLAY_UNITS.metric[quantity].format(after),
    ]),
  );
}

function printHistory({ changes, active }: ModelHistory): void {
  const named = (model: ModelSummary | null): string => (model ? `${model.id}  ${model.name}` : 'no model');
  const timeOf = (atS: number): string => new Date(1000 * Math.round(atS)).toISOString().replace('.000', '');
  printTable(changes.map(({ atS, action, model }) => [timeOf(atS), action, named(model)]));
  printLine(`Active: ${named(active)}`);
}

async function pullFromStore({ from, history, id, json }: PullFlags): Promise<void> {
  if (history || id) throw new UserError('input', 'A store keeps no earlier models. Leave out --history and --id.');
  const { readStore } = await import('../heaters/stores/push-to-store.ts');
  const stored = await readStore(parseStoreUrl(from));
  if (!stored) throw new UserError('refused', 'That store holds no intact model. Push one first.');
  (json ? printJson : printValues)(stored);
}

async function pullFromController({ from, fingerprint, history, id, json }: PullFlags): Promise<void> {
  const client = clientFor(from, fingerprint);
  if (history) return (json ? printJson : printHistory)(await client.call('history', {}));
  const file = await client.call('model', { query: { id } });
  if (json) return printJson(file);
  printLine(
    `Model ${modelIdOf(file)}: ${file.name}, ${file.method === 'label' ? 'from the label, not measured' : `by the ${file.method} method`}${file.simulated ? ', simulated' : ''}`,
  );
  printValues(valuesOf(file));
}

async function run(flags: PullFlags): Promise<void> {
  try {
    await (isStoreUrl(flags.from) ? pullFromStore : pullFromController)(flags);
  } catch (error) {
    if (flags.json && toFailure(error).kind === 'refused') printJson(null);
    throw error;
  }
}

export function register(program: Command): void {
  program
    .command('pull')
    .description("show a controller's active model, an earlier one, or its history")
    .requiredOption('--from <url>', "a controller's address, or a store's as for push")
    .addOption(fingerprintOption())
    .option('--history', 'list the pushes and undos')
    .addOption(new Option('--id <id>', 'an earlier model, by its id in the history').conflicts('history'))
    .option('--json', 'print the model file itself')
    .addHelpText(
      'after',
      '\nThe token is read from TANKFIT_TOKEN.\n\nExample:\n  tankfit pull --from http://127.0.0.1:8471 --json > active.json',
    )
    .action(run);
}
