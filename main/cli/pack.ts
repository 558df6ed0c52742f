import type { Command } from 'commander';
import { packJob } from '../job-file/pack-job.ts';
import { printLine } from './output.ts';

export function register(program: Command): void {
  program
    .command('pack')
    .description('save a job as one file without secrets, to open on another computer')
    .argument('<job>', "the job's folder")
    .requiredOption('--out <file>', 'the job file to write')
    .addHelpText('after', '\nExample:\n  tankfit pack jobs/basement --out basement.tankfit')
    .action(async (folder: string, { out }: { out: string }) => {
      await packJob(folder, out);
      printLine(`Wrote ${out}`);
    });
}
