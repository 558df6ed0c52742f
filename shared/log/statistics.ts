import { quantile } from '../numerics/basics.ts';

const SAMPLE_SIZE = 2000;

export interface Extent {
  count: number;
  min: number;
  max: number;
}

export function extentOf(values: Float64Array): Extent {
  let count = 0;
  let min = Number.POSITIVE_INFINITY;
  let max = Number.NEGATIVE_INFINITY;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (Number.isNaN(value)) continue;
    count++;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { count, min, max };
}

/** Evenly spread rows, so that a guess costs the same on a log of any length. */
export function sampleRows(length: number): number[] {
  const count = Math.max(0, Math.min(length, SAMPLE_SIZE));
  return Array.from({ length: count }, (_, index) => Math.floor((index * length) / count));
}

export function sampleOf(values: Float64Array): number[] {
  const sample = sampleRows(values.length)
    .map((row) => values[row])
    .filter((value) => !Number.isNaN(value));
  const isSparse = sample.length < SAMPLE_SIZE / 20 && values.length > SAMPLE_SIZE;
  if (!isSparse) return sample;
  const present = values.filter((value) => !Number.isNaN(value));
  return sampleRows(present.length).map((row) => present[row]);
}

export const typicalValue = (values: Float64Array, fraction = 0.5): number => quantile(sampleOf(values), fraction);

export const sampleSteps = (values: Float64Array): number[] =>
  sampleRows(values.length - 1)
    .map((row) => values[row + 1] - values[row])
    .filter((step) => !Number.isNaN(step));

/** The usual distance between rows, whichever way they run. NaN where all are at one time. */
export const typicalStep = (times: Float64Array, fraction = 0.5): number =>
  quantile(sampleSteps(times).filter(Boolean).map(Math.abs), fraction);

export const shareOf = <Item>(items: Item[], test: (item: Item) => boolean): number =>
  items.filter(test).length / Math.max(1, items.length);

export function pick(values: ArrayLike<number>, rows: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++) picked[index] = values[rows[index]];
  return picked;
}

/** The first item with the highest score. */
export function best<Item>(items: Item[], score: (item: Item) => number): Item | undefined {
  const scores = items.map(score);
  return items[scores.indexOf(scores.reduce((high, value) => Math.max(high, value), Number.NEGATIVE_INFINITY))];
}

export function commonest(values: number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return best([...counts], ([, count]) => count)?.[0];
}

/** The runs of rows that pass a test, each from its first row to the row after its last. */
export function runsOf(length: number, test: (row: number) => boolean): [from: number, to: number][] {
  const runs: [number, number][] = [];
  for (let row = 0; row < length; row++) {
    if (!test(row)) continue;
    const from = row;
    while (row < length && test(row)) row++;
    runs.push([from, row]);
  }
  return runs;
}
