import { median } from '../numerics/basics.ts';
import { type Log, rowAtOrAfter, sliceLog, type TimeSpan, totalPowerW } from './log.ts';
import { DRAW_FROM_L_MIN, HEATING_FROM_W } from './segments.ts';

/** An unbroken part of a log, with known power. It has `flowLMin` only where it runs through draws. */
export interface Stretch extends Log {
  logIndex: number;
}

const CUT_CAUSES = ['excluded', 'draw', 'no-power', 'gap'] as const;
export type CutCause = (typeof CUT_CAUSES)[number];

export interface Cut extends TimeSpan {
  cause: CutCause;
}

/** A resting tank changes little in a pause this long, but an element that switched in one has an unknown run. */
const QUIET_GAP_S = 900;
const SWITCHING_GAP_S = 120;
const GAP_IN_USUAL_STEPS = 5;
const NEIGHBOURING_STEPS = 5;

/** Judged against the steps around it, since some loggers slow down while nothing happens. */
function isGap({ timeS, powerLowerW, powerUpperW }: Log, row: number): boolean {
  const stepS = timeS[row + 1] - timeS[row];
  const switchedW =
    Math.abs(powerLowerW[row + 1] - powerLowerW[row]) + Math.abs(powerUpperW[row + 1] - powerUpperW[row]);
  if (stepS <= QUIET_GAP_S && switchedW < 10 * HEATING_FROM_W) return false;
  const neighboursS: number[] = [];
  const end = Math.min(timeS.length - 1, row + NEIGHBOURING_STEPS + 1);
  for (let other = Math.max(0, row - NEIGHBOURING_STEPS); other < end; other++) {
    if (other !== row) neighboursS.push(timeS[other + 1] - timeS[other]);
  }
  return stepS > GAP_IN_USUAL_STEPS * median(neighboursS);
}

/** For each step from a row to the next: 0 where it is usable, else 1 + the index of its cause. */
function judgeSteps(log: Log, flowLMin: Float64Array | undefined): Uint8Array {
  const { timeS } = log;
  const causes = new Uint8Array(Math.max(0, timeS.length - 1));
  const [excluded, draw, noPower, gap] = CUT_CAUSES.map((_, index) => index + 1);
  for (let row = 0; row < causes.length; row++) {
    if (flowLMin !== undefined && flowLMin[row] > DRAW_FROM_L_MIN) causes[row] = draw;
    else if (!Number.isFinite(totalPowerW(log, row))) causes[row] = noPower;
    else if (timeS[row + 1] - timeS[row] > SWITCHING_GAP_S && isGap(log, row)) causes[row] = gap;
  }
  for (const { startS, endS } of log.exclusions) {
    const first = rowAtOrAfter(timeS, startS);
    causes.fill(excluded, timeS[first] === startS ? first : Math.max(0, first - 1), rowAtOrAfter(timeS, endS));
  }
  return causes;
}

function runEnd(causes: Uint8Array, from: number): number {
  let to = from + 1;
  while (to < causes.length && causes[to] === causes[from]) to++;
  return to;
}

/** The last row's power is never used, so it may be blank; no reader of a stretch should have to know that. */
function withFiniteEnd(powerW: Float64Array): Float64Array {
  return Number.isFinite(powerW[powerW.length - 1]) ? powerW : powerW.slice().fill(0, -1);
}

/** Cuts a log at its exclusions, unknown power, gaps and, unless told, metered draws. The stretches are views. */
export function cutStretches(log: Log, logIndex: number, throughDraws = false): { stretches: Stretch[]; cuts: Cut[] } {
  const causes = judgeSteps(log, throughDraws ? undefined : log.flowLMin);
  const stretches: Stretch[] = [];
  const cuts: Cut[] = [];
  for (let from = 0; from < causes.length; ) {
    const to = runEnd(causes, from);
    if (causes[from] === 0) {
      const part = sliceLog(log, from, to + 1);
      const [powerLowerW, powerUpperW] = [part.powerLowerW, part.powerUpperW].map(withFiniteEnd);
      const flowLMin = throughDraws ? part.flowLMin : undefined;
      const compressorW = part.compressorW && withFiniteEnd(part.compressorW);
      stretches.push({ ...part, powerLowerW, powerUpperW, compressorW, flowLMin, exclusions: [], logIndex });
    } else {
      cuts.push({ cause: CUT_CAUSES[causes[from] - 1], startS: log.timeS[from], endS: log.timeS[to] });
    }
    from = to;
  }
  return { stretches, cuts };
}

export function spanOf({ timeS }: Pick<Log, 'timeS'>): TimeSpan {
  return { startS: timeS[0], endS: timeS[timeS.length - 1] };
}
