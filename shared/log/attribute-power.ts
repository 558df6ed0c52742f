import { clamp } from '../numerics/basics.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../tank/water.ts';
import { type Log, rowAtOrAfter } from './log.ts';
import { HEATING_FROM_W } from './segments.ts';
import { runsOf, typicalValue } from './statistics.ts';

export type ElementPowers = Pick<Log, 'powerLowerW' | 'powerUpperW'>;
type Warming = Pick<Log, 'timeS' | 'sensors' | 'flowLMin'>;

interface Zones {
  timeS: Float64Array;
  upperC: Float64Array;
  belowC: Float64Array;
  furtherC: Float64Array[];
  flowLMin?: Float64Array;
  totalW: Float64Array;
  /** The lower element must warm `belowC` at least this fast; 0 where that sensor may lie under the element. */
  leastRiseKPerJ: number;
}

/** The evidence, in kelvins, that a change of element within one run must earn. */
const SWITCH_COST_K = 2;
const LARGEST_TANK_M3 = 1;
const WINDOW_S = 240;
const LONGEST_LAG_S = 120;
/** Pulses closer than this are judged together, since one alone may warm a probe by less than its noise. */
const LONGEST_PAUSE_S = 300;
/** A second element at least adds this factor to the first; the supply's wandering does not. */
const LEVEL_RATIO = 1.3;

/** The upper element may warm a further sensor while the one named upper still sits in older, hotter water. */
function upperRiseK({ upperC, furtherC }: Zones, row: number): number {
  const totalK = furtherC.reduce((total, readings) => total + (readings[row + 1] - readings[row] || 0), 0);
  const ownK = upperC[row + 1] - upperC[row];
  return furtherC.length === 0 ? ownK : (ownK + totalK / furtherC.length) / 1.5;
}

/** For each step of one run of power, whether the upper element is the likelier: the best path with a cost on each change. */
function upperSteps(zones: Zones, from: number, to: number): Uint8Array {
  const { timeS, belowC, flowLMin, totalW, leastRiseKPerJ } = zones;
  const leadK = new Float64Array(to - from);
  for (let row = from, lead = 0; row < to; row++) {
    const owedK = (totalW[row] || 0) * (timeS[row + 1] - timeS[row]) * leastRiseKPerJ;
    const evidenceK = upperRiseK(zones, row) + owedK - 2 * (belowC[row + 1] - belowC[row]);
    // A draw says nothing about the element, and a probe's glitch must not outweigh the run.
    const isTelling = !flowLMin?.[row] && Math.abs(evidenceK) < 30;
    lead = clamp(lead, -SWITCH_COST_K, SWITCH_COST_K) + (isTelling ? evidenceK : 0);
    leadK[row - from] = lead;
  }
  const isUpper = new Uint8Array(to - from);
  for (let step = to - from - 1, upper = leadK[step] > 0; step >= 0; step--) {
    if (Math.abs(leadK[step]) > SWITCH_COST_K) upper = leadK[step] > 0;
    isUpper[step] = Number(upper);
  }
  return isUpper;
}

/** How long the probes took to follow the start of the run: the ramp of the next minutes, traced back to its foot. */
function lagS({ timeS, upperC, belowC, flowLMin }: Zones, from: number, to: number, isUpper: boolean): number {
  const readings = isUpper ? upperC : belowC;
  const [first, second] = [1, 2].map((windows) => rowAtOrAfter(timeS, timeS[from] + windows * WINDOW_S));
  if (second >= to || flowLMin?.subarray(from, second).some(Boolean)) return 0;
  const slope = (readings[second] - readings[first]) / (timeS[second] - timeS[first]);
  const lag = timeS[first] - timeS[from] - (readings[first] - readings[from]) / slope;
  return slope > 0 ? clamp(lag, 0, LONGEST_LAG_S) || 0 : 0;
}

