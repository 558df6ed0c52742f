import { sum } from '../numerics/basics.ts';
import { DAY_S, MINUTE_S } from '../time.ts';

/** The mean flows, in L/min, among which an unmetered draw is sought. */
export const FLOWS_L_MIN = [0, 0.4, 1, 2.2, 4, 6.5, 10];

/** From this flow on it is a shower or a bath, which goes on for some minutes. */
const LONG_DRAW_FROM_L_MIN = 3;
const LONG_DRAW_S = 6 * MINUTE_S;
/** How a draw's flow is spread when it starts, and while a long one goes on. */
const STARTING = [0, 0.4, 0.3, 0.13, 0.08, 0.06, 0.03];
const GOING_ON = [0, 0.02, 0.03, 0.12, 0.35, 0.33, 0.15];

/** Even a house that has used nothing at this hour may start to. */
const LEAST_DAILY_L = 25;

const meanFlowLMin = (shares: number[]): number => sum(shares.map((share, index) => share * FLOWS_L_MIN[index]));
const longShare = (shares: number[]): number => sum(shares.filter((_, i) => FLOWS_L_MIN[i] >= LONG_DRAW_FROM_L_MIN));

export interface DrawPrior {
  /** The chance of each flow over one window, after a window without a long draw and after one with. */
  afterRest: number[];
  afterLongDraw: number[];
}

export const isLongDraw = (flowLMin: number): boolean => flowLMin >= LONG_DRAW_FROM_L_MIN;

/** `dailyL` is the use that is expected now, as a rate. A flow lasts for `drawS`, at the end of a window of `windowS`. */
export function drawPrior(dailyL: number, drawS: number, windowS: number): DrawPrior {
  const goesOn = Math.exp(-drawS / LONG_DRAW_S);
  const followingWindows = (longShare(STARTING) * goesOn) / (1 - goesOn * longShare(GOING_ON));
  const eachDrawL = ((meanFlowLMin(STARTING) + followingWindows * meanFlowLMin(GOING_ON)) * drawS) / MINUTE_S;
  const starts = Math.min(0.5, (Math.max(dailyL, LEAST_DAILY_L) * windowS) / DAY_S / eachDrawL);
  return {
    afterRest: STARTING.map((share) => share * starts).with(0, 1 - starts),
    afterLongDraw: GOING_ON.map((share) => share * goesOn).with(0, 1 - goesOn),
  };
}
