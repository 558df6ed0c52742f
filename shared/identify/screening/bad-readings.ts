import { isProbeFaultC } from '../../tank/probe-faults.ts';
import type { RowRange } from './rows.ts';

/** Water that truly reaches such a value comes to it gradually. */
const GRADUAL_K = 2;

const SPIKE_K = 2;
const SPIKE_K_PER_S = 1 / 60;
const LONGEST_SPIKE_S = 180;

/** Where a jump at `row` comes back to the level that it left, or -1. Water that was drawn or heated stays so. */
function spikeEnd(timeS: Float64Array, valuesC: Float64Array, row: number, levelC: number): number {
  const jumpK = Math.abs(valuesC[row] - levelC);
  let isNext = true;
  for (let later = row + 1; later < timeS.length; later++) {
    if (Number.isNaN(valuesC[later])) continue;
    if (!isNext && timeS[later] - timeS[row] > LONGEST_SPIKE_S) break;
    if (Math.abs(valuesC[later] - levelC) < 0.3 * jumpK) return later;
    isNext = false;
  }
  return -1;
}

/** The first and last readings have a neighbour on one side only, so they must stand further out. */
function isLoneEnd(timeS: Float64Array, valuesC: Float64Array, end: number, inward: 1 | -1): boolean {
  const [next, afterNext] = [end + inward, end + 2 * inward];
  const allowedK = 3 * (SPIKE_K + SPIKE_K_PER_S * Math.abs(timeS[end] - timeS[next]));
  return Math.abs(valuesC[end] - valuesC[next]) > allowedK + 3 * Math.abs(valuesC[next] - valuesC[afterNext]);
}

/** The first row from `row` on that does not follow gently from the row before it. Nearly all do, so this loop is tight. */
function nextAbrupt(valuesC: Float64Array, row: number, lowestC: number, highestC: number): number {
  let next = row;
  while (next < valuesC.length) {
    const valueC = valuesC[next];
    if (!(Math.abs(valueC - valuesC[next - 1]) <= GRADUAL_K && valueC >= lowestC && valueC <= highestC)) break;
    next++;
  }
  return next;
}

/** Error codes, values outside `[lowestC, highestC]`, and spikes. */
export function findBadReadings(
  timeS: Float64Array,
  valuesC: Float64Array,
  [lowestC, highestC]: [number, number],
): RowRange[] {
  const bad: RowRange[] = [];
  const reject = (from: number, to: number): void => {
    const last = bad.at(-1);
    if (last?.to === from) last.to = to;
    else bad.push({ from, to });
  };
  const lastRow = valuesC.length - 1;
  let good = -1;
  for (let row = 0; row <= lastRow; row++) {
    const valueC = valuesC[row];
    if (Number.isNaN(valueC)) continue;
    const jumpK = good < 0 ? Number.POSITIVE_INFINITY : Math.abs(valueC - valuesC[good]);
    let end = -1;
    if (valueC < lowestC || valueC > highestC) end = row + 1;
    else if (jumpK <= GRADUAL_K) end = -1;
    else if (isProbeFaultC(valueC)) end = row + 1;
    else if (row === 0 || row === lastRow) end = isLoneEnd(timeS, valuesC, row, row === 0 ? 1 : -1) ? row + 1 : -1;
    else if (good >= 0 && jumpK > SPIKE_K + SPIKE_K_PER_S * (timeS[row] - timeS[row - 1])) {
      end = spikeEnd(timeS, valuesC, row, valuesC[good]);
    }
    if (end < 0) {
      row = nextAbrupt(valuesC, row + 1, lowestC, highestC) - 1;
      good = row;
    } else {
      reject(row, end);
      row = end - 1;
    }
  }
  return bad;
}
