import type { ResidualBlock } from '../../numerics/least-squares.ts';
import type { TankModel } from '../../tank/tank-model.ts';
import { ChannelMisfit } from './misfit.ts';
import type { Piece } from './pieces.ts';
import { LayeredRun, type WatchLayers } from './run-layers.ts';
import type { RunUnknowns } from './run-unknowns.ts';
import type { TankUnknowns } from './tank-unknowns.ts';

/** One piece's run at any point of the search. */
export class PieceRun {
  readonly run: LayeredRun;
  /** The unknowns that this piece depends on. The probes come first, so that their slopes reuse one run of the water. */
  readonly unknowns: number[];
  private readonly ofWater: number[];
  private lastRun: number[] = [];

  constructor(
    readonly piece: Piece,
    readonly tank: TankUnknowns,
    readonly own: RunUnknowns,
    model: TankModel,
  ) {
    this.run = new LayeredRun(piece.grid, model);
    this.ofWater = [...tank.indices.filter((index) => !tank.probesOnly.includes(index)), ...own.indices];
    this.unknowns = [...tank.probesOnly, ...this.ofWater];
  }

  /** Leaves the prediction in `run`. */
  simulate(point: Float64Array, watch?: WatchLayers): void {
    const { run, own, ofWater } = this;
    const model = this.tank.modelAt(point);
    if (watch || ofWater.some((index, order) => point[index] !== this.lastRun[order])) {
      run.begin(model, own.startAt(point, model));
      run.runWater(own.inflowAt(point), watch);
      this.lastRun = ofWater.map((index) => point[index]);
    }
    run.readProbes(model);
  }
}

/** A piece of a test: its errors are of one size in heating and of another at rest. */
export class TestPiece extends PieceRun {
  readonly misfits = this.piece.channels.map((channel) => new ChannelMisfit(channel, this.piece.grid));
  readonly block: ResidualBlock = {
    size: this.misfits.reduce((total, { size }) => total + size, 0),
    unknowns: this.unknowns,
    evaluate: (point, residuals) => {
      this.simulate(point);
      let from = 0;
      for (const misfit of this.misfits) {
        misfit.writeResiduals(this.run.readingsC[misfit.channel.sensor], residuals, from);
        from += misfit.size;
      }
    },
  };
}
