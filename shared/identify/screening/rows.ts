/** Rows `from` up to but not including `to`. */
export interface RowRange {
  from: number;
  to: number;
}

/** The longest runs of rows for which `holds` is true. */
export function runsWhere(rowCount: number, holds: (row: number) => boolean): RowRange[] {
  const runs: RowRange[] = [];
  for (let row = 0; row < rowCount; row++) {
    if (!holds(row)) continue;
    const from = row;
    while (row < rowCount && holds(row)) row++;
    runs.push({ from, to: row });
  }
  return runs;
}

/** A copy with those rows blank; the column itself where there are none, since raw samples are never changed. */
export function blankRows(values: Float64Array, ranges: RowRange[]): Float64Array {
  const copy = ranges.length > 0 ? values.slice() : values;
  for (const { from, to } of ranges) copy.fill(Number.NaN, from, to);
  return copy;
}
