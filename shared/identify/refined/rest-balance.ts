import { DRAW_FROM_L_MIN } from '../../log/segments.ts';
import { runsOf } from '../../log/statistics.ts';
import { mean, sum } from '../../numerics/basics.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { HOUR_S } from '../../time.ts';
import type { Piece } from './pieces.ts';
import { isHeating } from './time-grid.ts';

const SETTLING_S = HOUR_S;
const SHORTEST_REST_S = 2 * HOUR_S;
/** Probes that move unequally lie in a thermocline, where they stand for their shares of the water less well. */
const UNEVEN_SHARE = 0.15;
const READING_DOUBT_K = 0.02;

export interface RestLoss {
  UA: number;
  /** The standard deviation of its logarithm. */
  spread: number;
}

function restLosses({ grid, channels, suspects }: Piece, volumeM3: number): RestLoss[] {
  if (suspects.length > 0) return [];
  const { edgesS, flowLMin, ambientC } = grid;
  const rests = runsOf(flowLMin.length, (step) => !isHeating(grid, step) && flowLMin[step] <= DRAW_FROM_L_MIN / 100);
  return rests.flatMap(([start, end]) => {
    const from = edgesS.findIndex((atS) => atS >= edgesS[start] + SETTLING_S);
    const last = end - 1;
    if (from < 0 || edgesS[last] - edgesS[from] < SHORTEST_REST_S) return [];
    const [firstC, lastC] = [from, last].map((step) => channels.map((trace) => trace.meanC[trace.step.indexOf(step)]));
    const fallsK = firstC.map((valueC, probe) => valueC - lastC[probe]);
    const fallK = mean(fallsK);
    const excessK = (mean(firstC) + mean(lastC)) / 2 - mean(ambientC.subarray(from, end));
    if (!(fallK > 0 && excessK > fallK)) return [];
    const lastsS = (edgesS[last] + edgesS[end] - edgesS[from] - edgesS[from + 1]) / 2;
    const unevenK = Math.sqrt(mean(fallsK.map((eachK) => (eachK - fallK) ** 2)));
    const UA = (volumeM3 * WATER_HEAT_CAPACITY_J_M3_K * fallK) / (excessK * lastsS);
    return [{ UA, spread: Math.hypot(UNEVEN_SHARE * unevenK, READING_DOUBT_K) / fallK }];
  });
}

/**
 * The loss as a rating test finds it: from how the mean of evenly spread probes falls in the long rests. Undefined
 * without one.
 */
export function lossAtRest(pieces: Piece[], volumeM3: number): RestLoss | undefined {
  const rests = pieces.flatMap((piece) => restLosses(piece, volumeM3));
  if (rests.length === 0) return undefined;
  const weight = sum(rests.map(({ spread }) => spread ** -2));
  return { UA: sum(rests.map(({ UA, spread }) => UA * spread ** -2)) / weight, spread: weight ** -0.5 };
}
