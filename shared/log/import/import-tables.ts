import { UserError } from '../../errors.ts';
import type { Finding } from '../finding.ts';
import { type Extent, extentOf } from '../statistics.ts';
import { buildLogs } from './build-logs.ts';
import type { Channel } from './channel.ts';
import { groupSources, isCopy } from './grouping.ts';

import { baseName, counted, listed, Notes, quoted } from './notes.ts';
import type { ImportOptions } from './options.ts';
import { type ChannelReport, type FileReport, ImportQuestion, type ImportResult } from './result.ts';
import { readSource, type Source } from './source.ts';
import type { Table } from './table.ts';
import { converted } from './units.ts';
import { zoneNamed } from './zones.ts';

/** One logger writes all its files alike, so a file that shows its date order settles it for those that do not. */
function readSources(tables: Table[], options: ImportOptions, findings: Finding[]): Source[] {
  const read = (table: Table, settled: ImportOptions): { source: Source; found: Finding[] } => {
    const found: Finding[] = [];
    return { source: readSource(table, settled, new Notes([table.file], found)), found };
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
    'source' in tried && tried.source.axis.dateOrder && !tried.source.axis.isDayUnsure ? [tried.source] : [],
  );
  return firstTries.map((tried, index) => {
    const table = tables[index];
    const alike = sure.find((source) => headerOf(source.table) === headerOf(table));
    const dateOrder = (
      tried instanceof Error ? alike : tried.source.axis.isDayUnsure ? (alike ?? sure.at(0)) : undefined
    )?.axis.dateOrder;
    const outcome = dateOrder ? read(table, { ...options, dateOrder }) : tried;
    if (outcome instanceof Error) throw outcome;
    findings.push(...outcome.found);
    return outcome.source;
  });
}

function withoutCopies(sources: Source[], findings: Finding[]): Source[] {
  return sources.filter((source, index) => {
    const original = sources.slice(0, index).find((other) => isCopy(source, other));
    if (original) {
      new Notes([source.table.file], findings).add(
        'info',
        'repeated-file',
        `it holds the same readings as ${baseName(original.table.file)}, and is left out.`,
        'Check that the right files were chosen.',
      );
    }
    return !original;
  });
}

function requireAllMapped(sources: Source[], { map = [] }: ImportOptions): void {
  const unused = map.find((mapping) => !sources.some(({ used }) => used.includes(mapping)));
  if (!unused) return;
  const names = sources.flatMap(({ table, series }) =>
    (unused.role === 'time' ? table.columns.map(({ heading }) => heading) : series).map(({ name }) => name),
  );
  const files = sources.map(({ table }) => table.file).join(', ');
  throw new UserError(
    'input',
    `${files}: no column ${quoted(unused.column)} holds readings for the role ${unused.role}. Choose from ${listed([...new Set(names)])}.`,
  );
}

function ambientOf(
  group: Source[],
  index: number,
  groups: Source[][],
  sources: Source[],
  { ambientC = [] }: ImportOptions,
): number | undefined {
  if (ambientC.length <= 1) return ambientC.at(0);
  if (ambientC.length === sources.length) return ambientC[sources.indexOf(group[0])];
  if (ambientC.length === groups.length) return ambientC[index];
  throw new ImportQuestion(
    'ambientC',
    `${ambientC.length} room temperatures are given for ${counted(sources.length, 'file')}. Give one for all, or one for each (--ambient).`,
  );
}

function rangeOf({ count, min, max }: Extent): Pick<ChannelReport, 'min' | 'max'> {
  return count === 0 ? { min: null, max: null } : { min, max };
}

const keyOf = (name: string, { table }: Source, sources: Source[]): string =>
  sources.length > 1 ? `${baseName(table.file)}:${name}` : name;

function reportChannel(
  { source, series, role, roleBasis, unit, unitBasis, values, extent, note }: Channel,
  sources: Source[],
): ChannelReport {
  const isRate = unit?.quantity === 'temperature' || unit?.quantity === 'power' || unit?.quantity === 'flow';
  const shown = values ?? (isRate ? converted(series.values, unit) : series.values);
  return {
    file: source.table.file,
    column: series.name,
    key: keyOf(series.name, source, sources),
    role: role ?? null,
    unit: unit?.symbol ?? null,
    count: extent.count,
    ...rangeOf(shown === series.values ? extent : extentOf(shown)),
    roleBasis: roleBasis ?? null,
    unitBasis: unitBasis ?? null,
    note,
  };
}

function reportTime(source: Source, sources: Source[]): ChannelReport[] {
  const { axis, table, clock, startS, endS, used } = source;
  const isGiven = used.some(({ role }) => role === 'time');
  return axis.columns.map(({ heading }) => ({
    file: table.file,
    column: heading.name,
    key: keyOf(heading.name, source, sources),
    role: 'time',
    unit: axis.unit?.symbol ?? null,
    count: extentOf(axis.seconds).count,
    min: clock === 'elapsed' ? startS : 0,
    max: clock === 'elapsed' ? endS : Math.round((endS - startS) * 1000) / 1000,
    roleBasis: isGiven ? 'given' : 'name',
    unitBasis: axis.unit ? (axis.isUnitAssumed ? 'data' : 'name') : null,
  }));
}

function reportFile(source: Source, groups: Source[][]): FileReport {
  const { table, axis, isLong } = source;
  const { file, format, sheets, lines, columns } = table;
  return {
    file,
    format,
    layout: isLong ? 'long' : 'wide',
    rows: lines.length,
    time: axis.description,
    joinedWith: groups
      .filter((group) => group.includes(source))
      .flat()
      .filter((other) => other !== source)
      .map((other) => other.table.file),
    columns: columns.map(({ heading }) => heading.name),
    sheets,
  };
}

/** From the cells of one tank's files to its logs, with every guess on the way. */
export function importTables(tables: Table[], options: ImportOptions): ImportResult {
  if (options.timeZone) zoneNamed(options.timeZone);
  const findings: Finding[] = [];
  const sources = readSources(tables, options, findings);
  requireAllMapped(sources, options);
  const groups = groupSources(withoutCopies(sources, findings));
  const built = groups.map((group, index) => {
    const notes = new Notes(
      group.map(({ table }) => table.file),
      findings,
    );
    const ambientC = ambientOf(group, index, groups, sources, options);
    return buildLogs(group, { ...options, ambientC }, notes);
  });
  const channels = sources.flatMap((source) => {
    const own =
      built
        .map((group) => group.channels.filter((channel) => channel.source === source))
        .find(({ length }) => length > 0) ?? [];
    return [...own.map((channel) => reportChannel(channel, sources)), ...reportTime(source, sources)];
  });
  const rows = built.reduce((total, group) => total + group.rows, 0);
  return {
    logs: built.flatMap(({ logs }) => logs),
    findings,
    files: sources.map((source) => reportFile(source, groups)),
    channels,
    rows,
  };
}
