import { mean } from '../../numerics/basics.ts';
import { rowAtOrAfter } from '../log.ts';
import { sampleRows, shareOf, typicalValue } from '../statistics.ts';
import type { Signal } from './signal.ts';

const INSTANTS = 500;
/** Probes of one tank can disagree by this much through their offsets, or beside an element. */
export const PROBE_TOLERANCE_K = 3;
/** Nobody turns a setpoint by less, and no logger that follows a tank is this coarse. */
const LEAST_SETTING_STEP_K = 1.5;
const MOST_SETTING_LEVELS = 8;

export const valuesOf = ({ values, series }: Signal): Float64Array => values ?? series.values;

export const rangeK = (signal: Signal): number =>
  typicalValue(valuesOf(signal), 0.98) - typicalValue(valuesOf(signal), 0.02);

/** The readings that stand at evenly spread instants of `over`'s file, so that signals on different times can be compared. */
function traceC(signal: Signal, over: Signal = signal): number[] {
  const { startS, endS } = over.logFile;
  const values = valuesOf(signal);
  return sampleRows(INSTANTS).map((step) => {
    const atS = startS + ((endS - startS) * (step + 0.5)) / INSTANTS;
    return values[Math.max(0, rowAtOrAfter(signal.series.timeS, atS) - 1)];
  });
}

/** The mean over time, which differs from the mean of the rows where a row is written only on change. */
export const meanC = (signal: Signal): number =>
  mean(traceC(signal).filter((reading) => !Number.isNaN(reading))) || typicalValue(valuesOf(signal));

/** The share of the time in which a signal lies between the coldest and the warmest of the others. */
export function shareBetween(signal: Signal, others: Signal[]): number {
  const traces = others.map((other) => traceC(other, signal));
  const outsideK = traceC(signal).map((readingC, at) => {
    const around = traces.map((trace) => trace[at]);
    return Math.max(Math.min(...around) - readingC, readingC - Math.max(...around));
  });
  return (
    1 -
    shareOf(
      outsideK.filter((distanceK) => !Number.isNaN(distanceK)),
      (distanceK) => distanceK > PROBE_TOLERANCE_K,
    )
  );
}

export const readAlike = (first: Signal, second: Signal): boolean => shareBetween(first, [second]) > 0.9;

/** True for a value that stands still, or only leaps between a few levels. */
export function isStepwise(signal: Signal): boolean {
  const levels = new Set<number>();
  for (const value of valuesOf(signal)) {
    if (!Number.isNaN(value) && levels.add(value).size > MOST_SETTING_LEVELS) return false;
  }
  const sorted = [...levels].sort((a, b) => a - b);
  return sorted.every((level, index) => index === 0 || level - sorted[index - 1] >= LEAST_SETTING_STEP_K);
}

export function isMeanOf(signal: Signal, others: Signal[]): boolean {
  if (others.length < 2 || others.some(({ series }) => series.timeS !== signal.series.timeS)) return false;
  const errors: number[] = [];
  const spreads: number[] = [];
  for (const row of sampleRows(signal.series.timeS.length)) {
    const readings = others.map((other) => valuesOf(other)[row]);
    const error = Math.abs(valuesOf(signal)[row] - mean(readings));
    if (Number.isNaN(error)) continue;
    errors.push(error);
    spreads.push(Math.max(...readings) - Math.min(...readings));
  }
  const spreadChange = Math.max(...spreads) - Math.min(...spreads);
  return Math.max(...errors) < 0.11 && spreadChange > (others.length > 2 ? 0.5 : 3);
}
