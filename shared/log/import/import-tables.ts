import { UserError } from '../../errors.ts';
import { converted } from '../../tank/units.ts';
import type { Finding } from '../finding.ts';
import { type Extent, extentOf } from '../statistics.ts';
import { buildLogs } from './build-logs.ts';
import { groupLogFiles, isCopy } from './grouping.ts';
import { type LogFile, readLogFile } from './log-file.ts';
import { baseName, counted, listed, Notes, quoted } from './notes.ts';
import type { ImportOptions } from './options.ts';
import { type ChannelReport, type FileReport, ImportQuestion, type ImportResult } from './result.ts';
import type { Signal } from './signal.ts';
import type { Table } from './table.ts';
import { zoneNamed } from './zones.ts';

/** One logger writes all its files alike, so a file that shows its date order settles it for those that do not. */
function readLogFiles(tables: Table[], options: ImportOptions, findings: Finding[]): LogFile[] {
  const read = (table: Table, settled: ImportOptions): { logFile: LogFile; found: Finding[] } => {
    const found: Finding[] = [];
    return { logFile: readLogFile(table, settled, new Notes([table.file], found)), found };
  };
  const firstTries = tables.map((table) => {
    try {
      return read(table, options);
    } catch (error) {
      if (error instanceof ImportQuestion && error.setting === 'dateOrder') return error;
      throw error;
    }
  });
  const headerOf = ({ columns }: Table): string => columns.map(({ heading }) => heading.name).join();
  const sure = firstTries.flatMap((tried) =>
    'logFile' in tried && tried.logFile.axis.dateOrder && !tried.logFile.axis.isDayUnsure ? [tried.logFile] : [],
  );
  return firstTries.map((tried, index) => {
    const table = tables[index];
    const alike = sure.find((logFile) => headerOf(logFile.table) === headerOf(table));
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
        `it holds the same readings as ${baseName(original.table.file)}, and is left out.`,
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

function rangeOf({ count, min, max }: Extent): Pick<ChannelReport, 'min' | 'max'> {
  return count === 0 ? { min: null, max: null } : { min, max };
}

const keyOf = (name: string, { table }: LogFile, logFiles: LogFile[]): string =>
  logFiles.length > 1 ? `${baseName(table.file)}:${name}` : name;

function reportChannel(
  { logFile, series, role, roleBasis, unit, unitBasis, values, extent, note }: Signal,
  logFiles: LogFile[],
): ChannelReport {
  const isRate = unit?.quantity === 'temperature' || unit?.quantity === 'power' || unit?.quantity === 'flow';
  const shown = values ?? (isRate ? converted(series.values, unit) : series.values);
  return {
    file: logFile.table.file,
    column: series.name,
    key: keyOf(series.name, logFile, logFiles),
    role: role ?? null,
    unit: unit?.symbol ?? null,
    count: extent.count,
    ...rangeOf(shown === series.values ? extent : extentOf(shown)),
    roleBasis: roleBasis ?? null,
    unitBasis: unitBasis ?? null,
    note,
  };
}

function reportTime(logFile: LogFile, logFiles: LogFile[]): ChannelReport[] {
  const { axis, table, clock, startS, endS, used } = logFile;
  const isGiven = used.some(({ role }) => role === 'time');
  return axis.columns.map(({ heading }) => ({
    file: table.file,
    column: heading.name,
    key: keyOf(heading.name, logFile, logFiles),
    role: 'time',
    unit: axis.unit?.symbol ?? null,
    count: extentOf(axis.seconds).count,
    min: clock === 'elapsed' ? startS : 0,
    max: clock === 'elapsed' ? endS : Math.round((endS - startS) * 1000) / 1000,
    roleBasis: isGiven ? 'given' : 'name',
    unitBasis: axis.unit ? (axis.isUnitAssumed ? 'data' : 'name') : null,
  }));
}

function reportFile(logFile: LogFile, groups: LogFile[][]): FileReport {
  const { table, axis, isLong } = logFile;
  const { file, format, sheets, lines, columns } = table;
  return {
    file,
    format,
    layout: isLong ? 'long' : 'wide',
    rows: lines.length,
    time: axis.description,
    joinedWith: groups
      .filter((group) => group.includes(logFile))
      .flat()
      .filter((other) => other !== logFile)
      .map((other) => other.table.file),
    columns: columns.map(({ heading }) => heading.name),
    sheets,
  };
}

/** From the cells of one tank's files to its logs, with every guess on the way. */
export function importTables(tables: Table[], options: ImportOptions): ImportResult {
  if (options.timeZone) zoneNamed(options.timeZone);
  const findings: Finding[] = [];
  const logFiles = readLogFiles(tables, options, findings);
  requireAllMapped(logFiles, options);
  const groups = groupLogFiles(withoutCopies(logFiles, findings));
  const built = groups.map((group, index) => {
    const notes = new Notes(
      group.map(({ table }) => table.file),
      findings,
    );
    const ambientC = ambientOf(group, index, groups, logFiles, options);
    return buildLogs(group, { ...options, ambientC }, notes);
  });
  const channels = logFiles.flatMap((logFile) => {
    const own =
      built
        .map((group) => group.signals.filter((signal) => signal.logFile === logFile))
        .find(({ length }) => length > 0) ?? [];
    return [...own.map((signal) => reportChannel(signal, logFiles)), ...reportTime(logFile, logFiles)];
  });
  const rows = built.reduce((total, group) => total + group.rows, 0);
  return {
    logs: built.flatMap(({ logs }) => logs),
    findings,
    files: logFiles.map((logFile) => reportFile(logFile, groups)),
    channels,
    rows,
  };
}