/** With both elements on, both zones warm, the smaller upper one faster. No single element does that for long. */
function runsBoth({ timeS, upperC, belowC }: Zones, from: number, to: number): boolean {
  let windows = 0;
  let both = 0;
  for (let start = from, end = from; end < Math.min(to, timeS.length - 1); start = end) {
    end = Math.min(to, timeS.length - 1, rowAtOrAfter(timeS, timeS[start] + 2 * WINDOW_S));
    const [upperK, belowK] = [upperC[end] - upperC[start], belowC[end] - belowC[start]];
    windows++;
    if (upperK > 1 && belowK > 0.3 * upperK && upperK > 1.25 * belowK) both++;
  }
  return both >= 2 && both > 0.7 * windows;
}

function runsOfPower({ timeS, totalW }: Zones): [from: number, to: number][] {
  const runs: [number, number][] = [];
  for (const [from, to] of runsOf(totalW.length, (row) => totalW[row] >= HEATING_FROM_W)) {
    const last = runs.at(-1);
    if (last && timeS[from] - timeS[last[1]] <= LONGEST_PAUSE_S) last[1] = to;
    else runs.push([from, to]);
  }
  return runs;
}

/** Both elements may run for a whole run, or only while its power is at the highest level, until one zone is hot. */
function spansOfBoth(zones: Zones, from: number, to: number): [from: number, to: number][] {
  const runW = zones.totalW.subarray(from, to);
  const highW = typicalValue(runW, 0.9) / LEVEL_RATIO;
  const spans = runsOf(runW.length, (step) => runW[step] > highW)
    .map(([start, end]): [number, number] => [from + start, from + end])
    .filter(([start, end]) => runsBoth(zones, start, end));
  return spans.length === 0 && runsBoth(zones, from, to) ? [[from, to]] : spans;
}

/**
 * Gives one meter's power to the element whose zone warms. The upper element warms only the upper sensor; the lower
 * one warms the middle sensor, and the upper one with it once the zones have merged. NaN stays NaN in both results.
 * Beside a compressor both zones warm anyway, so there that is no sign of both elements.
 */
export function attributePower(
  { timeS, sensors, flowLMin }: Warming,
  totalW: Float64Array,
  hasCompressor = false,
): ElementPowers {
  const powerUpperW = totalW.map((watts) => (Number.isNaN(watts) ? watts : 0));
  const [upperC, middleC, lowerC] = ['upper', 'middle', 'lower'].map(
    (role) => sensors.find((sensor) => sensor.role === role)?.temperatureC,
  );
  const belowC = middleC ?? lowerC;
  if (!upperC || !belowC) return { powerLowerW: totalW.slice(), powerUpperW };
  const furtherC = sensors.filter(({ role }) => role === 'tank').map(({ temperatureC }) => temperatureC);
  const leastRiseKPerJ = middleC ? 1 / (LARGEST_TANK_M3 * WATER_HEAT_CAPACITY_J_M3_K) : 0;
  const zones = { timeS, upperC, belowC, furtherC, flowLMin, totalW, leastRiseKPerJ };
  for (const [from, to] of runsOfPower(zones)) {
    const isUpper = upperSteps(zones, from, to);
    // The evidence turns about two thirds of a probe's lag after the elements change over.
    const delayS = (2 / 3) * lagS(zones, from, to, isUpper[0] === 1);
    for (let row = from, seen = from; row < to; row++) {
      while (seen + 1 < to && (timeS[seen] + timeS[seen + 1]) / 2 < timeS[row] + delayS) seen++;
      powerUpperW[row] = totalW[row] * isUpper[seen - from];
    }
    for (const [start, end] of hasCompressor ? [] : spansOfBoth(zones, from, to)) {
      for (let row = start; row < end; row++) powerUpperW[row] = totalW[row] / 2;
    }
  }
  return { powerLowerW: totalW.map((watts, row) => watts - powerUpperW[row]), powerUpperW };
}
