import { UserError } from '../../errors.ts';
import { UNITS, type Unit } from '../../tank/units.ts';
import { DAY_S } from '../../time.ts';
import { extentOf, runsOf } from '../statistics.ts';
import { ValueColumn } from './column.ts';
import { settleDecimalMarks } from './decimal-marks.ts';
import { findTimeAxis } from './find-time.ts';
import { findLongTable, type LongTable } from './long-table.ts';
import { type Match, matchMappings } from './mapping.ts';
import { meaningOf } from './names.ts';
import { counted, listed, type Notes, quoted } from './notes.ts';
import type { ImportOptions, Mapping } from './options.ts';
import { reportRows } from './row-faults.ts';
import { filterRows, findRowGroups } from './row-groups.ts';
import { inOrder, type OrderedRows, orderRows } from './row-order.ts';
import type { Series } from './series.ts';
import { withSummedPhases } from './supply-phases.ts';
import type { Table } from './table.ts';
import type { Clock, TimeAxis } from './time-axis.ts';
import { withElectricalPower } from './volts-and-amps.ts';

/** One file as series in time. */
export interface LogFile {
  table: Table;
  /** The file's name, as no other file of the import has it. */
  label: string;
  axis: TimeAxis;
  clock: Clock;
  isLong: boolean;
  series: Series[];
  /** The times of a wide file's rows. */
  timeS?: Float64Array;
  startS: number;
  endS: number;
  restarts: number[];
  matches: Match<Series>[];
  /** The mappings that name a column of this file. */
  used: Mapping[];
}

export const NATIVE_NAME = /^(T_(lower|middle|upper|ambient|inlet|tank.*)_C|P_(lower|upper|compressor)_W|flow_L_min)$/;

function reportStrayWords(column: ValueColumn, name: string, order: OrderedRows, table: Table, notes: Notes): void {
  const { codes } = column;
  const isStray = column.strayWords();
  if (!codes || !isStray.includes(true)) return;
  const rows = (order.rows ?? table.lines.map((_, row) => row)).filter((row) => isStray[codes[row] - 1]);
  if (rows.length === 0) return;
  const text = `${quoted(column.wordAt(rows[0]) ?? '')} in ${quoted(name)} is not a number. Left out ${counted(rows.length, 'such cell')}.`;
  notes.add('warn', 'unreadable-cells', text, 'Correct the cells if they hold readings.', table.lines[rows[0]]);
}

/** Dashboards write 950 W in one row and 4.5 kW in the next. Such a series is brought to its quantity's base unit. */
function withCellUnits(
  column: ValueColumn,
  order: OrderedRows,
  table: Table,
  notes: Notes,
): { values: Float64Array; unit?: Unit } {
  const values = inOrder(column.values, order);
  if (!column.unitCodes) return { values };
  const codes = inOrder(column.unitCodes, order);
  const units = column.cellUnits.filter((_, index) => codes.includes(index + 1));
  if (units.length <= 1) return { values, unit: units.at(0) };
  const { quantity } = units[0];
  const odd = units.find((unit) => unit.quantity !== quantity);
  if (quantity === 'other') return { values };
  if (odd) {
    const line = table.lines[column.unitCodes.indexOf(column.cellUnits.indexOf(odd) + 1)];
    throw new UserError(
      'input',
      `${notes.at(line)}: ${quoted(column.heading.name)} mixes ${units[0].symbol} and ${odd.symbol}. Keep one quantity in each column.`,
    );
  }
  return {
    values: values.map((value, row) =>
      codes[row] ? (column.cellUnits[codes[row] - 1].convert?.(value) ?? value) : value === 0 ? 0 : Number.NaN,
    ),
    unit: UNITS.find((unit) => unit.quantity === quantity && !unit.convert),
  };
}

function readSeries(column: ValueColumn, name: string, order: OrderedRows, table: Table, notes: Notes): Series {
  const { values, unit } = withCellUnits(column, order, table, notes);
  const hasReadings = !values.every(Number.isNaN);
  const isSwitch = hasReadings && column.hasSwitchWords && values.every((value) => !value || value === 1);
  const wordCodes = isSwitch && column.codes ? inOrder(column.codes, order) : undefined;
  if (hasReadings) reportStrayWords(column, name, order, table, notes);
  const unitText = unit?.symbol ?? column.heading.unitText;
  const isWritten = wordCodes?.some((code, row) => code > 0 && !Number.isNaN(values[row])) ?? false;
  return { name, unitText, timeS: order.timeS, values, isSwitch: isWritten, isSparse: false };
}

/** People who type a log fill in the power or the flow only while it runs. */
function isBlankWhenOff({ name, unitText, values }: Series): boolean {
  const { quantity } = meaningOf(name, unitText);
  const { count, min, max } = extentOf(values);
  const runs = runsOf(values.length, (row) => !Number.isNaN(values[row]));
  return (
    (quantity === 'power' || quantity === 'flow') &&
    count > 0 &&
    count < 0.7 * values.length &&
    min > max / 10 &&
    runs.length <= count / 2
  );
}

