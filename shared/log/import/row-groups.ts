import { UserError } from '../../errors.ts';
import { parseUnit } from '../../tank/units.ts';
import { pick } from '../statistics.ts';
import { meansNoReading, parseNumberCell } from './cells.ts';
import { type Column, StampColumn, ValueColumn } from './column.ts';
import { isValueName } from './long-table.ts';
import { findNamed } from './mapping.ts';
import { meaningOf, wordsOf } from './names.ts';
import { listed, quoted } from './notes.ts';
import type { RowFilter } from './options.ts';
import { ImportQuestion } from './result.ts';
import type { Table } from './table.ts';
import { isNewestFirst, type TimeAxis } from './time-axis.ts';

/** A column whose values sort the rows into groups, such as heaters or tests. */
export interface RowGroups {
  column: string;
  /** In the order of the file. */
  values: string[];
}

/** As a filter's value, it takes every group. */
const ALL_GROUPS = '*';

const MOST_GROUPS = 1000;
const LEAST_GROUP_ROWS = 3;
const HEATER_NOUN =
  '(water )?heater|wh|hpwh|tank|boiler|geyser|cylinder|speicher|ballon|termo|unit|site|home|house(hold)?|dwelling|flat|apartment|building|customer|anlage|wohnung|logement|woning|vivienda';
const TEST_NOUN = 'test|run|trial|experiment|case|scenario|versuch|messung|essai|proef|ensayo|prueba';
const ID_WORD = 'id|name|no|nr|num|number|serial|label|code';
const GROUP_NAME = new RegExp(`^((${HEATER_NOUN}|${TEST_NOUN})( ?(${ID_WORD}))?|serial( (${ID_WORD}))?)$`);
const ID_NAME = new RegExp(`(${ID_WORD}|${TEST_NOUN})$`);

function labelAt(column: Column, row: number): string {
  if (column instanceof StampColumn) return column.reader.contexts[column.codes[row] - 1]?.date?.text ?? '';
  return column.wordAt(row) ?? (Number.isNaN(column.values[row]) ? '' : String(column.values[row]));
}

/** Each label's rows; undefined where there are too many labels for them to be groups. */
function rowsByLabel(column: Column): Map<string, number[]> | undefined {
  const groups = new Map<string, number[]>();
  for (let row = 0; row < column.values.length; row++) {
    const label = labelAt(column, row);
    const rows = groups.get(label);
    if (rows) rows.push(row);
    else if (label !== '' && groups.set(label, [row]).size > MOST_GROUPS) return undefined;
  }
  return groups;
}

const hasWords = (column: ValueColumn): boolean => column.strayWords().includes(true);

/** The columns that hold labels rather than readings, with their labels. */
function labelColumns({ columns, filteredBy = [] }: Table): { column: ValueColumn; groups: Map<string, number[]> }[] {
  return columns.flatMap((column) => {
    if (!(column instanceof ValueColumn) || filteredBy.includes(column) || column.hasSwitchWords) return [];
    const { name, unitText } = column.heading;
    const { quantity, unit, height, place } = meaningOf(name, unitText);
    const isReading = unit || place || height !== undefined || (quantity ?? 'other') !== 'other';
    const hasFractions = column.provesPoint || column.provesComma || column.doubts;
    if (!GROUP_NAME.test(wordsOf(name)) && (hasFractions || (isReading && !hasWords(column)))) return [];
    const groups = [...(rowsByLabel(column) ?? [])].filter(
      ([label, rows]) => rows.length >= LEAST_GROUP_ROWS && !meansNoReading(label),
    );
    return groups.length > 1 ? [{ column, groups: new Map(groups) }] : [];
  });
}

/** The columns by which a person might choose rows. */
export function choosableGroups(table: Table): RowGroups[] {
  const isLabels = (column: ValueColumn, groups: number[][]): boolean => {
    const text = wordsOf(column.heading.name);
    if (hasWords(column)) return groups.every(([row]) => column.wordAt(row)) || GROUP_NAME.test(text);
    return GROUP_NAME.test(text) || ID_NAME.test(text) || (holdsWholeTanks(table) && groups.length <= 100);
  };
  return labelColumns(table)
    .filter(({ column, groups }) => isLabels(column, [...groups.values()]))
    .map(({ column, groups }) => ({ column: column.heading.name, values: [...groups.keys()] }));
}

/** How the labels follow one another: in one block each, taking turns at the same hours, or each with its own clock. */
function patternOf(column: ValueColumn, groups: number[][], seconds: Float64Array): 'concurrent' | 'blocks' | 'mixed' {
  const direction = isNewestFirst(pick(seconds, groups[0])) ? -1 : 1;
  const rows = Uint32Array.from(groups.flat()).sort();
  let [changes, returns, repeats] = [0, 0, 0];
  for (let at = 1; at < rows.length; at++) {
    const stepS = direction * (seconds[rows[at]] - seconds[rows[at - 1]]);
    if (labelAt(column, rows[at]) === labelAt(column, rows[at - 1])) continue;
    changes++;
    if (stepS < 0) returns++;
    if (stepS === 0) repeats++;
  }
  const takesTurns = changes >= 0.4 * rows.length;
  const isLabel = hasWords(column) || ID_NAME.test(wordsOf(column.heading.name));
  if (returns >= 0.9 * changes || (takesTurns && (isLabel || repeats >= 0.4 * changes))) return 'concurrent';
  return changes < groups.length ? 'blocks' : 'mixed';
}

