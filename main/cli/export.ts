import { type Command, Option } from 'commander';
import { EXPORT_FORMATS, type ExportFormat, exportModel } from '../../shared/model-file/export/export-model.ts';
import { markedStale } from '../../shared/model-file/staleness.ts';
import { changesSinceFit } from '../jobs/model-in-job.ts';
import { readModelFile } from '../model-file/read-model-file.ts';
import { deliver } from './deliver.ts';
import { printNote } from './output.ts';

interface ExportFlags {
  format: ExportFormat;
  nodes?: keyof typeof MODELS_BY_NODES;
  diagnostic?: boolean;
  out?: string;
}

const MODELS_BY_NODES = { 1: 'oneNode', 3: 'threeNode' } as const;

async function run(modelPath: string, { format, nodes, diagnostic, out }: ExportFlags): Promise<void> {
  const read = await readModelFile(modelPath);
  const file = markedStale(read, await changesSinceFit(modelPath, read));
  const { text, caveats } = exportModel(file, { format, model: nodes && MODELS_BY_NODES[nodes], diagnostic });
  await deliver(text, out, [modelPath]);
  for (const caveat of caveats) printNote(caveat);
}

export function register(program: Command): void {
  program
    .command('export')
    .description("write a model in another program's format")
    .argument('<model>', 'a model file, as "tankfit fit --out" writes it')
    .addOption(new Option('--format <format>', 'what to write').choices(EXPORT_FORMATS).makeOptionMandatory())
    .addOption(
      new Option('--nodes <count>', 'which model; three nodes where they are usable, unless given').choices(['1', '3']),
    )
    .option('--diagnostic', 'write a model that failed its checks, marked as not deployable')
    .option('--out <file>', 'the file to write; standard output unless given')
    .addHelpText('after', '\nExample:\n  tankfit export model.json --format c-header --nodes 3 --out tank.h')
    .action(run);
}
