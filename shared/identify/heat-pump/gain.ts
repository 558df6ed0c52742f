import { type Log, rowAtOrAfter, totalPowerW } from '../../log/log.ts';
import { DRAW_FROM_L_MIN, HEATING_FROM_W } from '../../log/segments.ts';
import { runsOf } from '../../log/statistics.ts';
import { mean, sum } from '../../numerics/basics.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';

/** Rows in which one source ran alone and no water seems to have been drawn. */
export interface Warming {
  from: number;
  to: number;
  electricJ: number;
  /** What the tank gained, if each probe stands for an equal share of it. */
  heatJ: number;
}

/** With this many probes a tank is a test rig's, which has one at the centre of each equal share of the water. */
export const RIG_PROBES = 5;
const WINDOW_S = 900;
/** A probe that falls by this much in a window has felt a draw. */
const DRAWN_FALL_K = 1;
/** Less electricity than would warm the tank by this much shows nothing. */
const TELLING_K = 0.25;

/** The runs of rows in which `powerW` is all that heats, and no meter shows a draw. */
export function runsAlone(log: Log, powerW: Float64Array): [from: number, to: number][] {
  const { timeS, flowLMin } = log;
  return runsOf(
    timeS.length - 1,
    (row) =>
      powerW[row] >= HEATING_FROM_W &&
      totalPowerW(log, row) - powerW[row] < HEATING_FROM_W &&
      !(flowLMin && flowLMin[row] > DRAW_FROM_L_MIN),
  );
}

/** The runs of `powerW`, in windows of `windowS`, less those that the probes show to be disturbed. Needs no model. */
export function warmings(log: Log, powerW: Float64Array, volumeM3: number, windowS = WINDOW_S): Warming[] {
  const { timeS, sensors, exclusions } = log;
  const found: Warming[] = [];
  for (const [start, end] of runsAlone(log, powerW)) {
    for (let from = start, to = start; from < end; from = to) {
      to = Math.min(end, rowAtOrAfter(timeS, timeS[from] + windowS));
      const lastsS = timeS[to] - timeS[from];
      const risesK = sensors.map(({ temperatureC }) => temperatureC[to] - temperatureC[from]);
      const readK = risesK.filter(Number.isFinite);
      const isExcluded = exclusions.some(({ startS, endS }) => startS < timeS[to] && endS > timeS[from]);
      if (lastsS < windowS / 2 || readK.length === 0 || Math.min(...readK) < -DRAWN_FALL_K || isExcluded) continue;
      const heatJ = mean(readK) * volumeM3 * WATER_HEAT_CAPACITY_J_M3_K;
      found.push({ from, to, electricJ: mean(powerW.subarray(from, to)) * lastsS, heatJ });
    }
  }
  return found;
}

/** The heat gained over the electricity: about 1 for an element, 2 or more for a heat pump. 0 on too little. */
export function gainOf(logs: Log[], volumeM3: number): number {
  const windows = logs.flatMap((log) => (log.compressorW ? warmings(log, log.compressorW, volumeM3) : []));
  const electricJ = sum(windows.map((window) => window.electricJ));
  const isTelling = electricJ >= TELLING_K * volumeM3 * WATER_HEAT_CAPACITY_J_M3_K;
  return isTelling ? sum(windows.map(({ heatJ }) => heatJ)) / electricJ : 0;
}
