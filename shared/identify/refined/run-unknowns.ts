import { rowAtOrAfter } from '../../log/log.ts';
import { layerEdges, type TankModel } from '../../tank/tank-model.ts';
import type { Draw } from '../result.ts';
import { guessLitres } from './first-draws.ts';
import { profileThrough, sourceBetween, USUAL_HALF_WIDTH } from './initial-profile.ts';
import type { Piece } from './pieces.ts';
import type { Inflow } from './run-layers.ts';
import type { TankUnknowns } from './tank-unknowns.ts';
import { TIME_SLACK_S } from './time-grid.ts';
import type { Unknowns } from './unknowns.ts';

/** Neighbouring sensors that start closer than this may differ by their offsets alone. */
const UNIFORM_WITHIN_K = 1;
/** The bottom of a tank in use is cold, whether or not a probe is there to say so. */
const UNSEEN_BOTTOM = { height: 0.03, aboveInletK: 5, spreadK: 6 };
/** How far the mains may differ between the runs of one fit. */
const INLET_DRIFT_K = 1.5;
/** The size of a draw that a probe saw begin, and of what may be drawn unseen in a few hours, as shares of the tank. */
const DRAW_SPREAD = { seen: 0.25, unseen: 0.1 };

/** The indices of a thermocline's unknowns. */
export interface Thermocline {
  shift: number;
  width: number;
}

/** What one run has to itself: its start, its inlet, and the draws that no meter measured. */
export interface RunUnknowns {
  indices: number[];
  draws: number[];
  /** The edge of the grid at which an unknown first acts, for those that the tank forgets again. */
  actsFrom: Map<number, number>;
  /** None where the run starts uniform. */
  thermoclines: Thermocline[];
  startAt(point: Float64Array, model: TankModel): Float64Array;
  /** Its array is reused by the next call. */
  inflowAt(point: Float64Array): Inflow;
  drawsAt(point: Float64Array): Draw[];
}

export function addRunUnknowns(unknowns: Unknowns, piece: Piece, tank: TankUnknowns, isAlone: boolean): RunUnknowns {
  const { grid, log, suspects } = piece;
  const first = unknowns.start.length;
  const guess = tank.modelAt(Float64Array.from(unknowns.start));
  const guessedInletC = grid.inletC?.[0] ?? tank.inletAt(Float64Array.from(unknowns.start));
  const { thermoclines, startAt } = addStart(unknowns, piece, guess, guessedInletC);
  const actsFrom = new Map(unknowns.start.slice(first).map((_, order) => [first + order, 0]));

  const edgeAt = (atS: number): number => rowAtOrAfter(grid.edgesS, atS - log.timeS[0] - TIME_SLACK_S);
  const tankL = 1000 * guess.zones.reduce((total, { volumeM3 }) => total + volumeM3, 0);
  const draws = guessLitres(piece, guess, guessedInletC).map((litres, order) => {
    const { startS, endS, fallK } = suspects[order];
    const spreadL = tankL * DRAW_SPREAD[fallK > 0 ? 'seen' : 'unseen'];
    const index = unknowns.addWithoutPrior(litres, spreadL, [0, 2 * tankL]);
    unknowns.addPrior([index], (point) => point[index] / spreadL);
    actsFrom.set(index, edgeAt(startS));
    return { index, startS, endS, from: edgeAt(startS), to: edgeAt(endS) };
  });
  const drift = piece.isDrawn && !grid.inletC && !isAlone ? unknowns.add(0, INLET_DRIFT_K, [-15, 15]) : undefined;

  const flowLMin = grid.flowLMin.slice();
  return {
    indices: [...unknowns.start.keys()].slice(first),
    draws: draws.map(({ index }) => index),
    actsFrom,
    thermoclines,
    startAt,
    inflowAt: (point) => {
      const gain = tank.flowGainAt(point);
      if (piece.isDrawn) for (let step = 0; step < flowLMin.length; step++) flowLMin[step] = gain * grid.flowLMin[step];
      for (const { index, startS, endS, from, to } of draws) {
        for (let step = from; step < to; step++) flowLMin[step] += (60 * point[index]) / (endS - startS);
      }
      return { flowLMin, inletC: tank.inletAt(point) + (drift === undefined ? 0 : point[drift]) };
    },
    drawsAt: (point) => draws.map(({ index, startS, endS }) => ({ startS, endS, litres: point[index] })),
  };
}

/** The water at each sensor is free. Where two neighbours differ, so are the place and width of the thermocline. */
function addStart(
  unknowns: Unknowns,
  { channels, isEveryday }: Piece,
  guess: TankModel,
  inletC: number,
): Pick<RunUnknowns, 'thermoclines' | 'startAt'> {
  const heightOf = ({ probes }: TankModel, sensor: number | undefined): number =>
    sensor === undefined ? UNSEEN_BOTTOM.height : probes[sensor].heightFraction;
  const known: { sensor?: number; firstC: number }[] = channels.toSorted(
    (one, other) => heightOf(guess, one.sensor) - heightOf(guess, other.sensor),
  );
  if (isEveryday && sourceBetween(guess, 0, heightOf(guess, known[0].sensor)) !== undefined) {
    known.unshift({ firstC: Math.min(known[0].firstC, inletC + UNSEEN_BOTTOM.aboveInletK) });
  }
  const levels = known.map(({ sensor, firstC }) =>
    unknowns.add(firstC, sensor === undefined ? UNSEEN_BOTTOM.spreadK : 2, [firstC - 30, firstC + 30]),
  );
  const points = known.map(({ sensor, firstC }, index): { sensor?: number; source?: number; step?: Thermocline } => {
    if (index === 0) return { sensor };
    const below = known[index - 1];
    const source = sourceBetween(guess, heightOf(guess, below.sensor), heightOf(guess, sensor));
    if (Math.abs(firstC - below.firstC) < UNIFORM_WITHIN_K) {
      const pair = [levels[index], levels[index - 1]];
      unknowns.addPrior(pair, (point) => (point[pair[0]] - point[pair[1]]) / 0.3);
      return { sensor, source };
    }
    const shift = unknowns.add(0, isEveryday ? 0.4 : 0.2, [-1, 1]);
    const width = unknowns.add(Math.log(USUAL_HALF_WIDTH), 1.3, [Math.log(0.005), Math.log(0.5)]);
    return { sensor, source, step: { shift, width } };
  });
  return {
    thermoclines: points.flatMap(({ step }) => step ?? []),
    startAt: (point, model) =>
      profileThrough(
        model,
        layerEdges(model),
        points.map(({ sensor, source, step }, index) => ({
          height: heightOf(model, sensor),
          source,
          waterC: point[levels[index]],
          shift: step ? point[step.shift] : 0,
          halfWidth: step ? Math.exp(point[step.width]) : USUAL_HALF_WIDTH,
        })),
      ),
  };
}
