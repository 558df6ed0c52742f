import { HOUR_S } from '../time.ts';
import type { Log, TimeSpan } from './log.ts';
import { typicalStep } from './statistics.ts';

/** `idle` is a quiet stretch before any heating, `rest` any other quiet stretch. */
export type SegmentKind = 'idle' | 'heating' | 'rest' | 'draw';

export interface Segment extends TimeSpan {
  kind: SegmentKind;
}

/** Above any meter's idle floor, and below any element. */
export const HEATING_FROM_W = 50;
/** No domestic heat pump draws more. */
export const LARGEST_COMPRESSOR_W = 2500;
const SHORTEST_GAP_S = 600;
export const DRAW_FROM_L_MIN = 0.1;

/** No standing loss or probe noise cools a sensor by this much in this time. */
const DRAW_FALL_K = 1.5;
const DRAW_WINDOW_S = 300;

/** A quiet start that lasts longer is a rest from heating that the log does not show. */
const LONGEST_IDLE_S = HOUR_S;

/** A sensor just above an element falls back for this long after the element stops. */
const SETTLING_S = 900;

/** The fall from one row to another, judged on two readings at each end so that a lone spike is none. */
function fallK(temperatureC: Float64Array, start: number, end: number): number {
  const before = Math.min(temperatureC[start], temperatureC[Math.max(0, start - 1)]);
  return before - Math.max(temperatureC[end], temperatureC[end + 1]) || 0;
}

/** Marks the steps in which cold water pours in: the sensors together fall fast, and stay down. */
function markUnmeteredDraws({ timeS, sensors, powerLowerW, powerUpperW }: Log, isDraw: Uint8Array): void {
  const columns = sensors.map(({ temperatureC }) => temperatureC);
  let start = 0;
  let markedTo = 0;
  let stoppedS = Number.NEGATIVE_INFINITY;
  for (let row = 1; row < timeS.length - 1; row++) {
    while (start + 1 < row && timeS[row] - timeS[start] > DRAW_WINDOW_S) start++;
    const dropW = Math.max(powerLowerW[row - 1] - powerLowerW[row], powerUpperW[row - 1] - powerUpperW[row]);
    if (dropW > 10 * HEATING_FROM_W) stoppedS = timeS[row];
    const leastK = DRAW_FALL_K * Math.max(1, (timeS[row] - timeS[start]) / (2 * DRAW_WINDOW_S));
    const watched = timeS[row] - stoppedS < SETTLING_S ? Math.min(1, columns.length) : columns.length;
    let netK = 0;
    let falling: Float64Array | undefined;
    for (let sensor = 0; sensor < columns.length; sensor++) {
      const fall = fallK(columns[sensor], start, row);
      netK += fall;
      if (fall > leastK && sensor < watched) falling ??= columns[sensor];
    }
    // Layers that mix cool one sensor and warm another. The lowest one falls only in a draw.
    const isMixing = netK < leastK / 2 && falling !== columns[0];
    if (!falling || isMixing) continue;
    const wholeK = fallK(falling, start, row);
    let [from, to] = [start, row];
    while (from + 1 < row && !(falling[from + 1] < falling[start] - 0.1 * wholeK)) from++;
    while (to - 1 > from && falling[to - 1] < falling[start] - 0.9 * wholeK) to--;
    isDraw.fill(1, Math.max(from, markedTo), to);
    markedTo = Math.max(markedTo, to);
  }
}

function findDrawSteps(log: Log): Uint8Array {
  const isDraw = new Uint8Array(log.timeS.length);
  const { flowLMin } = log;
  if (flowLMin) for (let row = 0; row < isDraw.length; row++) isDraw[row] = flowLMin[row] > DRAW_FROM_L_MIN ? 1 : 0;
  if (!isDraw.includes(1)) markUnmeteredDraws(log, isDraw);
  return isDraw;
}

/** The rows after which the logger stopped for a while. A steady slower rate, as in a rest typed by hand, is no gap. */
export function gapRows(timeS: Float64Array): number[] {
  const longestS = Math.max(SHORTEST_GAP_S, 10 * typicalStep(timeS));
  const rows: number[] = [];
  for (let row = 0; row < timeS.length - 1; row++) {
    const stepS = timeS[row + 1] - timeS[row];
    if (
      stepS > longestS &&
      stepS > 5 * Math.max(timeS[row] - timeS[row - 1] || 0, timeS[row + 2] - timeS[row + 1] || 0)
    )
      rows.push(row);
  }
  return rows;
}

/** Cuts a log into stretches, in its own `timeS`. They follow one another, except across a gap. */
export function findSegments(log: Log): Segment[] {
  const { timeS, powerLowerW, powerUpperW, compressorW } = log;
  const isDraw = findDrawSteps(log);
  const segments: Segment[] = [];
  const gaps = new Set(gapRows(timeS));
  let heating = false;
  for (let row = 0; row < timeS.length - 1; row++) {
    const [lowerW, upperW] = [powerLowerW[row], powerUpperW[row]];
    if (!Number.isNaN(lowerW) || !Number.isNaN(upperW))
      heating = (lowerW || 0) + (upperW || 0) + (compressorW?.[row] || 0) >= HEATING_FROM_W;
    if (gaps.has(row)) continue;
    const kind = isDraw[row] ? 'draw' : heating ? 'heating' : 'rest';
    const last = segments.at(-1);
    if (last?.kind === kind && last.endS === timeS[row]) last.endS = timeS[row + 1];
    else segments.push({ kind, startS: timeS[row], endS: timeS[row + 1] });
  }
  const first = segments.at(0);
  if (first?.kind === 'rest' && segments.at(1)?.startS === first.endS && first.endS - first.startS <= LONGEST_IDLE_S)
    first.kind = 'idle';
  return segments;
}
