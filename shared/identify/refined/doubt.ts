import { mean } from '../../numerics/basics.ts';
import {
  type LayeredParameters,
  type OneNodeParameters,
  type ThreeNodeParameters,
  totalVolumeM3,
} from '../../tank/parameters.ts';
import type { LayeredProblem } from './layered-problem.ts';
import type { Piece } from './pieces.ts';

export type Quantity = keyof OneNodeParameters | keyof ThreeNodeParameters | 'UA';

/** Standard deviations of a logarithm: how far the truth may lie below an estimate, and how far above. */
export type Doubt = [below: number, above: number];

export const STATISTICAL_INFLATION: Record<Quantity, number> = {
  V: 1,
  V_l: 1,
  V_m: 1,
  V_u: 1,
  U: 1,
  UA: 1,
  U_l: 1,
  U_m: 1,
  U_u: 1,
  K_ml: 1,
  K_um: 1,
};

const MODEL_ERROR: Record<Quantity, number> = {
  V: 0.04,
  V_l: 0.15,
  V_m: 0.05,
  V_u: 0.05,
  U: 0.08,
  UA: 0.08,
  U_l: 0.2,
  U_m: 0.15,
  U_u: 0.12,
  K_ml: 0.2,
  K_um: 0.2,
};

/** A 240 V element gives 75% of its rating at 208 V, and seldom more than 110% on any supply. */
const ASSUMED_POWER: Doubt = [0.15, 0.05];
const INFERRED_SPLIT: Doubt = [0.03, 0.03];
const LABEL_VOLUME_SPREAD = 0.045;
const ASSUMED_AMBIENT_K = 2.5;

/** What the layered model's own simplifications add. */
export function modelDoubt(name: Quantity, _tank: LayeredParameters, _problem: LayeredProblem): Doubt {
  return [MODEL_ERROR[name], MODEL_ERROR[name]];
}

/** Temperatures fix only power and loss over capacity, so a wrong input scales the answer and leaves no misfit. */
export function assumedDoubt(name: Quantity, tank: LayeredParameters, { data, settings }: LayeredProblem): Doubt[] {
  const logs = data.pieces.map(({ log }) => log);
  const isLoss = name.startsWith('U');
  const heatedPerLower = (tank.V_m + tank.V_u) / tank.V_l;
  const doubts: Doubt[] = [];
  if (logs.some(({ powerSource }) => powerSource === 'assumed')) {
    const [below, above] = ASSUMED_POWER;
    // V_l is what the heated zones leave over, so it moves the other way, and further.
    const leftOver: Doubt = [above * heatedPerLower, Math.log1p(2 * below * heatedPerLower) / 2];
    doubts.push(name === 'V_l' || name === 'U_l' ? leftOver : ASSUMED_POWER);
  }
  if (logs.some(({ powerSplitInferred }) => powerSplitInferred) && (name === 'V_m' || name === 'V_u')) {
    doubts.push(INFERRED_SPLIT);
  }
  if (settings.volumeFromLabel && !['V', 'V_m', 'V_u'].includes(name)) {
    const spread = LABEL_VOLUME_SPREAD * (name === 'V_l' || name === 'U_l' ? totalVolumeM3(tank) / tank.V_l : 1);
    doubts.push([spread, spread]);
  }
  if (isLoss && logs.some(({ ambientSource }) => ambientSource !== 'measured')) {
    const spread = ASSUMED_AMBIENT_K / Math.max(1, meanExcessK(data.pieces));
    doubts.push([spread, spread]);
  }
  return doubts;
}

/** How far the tank stood from the room's temperature, on average over time and sensors. */
function meanExcessK(pieces: Piece[]): number {
  let totalKS = 0;
  let totalS = 0;
  for (const { grid, channels } of pieces) {
    const lastsS = grid.edgesS[grid.edgesS.length - 1];
    const roomC = mean(grid.ambientC);
    totalKS += lastsS * mean(channels.map(({ meanC }) => Math.abs(mean(meanC) - roomC)));
    totalS += lastsS;
  }
  return totalKS / totalS;
}
