import { DECIMAL_MARKS, type DecimalMark } from './choices.ts';
import { DOUBT_CODES, ValueColumn } from './column.ts';
import { type Notes, quoted } from './notes.ts';
import { ImportQuestion } from './result.ts';
import type { Table } from './table.ts';

function provenMark(columns: ValueColumn[]): DecimalMark | undefined {
  const point = columns.some((column) => column.provesPoint);
  const comma = columns.some((column) => column.provesComma);
  return point === comma ? undefined : point ? 'point' : 'comma';
}

/** Grouped thousands give whole numbers beside them only below 1000; fixed decimals give none at all. */
function shapeOf({ values, doubts }: ValueColumn): 'fixed-decimals' | 'ungrouped' | 'open' {
  let shape: 'fixed-decimals' | 'open' = 'fixed-decimals';
  for (let row = 0; row < values.length; row++) {
    if (doubts?.[row] || Number.isNaN(values[row])) continue;
    if (Math.abs(values[row]) >= 1000) return 'ungrouped';
    shape = 'open';
  }
  return shape;
}

function isDecimal(
  mark: DecimalMark,
  column: ValueColumn,
  fileMark: DecimalMark | undefined,
  table: Table,
): boolean | undefined {
  const shape = shapeOf(column);
  if (shape === 'ungrouped') return true;
  const known = provenMark([column]) ?? fileMark;
  if (known) return known === mark;
  const hasFixedDecimals = table.columns.some(
    (other) =>
      other instanceof ValueColumn && other.doubts?.includes(DOUBT_CODES[mark]) && shapeOf(other) === 'fixed-decimals',
  );
  if (table.delimiter === ';') return hasFixedDecimals || undefined;
  return mark === 'point' || (table.delimiter !== ',' && hasFixedDecimals) || undefined;
}

/** Decides whether the mark in numbers such as 4,500 is a decimal mark, from the other numbers in the file. */
export function settleDecimalMarks(table: Table, given: DecimalMark | undefined, notes: Notes): void {
  const columns = table.columns.filter((column) => column instanceof ValueColumn);
  const fileMark = provenMark(columns);
  for (const column of columns) {
    const { values, doubts, heading } = column;
    for (const mark of DECIMAL_MARKS) {
      const first = doubts?.indexOf(DOUBT_CODES[mark]) ?? -1;
      if (!doubts || first < 0) continue;
      const isProven = mark === 'point' ? column.provesPoint : column.provesComma;
      const decimal = isProven || (given ? given === mark : isDecimal(mark, column, fileMark, table));
      if (decimal) continue;
      const written = values[first].toFixed(3).replace('.', mark === 'point' ? '.' : ',');
      const cell = `${written} in ${quoted(heading.name)}`;
      const whole = Math.round(values[first] * 1000);
      const remedy = 'the decimal mark (--decimal point or --decimal comma).';
      if (decimal === undefined) {
        const cause = `${cell} may mean ${values[first]} or ${whole}.`;
        throw new ImportQuestion('decimalMark', `${notes.at(table.lines[first])}: ${cause} Choose ${remedy}`);
      }
      for (let row = first; row < values.length; row++) {
        if (doubts[row] !== DOUBT_CODES[mark]) continue;
        values[row] = Math.round(values[row] * 1000);
        doubts[row] = 0;
      }
      if (!given)
        notes.add(
          'info',
          'grouped-thousands',
          `${cell} is read as ${whole}.`,
          `If it is not, choose ${remedy}`,
          table.lines[first],
        );
    }
  }
}
