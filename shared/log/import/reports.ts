import { converted } from '../../tank/units.ts';
import { type Extent, extentOf } from '../statistics.ts';
import type { LogFile } from './log-file.ts';
import type { ChannelReport, FileReport } from './result.ts';
import type { Signal } from './signal.ts';

function rangeOf({ count, min, max }: Extent): Pick<ChannelReport, 'min' | 'max'> {
  return count === 0 ? { min: null, max: null } : { min, max };
}

const keyOf = (name: string, { label }: LogFile, logFiles: LogFile[]): string =>
  logFiles.length > 1 ? `${label}:${name}` : name;

export function reportChannel(
  { logFile, series, role, refusedRole, roleBasis, unit, unitBasis, values, extent, note }: Signal,
  logFiles: LogFile[],
): ChannelReport {
  const isRate = unit?.quantity === 'temperature' || unit?.quantity === 'power' || unit?.quantity === 'flow';
  const shown = values ?? (isRate ? converted(series.values, unit) : series.values);
  return {
    file: logFile.table.file,
    column: series.name,
    key: keyOf(series.name, logFile, logFiles),
    role: role ?? null,
    refusedRole,
    unit: unit?.symbol ?? null,
    count: extent.count,
    ...rangeOf(shown === series.values ? extent : extentOf(shown)),
    roleBasis: roleBasis ?? null,
    unitBasis: unitBasis ?? null,
    note,
  };
}

export function reportTime(logFile: LogFile, logFiles: LogFile[]): ChannelReport[] {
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

export function reportFile(logFile: LogFile, groups: LogFile[][]): FileReport {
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
