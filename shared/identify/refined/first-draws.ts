import { clamp, mean, sum } from '../../numerics/basics.ts';
import { modelVolumeM3, type TankModel } from '../../tank/tank-model.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import type { Piece } from './pieces.ts';
import { overTime } from './time-grid.ts';

/** What an unseen draw counts for beside the falls that the probes showed, and the most that one of those does. */
const FALL_RANGE_K = [0.7, 12] as const;

/** The litres that must have left with the heat that came in and was not lost, taking the stored heat as unchanged. */
export function litresByHeat(heatJ: number, lostJ: number, outletAboveInletK: number): number {
  return (1000 * Math.max(0, heatJ - lostJ)) / (WATER_HEAT_CAPACITY_J_M3_K * Math.max(10, outletAboveInletK));
}

/** Where the search for each draw starts: the piece's energy balance, shared out by how far the probes fell. */
export function guessLitres({ grid, channels, suspects, log }: Piece, guess: TankModel, inletC: number): number[] {
  if (suspects.length === 0) return [];
  const lastsS = log.timeS[log.timeS.length - 1] - log.timeS[0];
  const topC = Math.max(...channels.map(({ meanC }) => mean(meanC)));
  const lostJ = 0.7 * guess.UA * (topC - mean(grid.ambientC)) * lastsS;
  const heatJ = sum(
    guess.sources.map(
      (source, index) => (source.kind === 'heat-pump' ? source.cop : 1) * overTime(grid, grid.powerW[index]),
    ),
  );
  const unmeteredL = Math.max(0, litresByHeat(heatJ, lostJ, topC - inletC) - overTime(grid, grid.flowLMin) / 60);
  const weights = suspects.map(({ fallK }) => clamp(fallK, ...FALL_RANGE_K));
  return weights.map((weight) => Math.min(500 * modelVolumeM3(guess), (unmeteredL * weight) / sum(weights)));
}
