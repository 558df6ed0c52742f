import type { ResidualBlock } from '../../numerics/least-squares.ts';
import type { StartPoint } from './initial-profile.ts';
import { ChannelMisfit } from './misfit.ts';
import type { Piece } from './pieces.ts';
import { LayeredRun, type WatchLayers } from './run-layers.ts';
import type { TankUnknowns } from './tank-unknowns.ts';

export type StartAt = (point: Float64Array) => StartPoint[];

/** One piece's part in the layered fit. */
export interface PieceModel {
  piece: Piece;
  run: LayeredRun;
  misfits: ChannelMisfit[];
  block: ResidualBlock;
  /** Leaves the prediction in `run`. */
  simulate(point: Float64Array, watch?: WatchLayers): void;
}

/** `involved` lists the unknowns that this piece depends on. */
export function pieceModel(piece: Piece, unknowns: TankUnknowns, startAt: StartAt, involved: number[]): PieceModel {
  const run = new LayeredRun(piece.grid, unknowns.positions.length);
  const misfits = piece.channels.map((channel) => new ChannelMisfit(channel, piece.grid));
  const ofWater = involved.filter((index) => !unknowns.probesOnly.includes(index));
  let lastRun: number[] = [];

  const simulate = (point: Float64Array, watch?: WatchLayers): void => {
    const tank = unknowns.tankAt(point);
    if (watch || ofWater.some((index, order) => point[index] !== lastRun[order])) {
      run.runWater(tank, startAt(point), watch);
      lastRun = ofWater.map((index) => point[index]);
    }
    run.readSensors(tank);
  };
  const block: ResidualBlock = {
    size: misfits.reduce((total, { size }) => total + size, 0),
    // The probes come first, so that their derivatives reuse the run at the point itself.
    unknowns: [...unknowns.probesOnly, ...ofWater],
    evaluate: (point, residuals) => {
      simulate(point);
      let from = 0;
      for (const misfit of misfits) {
        misfit.writeResiduals(run.readingsC[misfit.channel.sensor], residuals, from);
        from += misfit.size;
      }
    },
  };
  return { piece, run, misfits, block, simulate };
}
