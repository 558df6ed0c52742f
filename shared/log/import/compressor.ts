import { median, sum } from '../../numerics/basics.ts';
import { attributePower } from '../attribute-power.ts';
import type { Log } from '../log.ts';
import { DRAW_FROM_L_MIN, HEATING_FROM_W, LARGEST_COMPRESSOR_W } from '../segments.ts';
import { runsOf, typicalValue } from '../statistics.ts';
import type { Notes } from './notes.ts';
import type { ImportOptions } from './options.ts';
import { isWarming } from './warming.ts';

type Readings = Pick<Log, 'timeS' | 'sensors' | 'flowLMin'>;
export type SourceOptions = Pick<ImportOptions, 'source' | 'together' | 'elementPowerW'>;

type Rows = Record<'from' | 'to', number>;

/** Rows between two jumps of the power. A compressor's draw drifts as the water warms, but never jumps. */
interface Level extends Rows {
  lowW: number;
  isLasting: boolean;
}

/** Most heat-pump water heaters draw under a kilowatt; the smallest common element, at 120 V, a little more. */
const USUAL_COMPRESSOR_LIMIT_W = 1050;
/** How far one compressor's draw differs between its runs. */
const DRIFT_RATIO = 1.5;
const JUMP_W = 300;
/** Anything shorter is a row that averages a start or an end. */
const SHORTEST_RUN_S = 180;
/** A compressor that runs this long warms the tank at some time, even between draws. */
const TELLING_RUN_S = 5400;
/** The share of its usual pace at which the water under an element still warms where the compressor runs on. */
const RUNNING_ON_PACE = 0.35;
const LEAST_WATCHED_S = 300;

function levelsOf(timeS: Float64Array, totalW: Float64Array): Level[] {
  const levels: Level[] = [];
  for (const [start, end] of runsOf(totalW.length, (row) => totalW[row] >= HEATING_FROM_W)) {
    for (let from = start, to = start + 1; to <= end; to++) {
      if (to < end && Math.abs(totalW[to] - totalW[to - 1]) < JUMP_W) continue;
      const isLasting = to - from >= 2 && timeS[Math.min(to, timeS.length - 1)] - timeS[from] >= SHORTEST_RUN_S;
      levels.push({ from, to, isLasting, lowW: typicalValue(totalW.subarray(from, to), 0.25) });
      from = to;
    }
  }
  return levels;
}

/** The lowest lasting level is the compressor, if it is of a usual size or the user says that there is one. */
function compressorLimitW(lasting: Level[], { source, elementPowerW = Infinity }: SourceOptions): number {
  const lowestW = lasting.reduce((least, { lowW }) => Math.min(least, lowW), Infinity);
  const isCompressor = lowestW < (source === 'hybrid' ? LARGEST_COMPRESSOR_W : USUAL_COMPRESSOR_LIMIT_W);
  return Math.min(Math.max(USUAL_COMPRESSOR_LIMIT_W, isCompressor ? DRIFT_RATIO * lowestW : 0), 0.6 * elementPowerW);
}

function isOtherLoad({ timeS, sensors }: Readings, { from, to }: Level): boolean {
  if (timeS[to - 1] - timeS[from] < TELLING_RUN_S) return false;
  const within = sensors.map((sensor) => ({ ...sensor, temperatureC: sensor.temperatureC.subarray(from, to) }));
  const hasCooled = within.some(({ temperatureC }) => temperatureC[to - from - 1] < temperatureC[0]);
  return hasCooled && !isWarming({ timeS: timeS.subarray(from, to), sensors: within });
}

/** How fast the water below the upper element warms in the rows that `counts`, draws apart. NaN where they are few. */
function lowPaceKPerS({ timeS, sensors, flowLMin }: Readings, counts: (row: number) => boolean): number {
  const low = sensors.filter(({ role }) => role === 'lower' || role === 'middle');
  let [riseK, watchedS] = [0, 0];
  for (let row = 0; row < timeS.length - 1; row++) {
    if (!counts(row) || (flowLMin && flowLMin[row] > DRAW_FROM_L_MIN)) continue;
    const stepK = sum(low.map(({ temperatureC }) => temperatureC[row + 1] - temperatureC[row] || 0));
    // A fall this large is a draw that no meter saw.
    if (stepK < -0.5) continue;
    riseK += stepK;
    watchedS += timeS[row + 1] - timeS[row];
  }
  return low.length > 0 && watchedS >= LEAST_WATCHED_S ? riseK / watchedS : Number.NaN;
}

