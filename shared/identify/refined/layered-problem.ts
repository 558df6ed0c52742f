import type { BoundedProblem } from '../../numerics/least-squares.ts';
import { layerEdges } from '../../tank/tank-model.ts';
import { tankModelOf } from '../../tank/two-element-tank.ts';
import type { FitSettings } from '../result.ts';
import { elementBetween, USUAL_HALF_WIDTH } from './initial-profile.ts';
import { observedErrors, type PhaseErrors } from './misfit.ts';
import { type PieceModel, pieceModel, type StartAt } from './piece-model.ts';
import type { FitData, Piece } from './pieces.ts';
import { addTankUnknowns, type TankUnknowns } from './tank-unknowns.ts';
import { Unknowns } from './unknowns.ts';

/** Neighbouring sensors that start closer than this may differ by their offsets alone. */
const UNIFORM_WITHIN_K = 1;
const FIRST_ERRORS_K: PhaseErrors = { heating: 0.5, rest: 0.15 };

/** The indices of a thermocline's unknowns. */
interface Thermocline {
  shift: number;
  width: number;
}

/** The layered fit as a least-squares problem. */
export class LayeredProblem {
  readonly tank: TankUnknowns;
  readonly models: PieceModel[];
  readonly bounded: BoundedProblem;
  readonly start: Float64Array;
  /** Those that the pieces start with; none where every piece starts uniform. */
  readonly thermoclines: Thermocline[] = [];
  /** The error expected of each sensor, which sets its weight. */
  errorsK: PhaseErrors[] = [];

  /** `sensorPositions` orders the sensors from bottom to top, where that is known better than from their roles. */
  constructor(
    readonly data: FitData,
    readonly settings: FitSettings,
    readonly sensorPositions?: number[],
  ) {
    const unknowns = new Unknowns();
    this.tank = addTankUnknowns(unknowns, data, settings);
    sensorPositions?.forEach((position, sensor) => {
      unknowns.start[this.tank.positions[sensor]] = position;
    });
    const tankCount = unknowns.start.length;
    this.models = data.pieces.map((piece) => {
      const firstOwn = unknowns.start.length;
      const startAt = addStartUnknowns(unknowns, piece, this);
      const involved = [...unknowns.start.keys()].filter((index) => index < tankCount || index >= firstOwn);
      return pieceModel(piece, this.tank, startAt, involved);
    });
    this.bounded = unknowns.problemWith(this.models.map(({ block }) => block));
    this.start = Float64Array.from(unknowns.start);
    this.expectErrors(data.sensors.map(() => FIRST_ERRORS_K));
  }

  /** Leaves each piece's prediction in its `run`. */
  simulate(point: Float64Array): void {
    for (const { simulate } of this.models) simulate(point);
  }

  expectErrors(errorsK: PhaseErrors[]): void {
    this.errorsK = errorsK;
    for (const { misfits } of this.models) {
      for (const misfit of misfits) misfit.expectErrors(errorsK[misfit.channel.sensor]);
    }
  }

  /** Trusts each sensor, in each phase, as far as the model at `point` can follow it. */
  reweigh(point: Float64Array): void {
    this.simulate(point);
    const errorsK = this.data.sensors.map(({ noiseK }, sensor) => {
      const fits = this.models.flatMap(({ run, misfits }) =>
        misfits
          .filter(({ channel }) => channel.sensor === sensor)
          .map((misfit) => ({ misfit, seriesC: run.readingsC[sensor] })),
      );
      return observedErrors(fits, { heating: Math.hypot(0.05, noiseK / 2), rest: Math.hypot(0.02, noiseK / 2) });
    });
    this.expectErrors(errorsK);
  }
}

/** The water at each sensor is free. Where two neighbours differ, so are the place and width of the thermocline. */
function addStartUnknowns(unknowns: Unknowns, piece: Piece, { tank, thermoclines }: LayeredProblem): StartAt {
  const guess = tank.tankAt(Float64Array.from(unknowns.start));
  const heightOf = (sensor: number): number => guess.sensors[sensor].heightFraction;
  const channels = piece.channels.toSorted((one, other) => heightOf(one.sensor) - heightOf(other.sensor));
  const levels = channels.map(({ firstC }) => unknowns.add(firstC, 2, [firstC - 30, firstC + 30]));
  const points = channels.map(({ sensor, firstC }, index) => {
    const level = levels[index];
    if (index === 0) return { sensor, level };
    const below = channels[index - 1];
    const element = elementBetween(layerEdges(tankModelOf(guess)), heightOf(below.sensor), heightOf(sensor));
    if (Math.abs(firstC - below.firstC) < UNIFORM_WITHIN_K) {
      unknowns.addPrior([level, levels[index - 1]], (point) => (point[level] - point[levels[index - 1]]) / 0.3);
      return { sensor, level, element };
    }
    const shift = unknowns.add(0, 0.2, [-1, 1]);
    const width = unknowns.add(Math.log(USUAL_HALF_WIDTH), 1.3, [Math.log(0.005), Math.log(0.5)]);
    thermoclines.push({ shift, width });
    return { sensor, level, element, shift, width };
  });
  return (point) =>
    points.map(({ sensor, level, element, shift, width }) => ({
      sensor,
      element,
      waterC: point[level],
      shift: shift === undefined ? 0 : point[shift],
      halfWidth: width === undefined ? USUAL_HALF_WIDTH : Math.exp(point[width]),
    }));
}
