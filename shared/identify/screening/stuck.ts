import type { Log, SensorSeries } from '../../log/log.ts';
import { clamp } from '../../numerics/basics.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { HOUR_S } from '../../time.ts';
import type { ProbeQuality } from './probe-quality.ts';
import type { RowRange } from './rows.ts';

const SHORTEST_FLAT_S = 600;
const LONGEST_STRIDE = 50;
const SURE_RISE_K = 3;
const RELEASE_JUMP_K = 2;
const FINE_STEP_K = 0.13;
/** The best-insulated tanks cool about this slowly. */
const LONGEST_TIME_CONSTANT_S = 300 * HOUR_S;

/** Runs of one value that last to the end or end in a jump. A probe that moves on smoothly was only in still water. */
function flatRuns(timeS: Float64Array, valuesC: Float64Array): RowRange[] {
  const runs: RowRange[] = [];
  // A run that is long enough holds one of every so many rows, so the others need no look.
  const stride = clamp(
    Math.floor((SHORTEST_FLAT_S * timeS.length) / (timeS[timeS.length - 1] - timeS[0])),
    1,
    LONGEST_STRIDE,
  );
  for (let row = 0; row < valuesC.length; ) {
    const valueC = valuesC[row];
    if (Number.isNaN(valueC)) {
      row++;
      continue;
    }
    let from = row;
    let to = row + 1;
    while (from > 0 && (valuesC[from - 1] === valueC || Number.isNaN(valuesC[from - 1]))) from--;
    while (to < valuesC.length && (valuesC[to] === valueC || Number.isNaN(valuesC[to]))) to++;
    while (Number.isNaN(valuesC[from])) from++;
    const released = to === valuesC.length || Math.abs(valuesC[to] - valueC) > RELEASE_JUMP_K;
    if (released && timeS[to - 1] - timeS[from] >= SHORTEST_FLAT_S) runs.push({ from, to });
    row = Math.max(to, row + stride);
  }
  return runs;
}

function energyJ(timeS: Float64Array, powerW: Float64Array, { from, to }: RowRange): number {
  let total = 0;
  for (let row = from; row < to - 1; row++) total += (powerW[row] || 0) * (timeS[row + 1] - timeS[row]);
  return total;
}

/** The bottom of a tank may hold still for hours, as heat from above makes up for its loss. */
function bottomMustHaveMoved(log: Log, { from, to }: RowRange, { stepK, noiseK }: ProbeQuality): boolean {
  const flatS = log.timeS[to - 1] - log.timeS[from];
  const isWholeLog = to - from === log.timeS.length;
  if (stepK <= FINE_STEP_K && noiseK > Math.max(0.01, 0.4 * stepK) && to - from >= 300) return true;
  const endsC = log.sensors.map(({ temperatureC }) => temperatureC[to - 1]).filter(Number.isFinite);
  if (Math.max(...endsC) - Math.min(...endsC) < 10) return false;
  return stepK <= FINE_STEP_K ? flatS >= (isWholeLog ? 4 : 8) * HOUR_S : isWholeLog && flatS >= 12 * HOUR_S;
}

/** Where a probe repeats one value although its water must have warmed or cooled. */
export function findStuckRuns(log: Log, sensor: SensorSeries, probe: ProbeQuality, volumeM3: number): RowRange[] {
  const { timeS, ambientC } = log;
  const ownPowerW = { lower: undefined, tank: undefined, middle: log.powerLowerW, upper: log.powerUpperW }[sensor.role];
  return flatRuns(timeS, sensor.temperatureC).filter((run) => {
    if (sensor.role === 'lower') return bottomMustHaveMoved(log, run, probe);
    if (ownPowerW && energyJ(timeS, ownPowerW, run) > SURE_RISE_K * volumeM3 * WATER_HEAT_CAPACITY_J_M3_K) return true;
    const flatS = timeS[run.to - 1] - timeS[run.from];
    const excessK = Math.abs(sensor.temperatureC[run.from] - (ambientC?.[run.from] ?? Number.NaN));
    return flatS >= 2 * HOUR_S && (excessK * flatS) / LONGEST_TIME_CONSTANT_S > 3 * Math.max(probe.stepK, 0.05);
  });
}
