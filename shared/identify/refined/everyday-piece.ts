import { rowAtOrAfter } from '../../log/log.ts';
import type { LocalChange, ResidualBlock } from '../../numerics/least-squares.ts';
import { pointAt, temperatureAt } from '../../tank/layers.ts';
import type { TankModel } from '../../tank/tank-model.ts';
import { HOUR_S } from '../../time.ts';
import { PieceRun } from './piece-model.ts';
import type { FitSensor, Piece } from './pieces.ts';
import { applyProbe, LayeredRun } from './run-layers.ts';
import type { RunUnknowns } from './run-unknowns.ts';
import type { TankUnknowns } from './tank-unknowns.ts';
import { WanderingMisfit } from './wandering-misfit.ts';

/** By then the tank has been reheated and drawn again. A shorter memory misleads the search, which then stalls. */
const MEMORY_S = 26 * HOUR_S;
/** The water's slope at a probe is taken this far above and below it. */
const SLOPE_REACH = 0.04;

/** Days of use in one free run. The residuals are in the order of time, so that a draw touches one range of them. */
export class EverydayPiece extends PieceRun {
  readonly block: ResidualBlock;
  private readonly misfits: WanderingMisfit[];
  private readonly branch: LayeredRun;
  /** The column's state at each edge where an unknown first acts. */
  private readonly states = new Map<number, { layersC: Float64Array; wallC: Float64Array }>();

  constructor(piece: Piece, tank: TankUnknowns, own: RunUnknowns, model: TankModel, sensors: FitSensor[]) {
    super(piece, tank, own, model);
    const { grid, channels } = piece;
    const { layersC } = this.run.column;
    this.branch = new LayeredRun(grid, model);
    this.misfits = channels.map((channel) => new WanderingMisfit(channel, grid, sensors[channel.sensor].noiseK));
    for (const edge of own.actsFrom.values())
      this.states.set(edge, { layersC: layersC.slice(), wallC: layersC.slice() });
    this.block = {
      size: (grid.edgesS.length - 1) * channels.length,
      unknowns: this.unknowns.filter((index) => !own.actsFrom.has(index)),
      evaluate: (point, residuals) => {
        this.simulate(point);
        for (const [order, misfit] of this.misfits.entries())
          misfit.writeResiduals(this.run.readingsC[misfit.channel.sensor], residuals, channels.length, order);
      },
      local: { unknowns: [...own.actsFrom.keys()], changesFrom: (point) => this.changesFrom(point) },
    };
  }

  /** Expects of each reading what the model at `point` says of the water around its probe. */
  reweigh(point: Float64Array): void {
    const { probes } = this.tank.modelAt(point);
    const slopesK = probes.map(() => new Float64Array(this.piece.grid.edgesS.length));
    this.simulate(point, (edge, layersC) => {
      const waterC = (height: number): number => temperatureAt(layersC, pointAt(this.run.column.edges, height));
      for (const [probe, { heightFraction }] of probes.entries()) {
        const riseK = waterC(heightFraction + SLOPE_REACH) - waterC(heightFraction - SLOPE_REACH);
        slopesK[probe][edge] = riseK / (2 * SLOPE_REACH);
      }
    });
    for (const misfit of this.misfits) {
      const { sensor } = misfit.channel;
      misfit.reweigh(this.run.readingsC[sensor], slopesK[sensor]);
    }
  }

  /** Branches off the run at `point` where an unknown first acts, and follows the branch while the tank remembers. */
  private changesFrom(point: Float64Array): (moved: Float64Array, unknown: number) => LocalChange {
    const { run, branch, own, states, misfits } = this;
    const { edgesS } = this.piece.grid;
    const model = this.tank.modelAt(point);
    this.simulate(point, (edge, layersC) => {
      const state = states.get(edge);
      state?.layersC.set(layersC);
      state?.wallC.set(run.column.wallC);
    });
    return (moved, unknown) => {
      const from = own.actsFrom.get(unknown) ?? 0;
      const to = Math.min(edgesS.length - 1, rowAtOrAfter(edgesS, edgesS[from] + MEMORY_S));
      const state = from > 0 ? states.get(from) : undefined;
      branch.begin(model, state?.layersC ?? own.startAt(moved, model), state?.wallC);
      branch.runWater(own.inflowAt(moved), undefined, from, to);
      const change = new Float64Array((to - from) * misfits.length);
      for (const [order, misfit] of misfits.entries()) {
        const { sensor } = misfit.channel;
        const [changeK, baseC] = [branch.waterC[sensor], run.waterC[sensor]];
        for (let edge = from; edge <= to; edge++) changeK[edge] -= baseC[edge];
        applyProbe(changeK.subarray(from, to + 1), edgesS.subarray(from, to + 1), model.probes[sensor].lagS, 0);
        misfit.writeChange(changeK, from, to, change, misfits.length, order);
      }
      return { from: from * misfits.length, change };
    };
  }
}