/** True where a row holds several of a tank's probes, so that a label cannot be the name of a probe. */
function holdsWholeTanks({ columns }: Table): boolean {
  const probes = columns.filter(({ heading: { name, unitText } }) => {
    const { quantity, height, place, statistic } = meaningOf(name, unitText);
    return (quantity ? quantity === 'temperature' : height !== undefined) && !place && !statistic;
  });
  return probes.length > 1 && !columns.some(({ heading }) => isValueName(heading.name));
}

/** The column that tells several heaters or tests apart, where there is one. */
export function findRowGroups(table: Table, axis: TimeAxis): RowGroups | undefined {
  const found = labelColumns(table).flatMap(({ column, groups }) => {
    const text = wordsOf(column.heading.name);
    const values = [...groups.keys()];
    const namesChannels = values.some((label) => meaningOf(label).height !== undefined) || values.every(parseUnit);
    const isNamed = GROUP_NAME.test(text) && !namesChannels;
    // TankFit's own exports name each stretch of one tank under "log".
    if (axis.columns.includes(column) || text === 'log' || !(isNamed || holdsWholeTanks(table))) return [];
    const pattern = patternOf(column, [...groups.values()], axis.seconds);
    // A column called "heater" or "run" may hold a mode, watts or a flag instead.
    const areNames = values.every((label) => (hasWords(column) ? /\d|\b[A-Z]$/.test(label) : Number(label) > 0));
    const isIdentified = hasWords(column)
      ? areNames || ID_NAME.test(text)
      : ID_NAME.test(text) && (areNames || text !== 'run');
    const isGrouping = pattern === 'concurrent' || (pattern === 'blocks' && isNamed && isIdentified);
    return isGrouping ? [{ column: column.heading.name, values, isNamed }] : [];
  });
  const chosen = found.find(({ isNamed }) => isNamed) ?? found.at(0);
  return chosen && { column: chosen.column, values: chosen.values };
}

function isWanted(label: string, wanted: string): boolean {
  if (wanted === ALL_GROUPS || label.toLowerCase() === wanted.trim().toLowerCase()) return true;
  return label === String(parseNumberCell(wanted.trim())?.value);
}

function filterColumn({ columns, file }: Table, { column }: RowFilter): Column | undefined {
  const named = columns.map((item, index) => ({ name: item.heading.name, number: index + 1, item }));
  return findNamed(column, named, file, false)?.item;
}

/** The rows that the filters ask for. Values of one column are alternatives, and come one group after another. */
export function filterRows(table: Table, filters: RowFilter[]): Table {
  const targets = filters.map((filter) => filterColumn(table, filter));
  const filteredBy = [...new Set(targets)].filter((column) => column !== undefined);
  if (filteredBy.length === 0) return table;
  let rows = Array.from(table.lines.keys());
  for (const column of filteredBy) {
    const wanted = filters.filter((_, index) => targets[index] === column).map(({ value }) => value);
    const groups = new Map<string, number[]>();
    for (const row of rows) {
      const label = labelAt(column, row);
      (groups.get(label) ?? groups.set(label, []).get(label))?.push(row);
    }
    const labels = [...groups.keys()];
    const missing = wanted.find((value) => !labels.some((label) => isWanted(label, value)));
    if (missing !== undefined) {
      const cause = `no row has ${quoted(missing)} in ${quoted(column.heading.name)}`;
      throw new ImportQuestion(
        'where',
        `${table.file}: ${cause}. Choose from ${listed(labels.filter(Boolean))} (--where).`,
      );
    }
    rows = [...groups].flatMap(([label, own]) => (wanted.some((value) => isWanted(label, value)) ? own : []));
  }
  const columns = table.columns.map((column) => column.withRows(rows));
  return {
    ...table,
    columns,
    lines: Uint32Array.from(rows, (row) => table.lines[row]),
    filteredBy: filteredBy.map((column) => columns[table.columns.indexOf(column)]),
  };
}

/** A filter need not fit every file, since the room may have a file of its own, but it must fit one. */
export function requireFilterColumns(tables: Table[], filters: RowFilter[]): void {
  const unused = filters.find((filter) => !tables.some((table) => filterColumn(table, filter)));
  if (!unused) return;
  const names = new Set(tables.flatMap(({ columns }) => columns.map(({ heading }) => heading.name)));
  throw new UserError(
    'input',
    `${tables.map(({ file }) => file).join(', ')}: there is no column ${quoted(unused.column)} to choose rows by. Choose from ${listed([...names])}.`,
  );
}
