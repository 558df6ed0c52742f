import type { Command } from 'commander';
import { unpackJob } from '../job-file/unpack-job.ts';
import { printLine } from './output.ts';

export function register(program: Command): void {
  program
    .command('unpack')
    .description('open a job file into a folder')
    .argument('<file>', 'a job file, as "tankfit pack" or the Export screen writes it')
    .requiredOption('--job <folder>', 'a new or empty folder')
    .addHelpText('after', '\nExample:\n  tankfit unpack basement.tankfit --job jobs/basement')
    .action(async (path: string, { job: folder }: { job: string }) => {
      const { name } = await unpackJob(path, folder);
      printLine(`Opened "${name}" in ${folder}`);
    });
}
