import { sampleSteps, shareOf } from '../statistics.ts';
import { meansNoReading } from './cells.ts';
import { ValueColumn } from './column.ts';
import { checkLimit } from './limits.ts';
import { wordsOf } from './names.ts';
import type { Table } from './table.ts';
import type { TimeAxis } from './time-axis.ts';

export interface Entity {
  name: string;
  rows: Uint32Array;
  unitText?: string;
}

export interface LongTable {
  entities: Entity[];
  valueColumns: ValueColumn[];
  /** The column called "state" or "value", whose series take the entity's name alone. */
  primary?: ValueColumn;
}

const KEY =
  /^((entity|statistic|sensor|device|channel|probe|tag|point|item)( (id|name))?|name|id|variable|parameter|metric|series|field|measurement|topic|key|kanal|fuhler|capteur|canal|nom|naam|nombre|sonde|sonda)$/;
const VALUE = /^(state|value|val|reading|mean|wert|messwert|zustand|valeur|etat|waarde|valor|estado)$/;
const UNIT = /^(units?( of measurement)?|uom|einheit|unite|eenheid|unidad)$/;

export const isValueName = (name: string): boolean => VALUE.test(wordsOf(name));

const isNamed =
  (pattern: RegExp) =>
  ({ heading }: ValueColumn): boolean =>
    pattern.test(wordsOf(heading.name));

const labelAt = (column: ValueColumn, row: number): string =>
  column.wordAt(row) ?? (Number.isNaN(column.values[row]) ? '' : String(column.values[row]));

/** True where a time recurs, or the clock goes back, just where the label changes: the labels are channels, not phases. */
function labelsShareTimes(column: ValueColumn, seconds: Float64Array): boolean {
  const direction = shareOf(sampleSteps(seconds).filter(Boolean), (step) => step < 0) > 0.5 ? -1 : 1;
  const firstTimes = new Map<string, number>();
  let changes = 0;
  let returns = 0;
  for (let row = 1; row < seconds.length && firstTimes.size < 2000; row++) {
    const label = labelAt(column, row);
    const before = labelAt(column, row - 1);
    if (label === before || label === '' || before === '' || Number.isNaN(seconds[row] - seconds[row - 1])) continue;
    firstTimes.set(label, seconds[row]);
    changes++;
    if (direction * (seconds[row] - seconds[row - 1]) <= 0) returns++;
  }
  return returns > 0 && returns >= changes * 0.45 && firstTimes.size <= Math.max(2, seconds.length / 3);
}

const isLabels = (column: ValueColumn): boolean =>
  column.words.some((word) => !meansNoReading(word)) && !column.hasSwitchWords && column.values.every(Number.isNaN);

function rowsByKeys(keys: ValueColumn[], seconds: Float64Array, file: string): Map<string, number[]> {
  const rowsByName = new Map<string, number[]>();
  for (let row = 0; row < seconds.length; row++) {
    if (Number.isNaN(seconds[row])) continue;
    const name =
      keys.length === 1
        ? labelAt(keys[0], row)
        : keys
            .map((key) => labelAt(key, row))
            .join(' ')
            .trim();
    const rows = rowsByName.get(name);
    if (rows) rows.push(row);
    else checkLimit(file, 'columns', rowsByName.set(name, [row]).size);
  }
  return rowsByName;
}

/** Where the keys leave several rows at one time, further tags such as a location tell the channels apart. */
function rowsByChannel(
  keys: ValueColumn[],
  columns: ValueColumn[],
  seconds: Float64Array,
  file: string,
): Map<string, number[]> {
  const byKeys = rowsByKeys(keys, seconds, file);
  const tags = columns.filter((column) => !keys.includes(column) && column.words.length > 1 && isLabels(column));
  const isTangled = (rows: number[]): boolean =>
    tags.some((tag) => rows.some((row) => labelAt(tag, row) !== labelAt(tag, rows[0]))) &&
    new Set(rows.map((row) => seconds[row])).size < 0.8 * rows.length;
  return [...byKeys.values()].some(isTangled) ? rowsByKeys([...tags, ...keys], seconds, file) : byKeys;
}

function findKeys(columns: ValueColumn[], seconds: Float64Array): ValueColumn[] {
  const named = columns
    .filter(isNamed(KEY))
    .filter((column) => isLabels(column) || (!column.provesPoint && labelsShareTimes(column, seconds)));
  const varying = named.filter((column) => column.words.length !== 1);
  if (columns.some(isNamed(VALUE)) && named.length > 0) return varying.length > 0 ? varying : named.slice(0, 1);
  if (varying.length > 0) return varying;
  const numberColumns = columns.filter((column) => !isLabels(column)).length;
  return columns
    .filter((column) => numberColumns <= 2 && isLabels(column) && labelsShareTimes(column, seconds))
    .slice(0, 1);
}

/** Recognises a table with one row for each reading, and sorts its rows by channel. */
export function findLongTable(table: Table, axis: TimeAxis): LongTable | undefined {
  const columns = table.columns
    .filter((column) => column instanceof ValueColumn)
    .filter((column) => !axis.columns.includes(column));
  const units = columns.find(isNamed(UNIT));
  const keys = findKeys(
    columns.filter((column) => column !== units),
    axis.seconds,
  );
  if (keys.length === 0) return undefined;
  const rowsByName = rowsByChannel(
    keys,
    columns.filter((column) => column !== units),
    axis.seconds,
    table.file,
  );
  const entities = [...rowsByName].map(([name, rows]) => ({
    name: name || 'unnamed',
    rows: Uint32Array.from(rows),
    unitText: units?.wordAt(rows.find((row) => units.wordAt(row)) ?? rows[0]),
  }));
  const valueColumns = columns.filter((column) => column !== units && !keys.includes(column));
  const filled = valueColumns.filter(({ values }) => !values.every(Number.isNaN));
  return {
    entities,
    valueColumns,
    primary: valueColumns.find(isNamed(VALUE)) ?? (filled.length === 1 ? filled[0] : undefined),
  };
}