/** A wide table in which each channel has rows of its own: a blank there means "no news", and only a word is an outage. */
function withoutBlanks(series: Series, column: ValueColumn, order: OrderedRows, notes: Notes): Series {
  const { timeS, values, name } = series;
  if (!values.includes(Number.NaN)) return series;
  if (!column.codes && isBlankWhenOff(series)) {
    notes.add(
      'warn',
      'blank-as-zero',
      `${quoted(name)} is never zero but often blank, so its blanks are read as zero.`,
      'If they are missing readings, write NA in them.',
    );
    return { ...series, values: values.map((value) => value || 0) };
  }
  if (NATIVE_NAME.test(name)) return series;
  const codes = column.codes && inOrder(column.codes, order);
  const isFilled = (_: number, row: number): boolean => !Number.isNaN(values[row]) || Boolean(codes?.[row]);
  const filled = values.filter(isFilled);
  if (filled.length === 0 || filled.length > values.length * 0.7) return series;
  return { ...series, timeS: timeS.filter(isFilled), values: filled, isSparse: true };
}

function longSeries(table: Table, axis: TimeAxis, long: LongTable, options: ImportOptions, notes: Notes): Series[] {
  return long.entities.flatMap(({ name, rows, unitText }) => {
    const order = orderRows(table, axis, rows, options, notes);
    return long.valueColumns.flatMap((column) => {
      const isPrimary = column === long.primary;
      const isBookkeeping =
        long.primary !== undefined && (meaningOf(column.heading.name).quantity ?? 'other') === 'other';
      if (!isPrimary && (isBookkeeping || rows.every((row) => Number.isNaN(column.values[row])))) return [];
      // In Home Assistant's exports, a heater's attribute "temperature" is its setpoint.
      const isSetpoint = /^(water_heater|climate)\./.test(name) && /^temperature/.test(column.heading.name);
      const fullName = isPrimary ? name : `${name} ${isSetpoint ? 'target ' : ''}${column.heading.name}`;
      const series = readSeries(column, fullName, order, table, notes);
      const headerUnit = isPrimary ? /[([](.*)[)\]]/.exec(column.heading.name)?.[1] : undefined;
      return [
        { ...series, unitText: (isPrimary ? unitText : undefined) ?? series.unitText ?? headerUnit, isSparse: true },
      ];
    });
  });
}

function wideSeries(table: Table, axis: TimeAxis, order: OrderedRows, notes: Notes): Series[] {
  return table.columns.flatMap((column, index) => {
    if (!(column instanceof ValueColumn) || axis.columns.includes(column) || table.filteredBy?.includes(column))
      return [];
    const series = readSeries(column, column.heading.name, order, table, notes);
    const isText =
      series.values.every(Number.isNaN) && (column.strayWords().includes(true) || /^Column \d+$/.test(series.name));
    return isText && !NATIVE_NAME.test(series.name)
      ? []
      : [{ ...withoutBlanks(series, column, order, notes), number: index + 1 }];
  });
}

/** Settles a table's numbers, times and layout. */
export function readLogFile(whole: Table, label: string, options: ImportOptions, notes: Notes): LogFile {
  const { where = [] } = options;
  const table = filterRows(whole, where);
  settleDecimalMarks(table, options.decimalMark, notes);
  const mappings = options.map ?? [];
  const headed = table.columns.map((column, index) => ({ name: column.heading.name, number: index + 1, column }));
  const timeMatches = matchMappings(
    mappings.filter(({ role }) => role === 'time'),
    headed,
    table.file,
    label,
  );
  const axis = findTimeAxis(
    table,
    timeMatches.map(({ item, unit }) => ({ item: item.column, unit })),
    options,
    notes,
  );
  const groups = findRowGroups(table, axis);
  if (groups) {
    const { column, values } = groups;
    const text = `${quoted(column)} tells ${values.length} heaters or tests apart: ${listed(values)}. Only the first is shown.`;
    const nextStep = `Choose the rows to read (--where "${column}=${values[0]}"). Choose several only if they are tests of one tank.`;
    notes.add('fail', 'several-heaters', text, nextStep);
    return readLogFile(whole, label, { ...options, where: [...where, { column, value: values[0] }] }, notes);
  }
  reportRows(table, axis, notes);
  const long = findLongTable(table, axis);
  const order = long ? undefined : orderRows(table, axis, undefined, options, notes);
  const read = order
    ? withElectricalPower(wideSeries(table, axis, order, notes), notes)
    : longSeries(table, axis, long as LongTable, options, notes);
  const series = withSummedPhases(read, notes);
  if (series.every(({ values }) => values.every(Number.isNaN))) {
    throw new UserError(
      'input',
      `${notes.at(table.lines[0])}: there are times, but no readings. Check that the export includes the sensors.`,
    );
  }
  const edges = Float64Array.from(
    (order ? [order] : series).flatMap(({ timeS }) => [timeS[0], timeS[timeS.length - 1]]),
  );
  const { min: startS, max: endS } = extentOf(edges);
  if (!(endS - startS < 200 * 365 * DAY_S)) {
    throw new UserError(
      'input',
      `${notes.at()}: the times span more than 200 years. Check the time column and its unit (--map time=COLUMN:UNIT).`,
    );
  }
  const matches = matchMappings(
    mappings.filter(({ role }) => role !== 'time'),
    series,
    table.file,
    label,
  );
  return {
    table,
    label,
    axis,
    clock: axis.clock === 'local' && options.timeZone ? 'utc' : axis.clock,
    isLong: long !== undefined,
    series,
    timeS: order?.timeS,
    startS,
    endS,
    restarts: order?.restarts ?? [],
    matches,
    used: [...timeMatches, ...matches].map(({ mapping }) => mapping),
  };
}
