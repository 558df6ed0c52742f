import type { Exclusion } from '../log.ts';
import { HEATING_FROM_W } from '../segments.ts';
import { runsOf } from '../statistics.ts';
import type { Notes } from './notes.ts';

/** Heat-pump water heaters draw up to about a kilowatt; the smallest common element, at 120 V, a little more. */
const LARGEST_COMPRESSOR_W = 1050;
/** Anything shorter is a row that averages an element's start or end. */
const SHORTEST_RUN_S = 180;
/** The condenser goes on giving heat, and the layers settle, after the compressor stops. */
const SETTLING_S = 900;

export function compressorSpans(
  timeS: Float64Array,
  runs: [number, number][],
  isElementOn: (row: number) => boolean,
): Exclusion[] {
  const lastRow = timeS.length - 1;
  return runs.map(([from, to]) => ({
    startS: timeS[from],
    endS:
      to > lastRow || isElementOn(to) ? timeS[Math.min(to, lastRow)] : Math.min(timeS[to] + SETTLING_S, timeS[lastRow]),
    reason: 'Compressor running',
  }));
}

/** On one meter for the whole heater, a few hundred watts are a compressor, whose heat is several times its power. */
export function findCompressor(
  timeS: Float64Array,
  totalW: Float64Array,
  ratingW: number | undefined,
  notes: Notes,
): Exclusion[] {
  const limitW = Math.min(LARGEST_COMPRESSOR_W, 0.6 * (ratingW ?? Number.POSITIVE_INFINITY));
  const runs = runsOf(totalW.length, (row) => totalW[row] >= HEATING_FROM_W && totalW[row] < limitW).filter(
    ([from, to]) => to - from >= 2 && timeS[Math.min(to, timeS.length - 1)] - timeS[from] >= SHORTEST_RUN_S,
  );
  const [starts, ends] = [new Set(runs.map(([from]) => from)), new Set(runs.map(([, to]) => to))];
  const between = runsOf(totalW.length, (row) => totalW[row] >= limitW).find(
    ([from, to]) => ends.has(from) && starts.has(to),
  );
  if (between) {
    const text =
      'an element ran between two runs of the compressor. If the compressor ran on beside it, the volumes come out too small.';
    notes.add('warn', 'compressor-alongside', text, 'Repeat the test in element-only mode.');
  }
  return compressorSpans(timeS, runs, (row) => totalW[row] >= limitW);
}
