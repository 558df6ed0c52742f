import type { Command } from 'commander';
import { type Inspection, inspect } from '../../shared/log/import/inspection.ts';
import type { ChannelReport } from '../../shared/log/import/result.ts';
import { roundToDigits } from '../../shared/numerics/basics.ts';
import { formatDuration } from '../../shared/tank/display.ts';
import { importLogFiles } from '../import/import-files.ts';
import { addImportFlags, type ImportFlags, importOptionsFrom } from './import-flags.ts';
import { printJson, printLine, printTable } from './output.ts';

const MOST_SEGMENTS_SHOWN = 40;
const SEVERITY_WORDS = { info: 'Note', warn: 'Warning', fail: 'Settle before fitting' };

const shown = (value: number | null): string => (value === null ? '' : String(roundToDigits(value, 6)));

function channelRow({ column, role, unit, count, min, max, note }: ChannelReport): string[] {
  return [column, role ?? '-', unit ?? '', String(count), shown(min), shown(max), note ?? ''];
}

function printStretches({ logs, segments, exclusions }: Inspection): void {
  for (const [index, log] of logs.entries()) {
    printLine(`${log.name}: ${formatDuration(log.durationS)}${log.startsAt ? ` from ${log.startsAt}` : ''}`);
    const spans = [
      ...segments,
      ...exclusions.map((span) => ({ ...span, kind: `left out (${span.reason.toLowerCase()})` })),
    ];
    const own = spans.filter(({ logIndex }) => logIndex === index).sort((a, b) => a.startS - b.startS);
    const rows = own.map(({ kind, startS, endS }) => [
      `  ${kind}`,
      `at ${formatDuration(startS - log.startS)}`,
      `for ${formatDuration(endS - startS)}`,
    ]);
    printTable(rows.slice(0, MOST_SEGMENTS_SHOWN));
    if (rows.length > MOST_SEGMENTS_SHOWN)
      printLine(`  and ${rows.length - MOST_SEGMENTS_SHOWN} more; --json lists them all`);
  }
}

function printInspection(inspection: Inspection): void {
  for (const { file, rows, format, layout, time } of inspection.files) {
    printLine(`${file}: ${rows} rows; ${format}; ${layout} layout; ${time}\n`);
    const channels = inspection.channels.filter((channel) => channel.file === file);
    printTable([['Column', 'Role', 'Unit in file', 'Readings', 'Min', 'Max', ''], ...channels.map(channelRow)]);
    printLine();
  }
  printLine('Min and max are in °C, W, L/min and s wherever the unit is known.\n');
  printStretches(inspection);
  for (const { severity, message, nextStep } of inspection.findings) {
    printLine(`\n${SEVERITY_WORDS[severity]}: ${message}\n  ${nextStep}`);
  }
}

export function register(program: Command): void {
  const command = program
    .command('inspect')
    .description('show how logs are read: their columns, units, stretches and every guess')
    .argument('<logs...>', 'CSV or other delimited text, or .xlsx');
  addImportFlags(command)
    .option('--json', 'print the result as JSON')
    .addHelpText('after', '\nExample:\n  tankfit inspect logger.csv --map "upper=Probe 3:F" --date-order dmy')
    .action(async (paths: string[], flags: ImportFlags & { json?: boolean }) => {
      const inspection = inspect(await importLogFiles(paths, importOptionsFrom(flags)));
      if (flags.json) printJson(inspection);
      else printInspection(inspection);
    });
}
