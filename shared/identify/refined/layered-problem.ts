import type { BoundedProblem } from '../../numerics/least-squares.ts';
import type { LayeredParameters } from '../../tank/parameters.ts';
import { tankModelOf } from '../../tank/two-element-tank.ts';
import type { FitSettings } from '../result.ts';
import { EverydayPiece } from './everyday-piece.ts';
import { isMeteredHeatPump } from './heat-pump-unknowns.ts';
import { observedErrors, type PhaseErrors } from './misfit.ts';
import { TestPiece } from './piece-model.ts';
import type { FitData } from './pieces.ts';
import { addRunUnknowns, type Thermocline } from './run-unknowns.ts';
import { addTankUnknowns, type TankUnknowns } from './tank-unknowns.ts';
import { Unknowns } from './unknowns.ts';

const FIRST_ERRORS_K: PhaseErrors = { heating: 0.5, rest: 0.15 };

/** The layered fit as a least-squares problem. */
export class LayeredProblem {
  readonly tank: TankUnknowns;
  readonly models: (TestPiece | EverydayPiece)[];
  readonly tests: TestPiece[];
  readonly bounded: BoundedProblem;
  readonly start: Float64Array;
  /** Those that the pieces start with; none where every piece starts uniform. */
  readonly thermoclines: Thermocline[];
  /** The error expected of each sensor in a test, which sets its weight. */
  errorsK: PhaseErrors[] = [];

  /**
   * `sensorPositions` orders the sensors from bottom to top, where that is known better than from their roles.
   * `given` takes the place of whatever the tank's unknowns say.
   */
  constructor(
    readonly data: FitData,
    readonly settings: FitSettings,
    readonly sensorPositions?: number[],
    given?: LayeredParameters,
  ) {
    const unknowns = new Unknowns();
    const free = addTankUnknowns(unknowns, data, settings);
    const tank = given
      ? { ...free, tankAt: () => given, modelAt: () => tankModelOf(given), flowGainAt: () => given.flowGain ?? 1 }
      : free;
    sensorPositions?.forEach((position, sensor) => {
      unknowns.start[tank.positions[sensor]] = position;
    });
    const guess = tank.modelAt(Float64Array.from(unknowns.start));
    this.tank = tank;
    this.models = data.pieces.map((piece) => {
      const own = addRunUnknowns(unknowns, piece, tank, data.pieces.length === 1);
      // A COP shows in the levels that a recovery reaches, which the misfit of everyday use forgives.
      return piece.isEveryday && !isMeteredHeatPump(piece)
        ? new EverydayPiece(piece, tank, own, guess, data.sensors)
        : new TestPiece(piece, tank, own, guess);
    });
    this.tests = this.models.filter((model) => model instanceof TestPiece);
    this.thermoclines = this.models.flatMap(({ own }) => own.thermoclines);
    this.bounded = unknowns.problemWith(this.models.map(({ block }) => block));
    this.start = Float64Array.from(unknowns.start);
    this.expectErrors(data.sensors.map(() => FIRST_ERRORS_K));
  }

  expectErrors(errorsK: PhaseErrors[]): void {
    this.errorsK = errorsK;
    for (const { misfits } of this.tests) {
      for (const misfit of misfits) misfit.expectErrors(errorsK[misfit.channel.sensor]);
    }
  }

  /** Trusts each sensor, in each phase, as far as the model at `point` can follow it. */
  reweigh(point: Float64Array): void {
    for (const model of this.models) {
      if (model instanceof EverydayPiece) model.reweigh(point);
      else model.simulate(point);
    }
    const errorsK = this.data.sensors.map(({ noiseK }, sensor) => {
      const fits = this.tests.flatMap(({ run, misfits }) =>
        misfits
          .filter(({ channel }) => channel.sensor === sensor)
          .map((misfit) => ({ misfit, seriesC: run.readingsC[sensor] })),
      );
      return observedErrors(fits, { heating: Math.hypot(0.05, noiseK / 2), rest: Math.hypot(0.02, noiseK / 2) });
    });
    this.expectErrors(errorsK);
  }
}
