import type { Log, TimeSpan } from './log.ts';

/** `idle` is a quiet stretch before any heating, `rest` any other quiet stretch. */
export type SegmentKind = 'idle' | 'heating' | 'rest' | 'draw';

export interface Segment extends TimeSpan {
  kind: SegmentKind;
}

/** Above any meter's idle floor, and below any element. */
export const HEATING_FROM_W = 50;
export const DRAW_FROM_L_MIN = 0.1;

/** No standing loss or probe noise cools a sensor by this much in this time. */
const DRAW_FALL_K = 1.5;
const DRAW_WINDOW_S = 300;

/** A quiet start that lasts longer is a rest from heating that the log does not show. */
const LONGEST_IDLE_S = 3600;

/** Marks the steps in which cold water pours in: a sensor falls fast, and stays down. */
function markUnmeteredDraws({ timeS, sensors }: Log, isDraw: Uint8Array): void {
  for (const { temperatureC } of sensors) {
    let start = 0;
    let markedTo = 0;
    for (let row = 2; row < timeS.length - 1; row++) {
      while (start + 1 < row && timeS[row] - timeS[start] > DRAW_WINDOW_S) start++;
      // Two readings at each end, so that a lone spike is no draw.
      const before = Math.min(temperatureC[start], temperatureC[Math.max(0, start - 1)]);
      const fallK = before - Math.max(temperatureC[row], temperatureC[row + 1]);
      if (!(fallK > DRAW_FALL_K * Math.max(1, (timeS[row] - timeS[start]) / (2 * DRAW_WINDOW_S)))) continue;
      let from = start;
      while (from + 1 < row && !(temperatureC[from + 1] < before - 0.1 * fallK)) from++;
      let to = row;
      while (to - 1 > from && temperatureC[to - 1] < before - 0.9 * fallK) to--;
      isDraw.fill(1, Math.max(from, markedTo), to);
      markedTo = Math.max(markedTo, to);
    }
  }
}

function findDrawSteps(log: Log): Uint8Array {
  const isDraw = new Uint8Array(log.timeS.length);
  const { flowLMin } = log;
  if (flowLMin) for (let row = 0; row < isDraw.length; row++) isDraw[row] = flowLMin[row] > DRAW_FROM_L_MIN ? 1 : 0;
  if (!isDraw.includes(1)) markUnmeteredDraws(log, isDraw);
  return isDraw;
}

/** Cuts a log into stretches that follow one another without a gap, in the log's own `timeS`. */
export function findSegments(log: Log): Segment[] {
  const { timeS, powerLowerW, powerUpperW } = log;
  const isDraw = findDrawSteps(log);
  const segments: Segment[] = [];
  let heating = false;
  for (let row = 0; row < timeS.length - 1; row++) {
    const [lowerW, upperW] = [powerLowerW[row], powerUpperW[row]];
    if (!Number.isNaN(lowerW) || !Number.isNaN(upperW)) heating = (lowerW || 0) + (upperW || 0) >= HEATING_FROM_W;
    const kind = isDraw[row] ? 'draw' : heating ? 'heating' : 'rest';
    const last = segments.at(-1);
    if (last?.kind === kind) last.endS = timeS[row + 1];
    else segments.push({ kind, startS: timeS[row], endS: timeS[row + 1] });
  }
  const first = segments.at(0);
  if (first?.kind === 'rest' && segments.length > 1 && first.endS - first.startS <= LONGEST_IDLE_S) first.kind = 'idle';
  return segments;
}
