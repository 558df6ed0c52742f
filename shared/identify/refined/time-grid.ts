import type { Log, TimeSpan } from '../../log/log.ts';
import { DRAW_FROM_L_MIN } from '../../log/segments.ts';
import { clamp } from '../../numerics/basics.ts';
import { USUAL_ROOM_C } from '../../tank/surroundings.ts';
import { ELEMENT_ON_W } from '../../tank/water-column.ts';

/** What drives the tank over each step of a simulation. */
export interface TimeGrid {
  /** One more than there are steps, counted from the stretch's first row. */
  edgesS: Float64Array;
  /** For each source, in the order of the tank model's. */
  powerW: Float64Array[];
  ambientC: Float64Array;
  /** As metered; zeros without a meter. */
  flowLMin: Float64Array;
  /** Absent where the log does not say. */
  inletC?: Float64Array;
}

export const LONGEST_STEP_S = 600;
/** Keeps a row on the same side of an edge whatever the rounding of its time origin. */
export const TIME_SLACK_S = 1e-4;

interface Pace {
  shortestS: number;
  longestS: number;
  heatPerStepJ: number;
  /** A step's length, as a share of the time since the last switch. */
  growth: number;
}

const TEST_PACE: Pace = { shortestS: 30, longestS: LONGEST_STEP_S, heatPerStepJ: 270_000, growth: 0.25 };
/** Days of use hold hundreds of switches and draws, and no single one has to be followed as closely. */
const DRAWN_PACE: Pace = { shortestS: 60, longestS: 1200, heatPerStepJ: 200_000, growth: 1 };
/** In longer steps than this a strong element stirs too little, and its zone comes out too large. */
const STRONG_HEATING_STEP_S = 60;
const LONGEST_DRAWING_STEP_S = 120;

/** A log's power columns, in the order of the tank model's sources. */
export const sourcePowersW = ({ powerLowerW, powerUpperW, compressorW }: Log): Float64Array[] =>
  compressorW ? [powerLowerW, powerUpperW, compressorW] : [powerLowerW, powerUpperW];

export const hasFlow = ({ flowLMin }: Pick<Log, 'flowLMin'>): boolean =>
  flowLMin?.some((flow) => flow > DRAW_FROM_L_MIN) ?? false;

/**
 * Steps are short after a switch or a draw and long at rest. Their number does not depend on the sampling rate.
 * Each of `draws`, which are in order and lie on rows, gets steps of its own.
 */
export function timeGrid(stretch: Log, draws: TimeSpan[] = []): TimeGrid {
  const { timeS, ambientC = [], flowLMin = [], inletC } = stretch;
  const edgesS = stepEdges(stretch, draws);
  const firstInletC = inletC?.find(Number.isFinite);
  return {
    edgesS,
    powerW: sourcePowersW(stretch).map((powerW) =>
      stepMeans(timeS, powerW, edgesS, 0).map((meanW) => (meanW > ELEMENT_ON_W ? meanW : 0)),
    ),
    ambientC: stepMeans(timeS, ambientC, edgesS, stretch.ambientC?.find(Number.isFinite) ?? USUAL_ROOM_C),
    flowLMin: stepMeans(timeS, flowLMin, edgesS, 0),
    inletC: inletC && firstInletC !== undefined ? stepMeans(timeS, inletC, edgesS, firstInletC) : undefined,
  };
}

function stepEdges(stretch: Log, draws: TimeSpan[]): Float64Array {
  const { timeS, flowLMin } = stretch;
  const powersW = sourcePowersW(stretch);
  const pace = draws.length > 0 || hasFlow(stretch) ? DRAWN_PACE : TEST_PACE;
  const drawEdgesS = new Set(draws.flatMap(({ startS, endS }) => [startS, endS]));
  const drawStartsS = new Set(draws.map(({ startS }) => startS));
  const flows = (row: number): boolean => flowLMin !== undefined && flowLMin[row] > DRAW_FROM_L_MIN;
  const edgesS = [0];
  let from = 0;
  for (let row = 1; row < timeS.length; row++) {
    let switched = flows(row) !== flows(from);
    for (const powerW of powersW) switched ||= differs(powerW[row], powerW[from]);
    const isDue = switched && timeS[row] - timeS[from] > TEST_PACE.shortestS - TIME_SLACK_S;
    if (row < timeS.length - 1 && !isDue && !drawEdgesS.has(timeS[row])) continue;
    const heatW = powersW.reduce((total, powerW) => total + (powerW[from] || 0), 0);
    let longestS = pace.longestS;
    if (heatW > ELEMENT_ON_W) longestS = clamp(pace.heatPerStepJ / heatW, STRONG_HEATING_STEP_S, 6 * pace.shortestS);
    if (flows(from) || drawStartsS.has(timeS[from])) longestS = LONGEST_DRAWING_STEP_S;
    appendSteps(edgesS, timeS[row] - timeS[0], pace, longestS);
    from = row;
  }
  return Float64Array.from(edgesS);
}

function differs(oneW: number, otherW: number): boolean {
  return Math.abs((oneW || 0) - (otherW || 0)) > ELEMENT_ON_W + 0.2 * Math.max(oneW || 0, otherW || 0);
}

function appendSteps(edgesS: number[], endS: number, { shortestS, growth }: Pace, longestS: number): void {
  const startS = edgesS[edgesS.length - 1];
  for (let sinceS = 0; ; ) {
    const stepS = shortestS * Math.floor(clamp(sinceS * growth, shortestS, longestS) / shortestS);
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

/** The sum over the steps of a value times the step's length: joules for a power. */
export function overTime({ edgesS }: TimeGrid, values: Float64Array): number {
  return values.reduce((total, value, step) => total + value * (edgesS[step + 1] - edgesS[step]), 0);
}

export const isHeating = ({ powerW }: TimeGrid, step: number): boolean => powerW.some((source) => source[step] > 0);