/**
 * Whether the compressor runs on while an element does. The upper element cannot warm the water below it, so that
 * water tells. Failing that, a compressor that draws at once when the element stops has not been off.
 */
function runsTogether(readings: Readings, totalW: Float64Array, compressorW: Float64Array, joined: Rows[]): boolean {
  const elementW = new Float64Array(totalW.length);
  for (const { from, to } of joined) elementW.set(totalW.subarray(from, to), from);
  const { powerUpperW, powerLowerW } = attributePower(readings, elementW, true);
  const beside = lowPaceKPerS(readings, (row) => powerUpperW[row] > 0 && powerLowerW[row] === 0);
  const alone = lowPaceKPerS(readings, (row) => compressorW[row] > 0 && elementW[row] === 0);
  if (alone > 0 && !Number.isNaN(beside)) return beside > RUNNING_ON_PACE * alone;
  return joined.some(({ from, to }) => compressorW[from - 1] > 0 && compressorW[to] > 0);
}

/** The compressor's draw in each row of `run` that an element shares: level, or straight from before to after. */
function bridge(compressorW: Float64Array, totalW: Float64Array, [from, to]: [number, number]): void {
  const [beforeW, afterW] = [compressorW[from - 1] || compressorW[to], compressorW[to] || compressorW[from - 1]];
  for (let row = from; row < to; row++) {
    compressorW[row] = Math.min(totalW[row], beforeW + ((afterW - beforeW) * (row - from)) / (to - from));
  }
}

/** The compressor's part of one meter for the whole heater. Undefined where it shows none. */
export function compressorOnMeter(
  readings: Readings,
  totalW: Float64Array,
  options: SourceOptions,
  notes: Notes,
): Float64Array | undefined {
  const levels = levelsOf(readings.timeS, totalW);
  const lasting = levels.filter(({ isLasting }) => isLasting);
  const limitW = compressorLimitW(lasting, options);
  const own = lasting.filter(({ lowW }) => lowW < limitW);
  const hasElements = own.length < lasting.length;
  if (options.source === 'heat-pump') {
    const highW = lasting.reduce((most, { lowW }) => Math.max(most, lowW), 0);
    if (own.length > 0 && highW > LARGEST_COMPRESSOR_W) {
      const text = `the meter shows ${Math.round(highW)} W at times, as an element would. As told, all of it is read as the compressor.`;
      notes.add('warn', 'element-as-compressor', text, 'If an element ran, choose a hybrid (--source hybrid).');
    }
    return totalW.map((watts) => (watts < HEATING_FROM_W ? 0 : watts));
  }
  if (own.length === 0 || (options.source === 'elements' && !hasElements)) return undefined;

  const other = own.find((level) => isOtherLoad(readings, level));
  if (other) {
    const text = `the meter shows about ${Math.round(other.lowW)} W for hours while the tank cools, so it seems to serve other loads too. They count as heat while an element runs.`;
    const nextStep = "Meter the heater's own circuit, or subtract the other loads from the column.";
    notes.add('warn', 'other-loads', text, nextStep);
  }
  const compressorW = new Float64Array(totalW.length);
  for (const { from, to } of own) compressorW.set(totalW.subarray(from, to), from);
  const shared = runsOf(totalW.length, (row) => totalW[row] >= HEATING_FROM_W && compressorW[row] === 0).filter(
    ([from, to]) => compressorW[from - 1] > 0 || compressorW[to] > 0,
  );
  const withElement = shared.filter(([from, to]) => totalW.subarray(from, to).some((watts) => watts >= limitW));
  const joined = withElement.map(([from, to]) => ({ from, to }));
  const isTogether = joined.length > 0 && (options.together ?? runsTogether(readings, totalW, compressorW, joined));
  for (const run of shared) if (isTogether || !withElement.includes(run)) bridge(compressorW, totalW, run);
  if (joined.length > 0 && !other && options.together === undefined) {
    const text = `an element ran next to the compressor's runs, and the compressor is taken to have ${isTogether ? `run on beside it at about ${Math.round(median(own.map(({ lowW }) => lowW)))} W` : 'stopped for it'}.`;
    const nextStep = `If that is wrong, say so (--together ${isTogether ? 'no' : 'yes'}).`;
    notes.add('info', 'compressor-alongside', text, nextStep);
  }
  return compressorW;
}

/** A meter for the whole heater never reads less than its compressor's own. */
export function includesCompressor(totalW: Float64Array, compressorW: Float64Array): boolean {
  const covered = compressorW.map((watts, row) => (watts > 0 ? Number(totalW[row] > 0.8 * watts) : Number.NaN));
  return typicalValue(covered, 0.2) === 1;
}
