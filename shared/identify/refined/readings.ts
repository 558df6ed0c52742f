import type { SensorSeries } from '../../log/log.ts';
import { median, quantile } from '../../numerics/basics.ts';
import { TIME_SLACK_S } from './time-grid.ts';

/** One sensor's readings, averaged within each step of a grid that has any. */
export interface BinnedReadings {
  step: number[];
  /** How far through its step the mean reading was taken. */
  share: number[];
  meanC: number[];
}

const START_WINDOW_S = 30;
const NOISE_SAMPLE_SIZE = 4000;

/** Stretches may name a node's sensor differently; further sensors are told apart by name. */
export function isSameSensor(
  one: Pick<SensorSeries, 'role' | 'name'>,
  other: Pick<SensorSeries, 'role' | 'name'>,
): boolean {
  return one.role === other.role && (one.role !== 'tank' || one.name === other.name);
}

export function binReadings(timeS: Float64Array, readingsC: Float64Array, edgesS: Float64Array): BinnedReadings {
  const bins: BinnedReadings = { step: [], share: [], meanC: [] };
  for (let step = 0, row = 0; step < edgesS.length - 1; step++) {
    const endS = step === edgesS.length - 2 ? Number.POSITIVE_INFINITY : edgesS[step + 1] - TIME_SLACK_S;
    let count = 0;
    let totalS = 0;
    let totalC = 0;
    for (; row < timeS.length && timeS[row] - timeS[0] < endS; row++) {
      if (!Number.isFinite(readingsC[row])) continue;
      count++;
      totalS += timeS[row] - timeS[0] - edgesS[step];
      totalC += readingsC[row];
    }
    if (count === 0) continue;
    bins.step.push(step);
    bins.share.push(totalS / count / (edgesS[step + 1] - edgesS[step]));
    bins.meanC.push(totalC / count);
  }
  return bins;
}

/** The median over a sensor's first half minute of readings; NaN where it has none. */
export function firstReadingC(timeS: Float64Array, readingsC: Float64Array): number {
  const first = readingsC.findIndex(Number.isFinite);
  if (first < 0) return Number.NaN;
  let end = first;
  while (end < timeS.length && timeS[end] - timeS[first] < START_WINDOW_S - TIME_SLACK_S) end++;
  return median(readingsC.subarray(first, end));
}

/**
 * The scatter of one reading, from second differences, which a steady ramp does not affect. A coarse probe repeats
 * itself, so the rounding error of its smallest step is a floor.
 */
export function probeNoiseK(series: Float64Array[]): number {
  const stride = Math.ceil(series.reduce((rows, { length }) => rows + length, 1) / NOISE_SAMPLE_SIZE);
  const bendsK: number[] = [];
  let smallestStepK = Number.POSITIVE_INFINITY;
  for (const readingsC of series) {
    for (let row = 2; row < readingsC.length; row++) {
      const changeK = readingsC[row] - readingsC[row - 1];
      if (Math.abs(changeK) > 1e-9) smallestStepK = Math.min(smallestStepK, Math.abs(changeK));
      const bendK = Math.abs(changeK - readingsC[row - 1] + readingsC[row - 2]);
      if (row % stride === 0 && Number.isFinite(bendK)) bendsK.push(bendK);
    }
  }
  // Four in five normal deviates lie within 1.28, and a second difference has six times a reading's variance.
  const scatterK = bendsK.length > 0 ? quantile(bendsK, 0.8) / 1.28 / Math.sqrt(6) : 0;
  return Math.max(scatterK, smallestStepK <= 1 ? smallestStepK / Math.sqrt(12) : 0);
}
