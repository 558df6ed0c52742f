import type { Exclusion, Log } from '../log.ts';
import { HEATING_FROM_W } from '../segments.ts';
import { runsOf } from '../statistics.ts';
import type { Notes } from './notes.ts';
import { isWarming } from './warming.ts';

type Readings = Pick<Log, 'timeS' | 'sensors'>;

/** Heat-pump water heaters draw up to about a kilowatt; the smallest common element, at 120 V, a little more. */
const LARGEST_COMPRESSOR_W = 1050;
/** Anything shorter is a row that averages an element's start or end. */
const SHORTEST_RUN_S = 180;
/** The condenser goes on giving heat, and the layers settle, after the compressor stops. */
const SETTLING_S = 900;
/** A compressor that runs this long warms the tank at some time, even between draws. */
const TELLING_RUN_S = 5400;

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

function isOtherLoad({ timeS, sensors }: Readings, [from, to]: [number, number]): boolean {
  if (timeS[to - 1] - timeS[from] < TELLING_RUN_S) return false;
  const within = sensors.map((sensor) => ({ ...sensor, temperatureC: sensor.temperatureC.subarray(from, to) }));
  const hasCooled = within.some(({ temperatureC }) => temperatureC[to - from - 1] < temperatureC[0]);
  return hasCooled && !isWarming({ timeS: timeS.subarray(from, to), sensors: within });
}

/** On one meter for the whole heater, a few hundred watts are a compressor, whose heat is several times its power. */
export function findCompressor(
  readings: Readings,
  totalW: Float64Array,
  ratingW: number | undefined,
  notes: Notes,
): Exclusion[] {
  const { timeS } = readings;
  const limitW = Math.min(LARGEST_COMPRESSOR_W, 0.6 * (ratingW ?? Number.POSITIVE_INFINITY));
  const runs = runsOf(totalW.length, (row) => totalW[row] >= HEATING_FROM_W && totalW[row] < limitW).filter(
    ([from, to]) => to - from >= 2 && timeS[Math.min(to, timeS.length - 1)] - timeS[from] >= SHORTEST_RUN_S,
  );
  const [starts, ends] = [new Set(runs.map(([from]) => from)), new Set(runs.map(([, to]) => to))];
  const between = runsOf(totalW.length, (row) => totalW[row] >= limitW).find(
    ([from, to]) => ends.has(from) && starts.has(to),
  );
  const other = runs.find((run) => isOtherLoad(readings, run));
  if (other) {
    const text = `the meter shows about ${Math.round(totalW[other[0] + 1])} W for hours while the tank cools, so it seems to serve other loads too. They count as heat while an element runs.`;
    notes.add(
      'warn',
      'other-loads',
      text,
      "Meter the heater's own circuit, or subtract the other loads from the column.",
    );
  } else if (between) {
    const text =
      'an element ran between two runs of the compressor. If the compressor ran on beside it, the volumes come out too small.';
    notes.add('warn', 'compressor-alongside', text, 'Repeat the test in element-only mode.');
  }
  return compressorSpans(timeS, runs, (row) => totalW[row] >= limitW);
}
