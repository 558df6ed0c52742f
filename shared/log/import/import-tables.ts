import { UserError } from '../../errors.ts';
import { sum } from '../../numerics/basics.ts';
import type { Finding } from '../finding.ts';
import { type BuiltGroup, buildLogs } from './build-logs.ts';
import { groupLogFiles, isCopy } from './grouping.ts';
import { headerOf, mappingsFromPeer } from './held-guesses.ts';
import { type LogFile, readLogFile } from './log-file.ts';
import { counted, fileLabels, listed, Notes, quoted } from './notes.ts';
import type { ImportOptions } from './options.ts';
import { withoutOverlaps } from './overlaps.ts';
import { reportChannel, reportFile, reportTime } from './reports.ts';
import { ImportQuestion, type ImportResult } from './result.ts';
import { requireFilterColumns } from './row-groups.ts';
import type { Signal } from './signal.ts';
import type { Table } from './table.ts';
import { zoneNamed } from './zones.ts';

/** One logger writes all its files alike, so a file that shows its date order settles it for those that do not. */
function readLogFiles(tables: Table[], options: ImportOptions, findings: Finding[]): LogFile[] {
  const labels = fileLabels(tables.map(({ file }) => file));
  const read = (table: Table, settled: ImportOptions): { logFile: LogFile; found: Finding[] } => {
    const found: Finding[] = [];
    return {
      logFile: readLogFile(table, labels[tables.indexOf(table)], settled, new Notes([table.file], found)),
      found,
    };
  };
  const firstTries = tables.map((table) => {
    try {
      return read(table, options);
    } catch (error) {
      if (error instanceof ImportQuestion && error.setting === 'dateOrder') return error;
      throw error;
    }
  });
  const sure = firstTries.flatMap((tried) =>
    'logFile' in tried && tried.logFile.axis.dateOrder && !tried.logFile.axis.isDayUnsure ? [tried.logFile] : [],
  );
  return firstTries.map((tried, index) => {
    const table = tables[index];
    const alike = sure.find((logFile) => headerOf(logFile) === headerOf({ table }));
    const dateOrder = (
      tried instanceof Error ? alike : tried.logFile.axis.isDayUnsure ? (alike ?? sure.at(0)) : undefined
    )?.axis.dateOrder;
    const outcome = dateOrder ? read(table, { ...options, dateOrder }) : tried;
    if (outcome instanceof Error) throw outcome;
    findings.push(...outcome.found);
    return outcome.logFile;
  });
}

function withoutCopies(logFiles: LogFile[], findings: Finding[]): LogFile[] {
  return logFiles.filter((logFile, index) => {
    const original = logFiles.slice(0, index).find((other) => isCopy(logFile, other));
    if (original) {
      new Notes([logFile.table.file], findings).add(
        'info',
        'repeated-file',
        `it holds the same readings as ${original.label}, and is left out.`,
        'Check that the right files were chosen.',
      );
    }
    return !original;
  });
}

function requireAllMapped(logFiles: LogFile[], { map = [] }: ImportOptions): void {
  const unused = map.find((mapping) => !logFiles.some(({ used }) => used.includes(mapping)));
  if (!unused) return;
  const names = logFiles.flatMap(({ table, series }) =>
    (unused.role === 'time' ? table.columns.map(({ heading }) => heading) : series).map(({ name }) => name),
  );
  const files = logFiles.map(({ table }) => table.file).join(', ');
  throw new UserError(
    'input',
    `${files}: no column ${quoted(unused.column)} holds readings for the role ${unused.role}. Choose from ${listed([...new Set(names)])}.`,
  );
}

function ambientOf(
  group: LogFile[],
  index: number,
  groups: LogFile[][],
  logFiles: LogFile[],
  { ambientC = [] }: ImportOptions,
): number | undefined {
  if (ambientC.length <= 1) return ambientC.at(0);
  if (ambientC.length === logFiles.length) return ambientC[logFiles.indexOf(group[0])];
  if (ambientC.length === groups.length) return ambientC[index];
  throw new ImportQuestion(
    'ambientC',
    `${ambientC.length} room temperatures are given for ${counted(logFiles.length, 'file')}. Give one for all, or one for each (--ambient).`,
  );
}

const signalsOf = (logFile: LogFile, built: BuiltGroup[]): Signal[] =>
  built.map(({ signals }) => signals.filter((signal) => signal.logFile === logFile)).find(({ length }) => length > 0) ??
  [];

/** Builds each group by itself, then again those whose files were read otherwise than their peers. */
function buildGroups(
  groups: LogFile[][],
  logFiles: LogFile[],
  options: ImportOptions,
  findings: Finding[],
): BuiltGroup[] {
  const build = (group: LogFile[], index: number): BuiltGroup & { notes: Notes } => {
    const notes = new Notes(
      group.map(({ table }) => table.file),
      findings.filter(({ severity }) => severity === 'fail'),
    );
    const ambientC = ambientOf(group, index, groups, logFiles, options);
    return { ...buildLogs(group, { ...options, ambientC }, notes), notes };
  };
  const alone = groups.map(build);
  const signalsByFile = new Map(groups.flat().map((logFile) => [logFile, signalsOf(logFile, alone)]));
  const built = groups.map((group, index) => {
    const shared =
      group.length > 1 ? [] : mappingsFromPeer(group[0], signalsByFile, new Notes([group[0].label], findings));
    group[0].matches.push(...shared);
    return shared.length > 0 ? build(group, index) : alone[index];
  });
  findings.push(...built.flatMap(({ notes }) => notes.findings.filter((finding) => !findings.includes(finding))));
  return built;
}

/** From the cells of one tank's files to its logs, with every guess on the way. */
export function importTables(tables: Table[], options: ImportOptions): ImportResult {
  if (options.timeZone) zoneNamed(options.timeZone);
  requireFilterColumns(tables, options.where ?? []);
  const findings: Finding[] = [];
  const logFiles = readLogFiles(tables, options, findings);
  requireAllMapped(logFiles, options);
  const groups = groupLogFiles(withoutCopies(logFiles, findings));
  const built = buildGroups(groups, logFiles, options, findings);
  const placed = built.flatMap(({ logs }) => logs);
  const kept = withoutOverlaps(placed, findings);
  const rows = built.map((group) => {
    const keptShare =
      sum(group.logs.map((each) => kept[placed.indexOf(each)]?.timeS.length ?? 0)) /
      sum(group.logs.map(({ log }) => log.timeS.length));
    return Math.round(group.rows * keptShare) || 0;
  });
  return {
    logs: kept.filter((log) => log !== undefined),
    findings,
    files: logFiles.map((logFile) => reportFile(logFile, groups)),
    channels: logFiles.flatMap((logFile) => [
      ...signalsOf(logFile, built).map((signal) => reportChannel(signal, logFiles)),
      ...reportTime(logFile, logFiles),
    ]),
    rows: sum(rows),
  };
}
