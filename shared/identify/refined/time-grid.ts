import type { Log } from '../../log/log.ts';
import { clamp } from '../../numerics/basics.ts';
import { USUAL_ROOM_C } from '../../tank/surroundings.ts';
import { ELEMENT_ON_W } from '../../tank/water-column.ts';

/** What drives the tank over each step of a simulation. */
export interface TimeGrid {
  /** One more than there are steps, counted from the stretch's first row. */
  edgesS: Float64Array;
  powerLowerW: Float64Array;
  powerUpperW: Float64Array;
  ambientC: Float64Array;
}

export const LONGEST_STEP_S = 600;

const SHORTEST_STEP_S = 30;
const HEAT_PER_STEP_J = 270_000;
const STEP_PER_TIME_SINCE_SWITCH = 0.25;
/** Keeps a row on the same side of an edge whatever the rounding of its time origin. */
export const TIME_SLACK_S = 1e-4;

/** Steps are short after a switch and long at rest. Their number does not depend on the sampling rate. */
export function timeGrid(stretch: Log): TimeGrid {
  const edgesS = stepEdges(stretch);
  const firstAmbientC = stretch.ambientC?.find(Number.isFinite) ?? USUAL_ROOM_C;
  return {
    edgesS,
    powerLowerW: stepMeans(stretch.timeS, stretch.powerLowerW, edgesS, 0),
    powerUpperW: stepMeans(stretch.timeS, stretch.powerUpperW, edgesS, 0),
    ambientC: stepMeans(stretch.timeS, stretch.ambientC ?? [], edgesS, firstAmbientC),
  };
}

function stepEdges(stretch: Log): Float64Array {
  const { timeS, powerLowerW, powerUpperW } = stretch;
  const edgesS = [0];
  let switchRow = 0;
  for (let row = 1; row < timeS.length; row++) {
    const switched =
      differs(powerLowerW[row], powerLowerW[switchRow]) || differs(powerUpperW[row], powerUpperW[switchRow]);
    const lastedS = timeS[row] - timeS[switchRow];
    if (row < timeS.length - 1 && !(switched && lastedS > SHORTEST_STEP_S - TIME_SLACK_S)) continue;
    const powerW = (powerLowerW[switchRow] || 0) + (powerUpperW[switchRow] || 0);
    appendSteps(edgesS, timeS[row] - timeS[0], powerW);
    switchRow = row;
  }
  return Float64Array.from(edgesS);
}

function differs(oneW: number, otherW: number): boolean {
  return Math.abs((oneW || 0) - (otherW || 0)) > ELEMENT_ON_W + 0.2 * Math.max(oneW || 0, otherW || 0);
}

function appendSteps(edgesS: number[], endS: number, powerW: number): void {
  const startS = edgesS[edgesS.length - 1];
  const longestS = powerW > ELEMENT_ON_W ? clamp(HEAT_PER_STEP_J / powerW, 60, 180) : LONGEST_STEP_S;
  for (let sinceS = 0; ; ) {
    const wantedS = clamp(sinceS * STEP_PER_TIME_SINCE_SWITCH, SHORTEST_STEP_S, longestS);
    const stepS = SHORTEST_STEP_S * Math.floor(wantedS / SHORTEST_STEP_S);
    if (startS + sinceS + 1.26 * stepS > endS) break;
    sinceS += stepS;
    edgesS.push(startS + sinceS);
  }
  edgesS.push(endS);
}

/** The time average over each step of a value that holds until the next row, and through rows that lack it. */
function stepMeans(timeS: Float64Array, values: ArrayLike<number>, edgesS: Float64Array, first: number): Float64Array {
  const means = new Float64Array(edgesS.length - 1);
  let held = first;
  let row = 0;
  for (let step = 0; step < means.length; step++) {
    let atS = edgesS[step];
    while (atS < edgesS[step + 1]) {
      if (Number.isFinite(values[row])) held = values[row];
      const rowEndS = timeS[row + 1] - timeS[0];
      const untilS = Math.min(rowEndS, edgesS[step + 1]);
      means[step] += held * (untilS - atS);
      atS = untilS;
      if (untilS === rowEndS) row++;
    }
    means[step] /= edgesS[step + 1] - edgesS[step];
  }
  return means;
}

/** A series given at the grid's edges, interpolated at the stretch's rows. */
export function atRows(edgesS: Float64Array, series: Float64Array, timeS: Float64Array): Float64Array {
  const values = new Float64Array(timeS.length).fill(series[0]);
  let step = 0;
  for (let row = 1; row < timeS.length; row++) {
    const atS = timeS[row] - timeS[0];
    while (step < edgesS.length - 2 && atS > edgesS[step + 1]) step++;
    const share = (atS - edgesS[step]) / (edgesS[step + 1] - edgesS[step]);
    values[row] = series[step] + share * (series[step + 1] - series[step]);
  }
  return values;
}

export function energyJ({ edgesS }: TimeGrid, powerW: Float64Array): number {
  return powerW.reduce(
    (total, watts, step) => total + (watts > ELEMENT_ON_W ? watts * (edgesS[step + 1] - edgesS[step]) : 0),
    0,
  );
}
