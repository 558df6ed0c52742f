import { rowAtOrAfter } from '../log/log.ts';

/**
 * The rows worth drawing of series over a rising x: in each of `buckets` equal stretches, every series' lowest and
 * highest value and its first gap. No spike or gap is lost. With `range`, only that stretch and one row either side.
 */
export function thinnedRows(
  x: ArrayLike<number>,
  series: ArrayLike<number | null>[],
  buckets: number,
  range?: [number, number],
): number[] {
  if (x.length === 0) return [];
  const first = range ? Math.max(0, rowAtOrAfter(x, range[0]) - 1) : 0;
  const last = range ? Math.min(x.length - 1, rowAtOrAfter(x, range[1])) : x.length - 1;
  if (last - first < 2 * buckets) return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  const kept = new Set([first, last]);
  const width = (x[last] - x[first]) / buckets;
  for (let bucket = 1, from = first; bucket <= buckets; bucket++) {
    const to = bucket === buckets ? last + 1 : rowAtOrAfter(x, x[first] + bucket * width);
    for (const values of series) keepExtremes(values, from, to, kept);
    from = to;
  }
  return [...kept].sort((earlier, later) => earlier - later);
}

function keepExtremes(values: ArrayLike<number | null>, from: number, to: number, kept: Set<number>): void {
  let lowest = Infinity;
  let highest = -Infinity;
  let lowestRow = -1;
  let highestRow = -1;
  let gapRow = -1;
  for (let row = from; row < to; row++) {
    const value = values[row] ?? Number.NaN;
    if (value < lowest) {
      lowest = value;
      lowestRow = row;
    }
    if (value > highest) {
      highest = value;
      highestRow = row;
    }
    if (gapRow < 0 && Number.isNaN(value)) gapRow = row;
  }
  for (const row of [lowestRow, highestRow, gapRow]) if (row >= 0) kept.add(row);
}
