import type { FindingMark } from '../../log/finding.ts';
import { durationS } from '../../log/log.ts';
import { HEATING_FROM_W } from '../../log/segments.ts';
import type { Stretch } from '../../log/stretches.ts';
import type { RowRange } from './rows.ts';

/** A stretch averaged into even bins of a minute or more, so that no check depends on the sampling rate. */
export interface Minutes extends Stretch {
  binS: number;
  /** The readings that went into a bin. */
  rowsPerBin: number;
  /** For each bin, `LOWER_ON`, `UPPER_ON` and `COMPRESSOR_ON` added up. */
  elements: Uint8Array;
}

export const LOWER_ON = 1;
export const UPPER_ON = 2;
export const COMPRESSOR_ON = 4;

/** The first row of each bin, and the row count at the end. */
function binStarts(timeS: Float64Array, binS: number, binCount: number): Int32Array {
  const starts = new Int32Array(binCount + 1).fill(timeS.length);
  for (let bin = 0, row = 0; bin < binCount; bin++) {
    while (timeS[row] - timeS[0] < (bin - 0.01) * binS) row++;
    starts[bin] = row;
  }
  return starts;
}

/** A bin without a row repeats the one before; a bin whose readings are all missing is NaN. */
function binMeans(values: Float64Array, starts: Int32Array): Float64Array {
  const means = new Float64Array(starts.length - 1);
  for (let bin = 0; bin < means.length; bin++) {
    let total = 0;
    let count = 0;
    for (let row = starts[bin], end = starts[bin + 1]; row < end; row++) {
      if (Number.isNaN(values[row])) continue;
      total += values[row];
      count++;
    }
    means[bin] = starts[bin] === starts[bin + 1] ? means[bin - 1] : total / count;
  }
  return means;
}

/** Where a logger slows down, held readings would make a staircase of sudden falls. */
function smoothMeans(values: Float64Array, starts: Int32Array): Float64Array {
  const means = binMeans(values, starts);
  for (let bin = 1, last = 0; bin < means.length; bin++) {
    if (starts[bin] === starts[bin + 1]) continue;
    for (let empty = last + 1; empty < bin; empty++)
      means[empty] += ((means[bin] - means[last]) * (empty - last)) / (bin - last);
    last = bin;
  }
  return means;
}

function evenTimes(startS: number, stepS: number, count: number): Float64Array {
  const timeS = new Float64Array(count);
  for (let bin = 0; bin < count; bin++) timeS[bin] = startS + bin * stepS;
  return timeS;
}

function elementsOn(powerLowerW: Float64Array, powerUpperW: Float64Array, compressorW?: Float64Array): Uint8Array {
  const elements = new Uint8Array(powerLowerW.length);
  for (let bin = 0; bin < elements.length; bin++) {
    elements[bin] =
      (powerLowerW[bin] >= HEATING_FROM_W ? LOWER_ON : 0) + (powerUpperW[bin] >= HEATING_FROM_W ? UPPER_ON : 0);
    if (compressorW && compressorW[bin] >= HEATING_FROM_W) elements[bin] += COMPRESSOR_ON;
  }
  return elements;
}

/** Its loops stand apart: in here, V8 compiles them and throws that away again for each of a long log's stretches. */
export function byMinutes(stretch: Stretch): Minutes {
  const { timeS } = stretch;
  const rowS = durationS(stretch) / (timeS.length - 1);
  const binS = 60 * Math.max(1, Math.round(rowS / 60));
  const binCount = Math.floor(durationS(stretch) / binS + 0.01) + 1;
  const starts = binStarts(timeS, binS, binCount);
  const powerLowerW = binMeans(stretch.powerLowerW, starts);
  const powerUpperW = binMeans(stretch.powerUpperW, starts);
  const compressorW = stretch.compressorW && binMeans(stretch.compressorW, starts);
  return {
    ...stretch,
    binS,
    rowsPerBin: Math.max(1, binS / rowS),
    timeS: evenTimes(timeS[0], binS, binCount),
    sensors: stretch.sensors.map((sensor) => ({ ...sensor, temperatureC: smoothMeans(sensor.temperatureC, starts) })),
    powerLowerW,
    powerUpperW,
    compressorW,
    ambientC: stretch.ambientC && binMeans(stretch.ambientC, starts),
    inletC: undefined,
    flowLMin: undefined,
    elements: elementsOn(powerLowerW, powerUpperW, compressorW),
  };
}

export interface Phase extends RowRange {
  elements: number;
}

/** The runs of bins in which the same elements are on. */
export function phasesOf({ elements }: Minutes): Phase[] {
  const phases: Phase[] = [];
  for (let bin = 1, from = 0; bin <= elements.length; bin++) {
    if (bin < elements.length && elements[bin] === elements[from]) continue;
    phases.push({ from, to: bin, elements: elements[from] });
    from = bin;
  }
  return phases;
}

export function markRows({ timeS, logIndex }: Pick<Stretch, 'timeS' | 'logIndex'>, rows: RowRange): FindingMark {
  return { logIndex, startS: timeS[Math.max(0, rows.from)], endS: timeS[Math.min(timeS.length - 1, rows.to)] };
}
