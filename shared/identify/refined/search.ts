import { clamp } from '../../numerics/basics.ts';
import { costAt, minimise, type Solution } from '../../numerics/least-squares.ts';
import type { ReportProgress } from '../../progress.ts';
import { pointAt, temperatureAt } from '../../tank/layers.ts';
import type { FitSettings } from '../result.ts';
import { LayeredProblem } from './layered-problem.ts';
import { heightAtPosition } from './layers.ts';
import { errorAtK } from './misfit.ts';
import type { FitData } from './pieces.ts';

export interface SolvedProblem extends Solution {
  problem: LayeredProblem;
}

const SCOUTING = { maxIterations: 10, tolerance: 0.02 };
const POLISHING = { maxIterations: 40, tolerance: 0.002 };
const CHALLENGING = { maxIterations: 14, tolerance: 0.01 };
const STRONG_STIRRING = 2.5;
const COARSE_GRADING = -0.5;
const SHARP_HALF_WIDTH = 0.01;
const REWEIGHINGS = 3;
const UPPER_SHARES = [0.15, 0.22, 0.3, 0.4, 0.52];
const MIDDLE_SHARES_OF_REST = [0.4, 0.55, 0.7, 0.82, 0.94];
const POSITIONS = Array.from({ length: 30 }, (_, index) => 0.05 + index / 10);

/** The cost has local minima, mostly in the sensors' heights, so several starts compete before one is polished. */
export function solveTest(data: FitData, settings: FitSettings, report?: ReportProgress): SolvedProblem {
  const plain = new LayeredProblem(data, settings);
  const scanned = bestPositions(plain, withBestVolumes(plain));
  const starts = [positionsInZones(data, scanned, 0.12), positionsInZones(data, scanned, 0.55), scanned];
  const stages = starts.length + REWEIGHINGS;
  const scouts = starts.map((positions, index) => {
    report?.({ fraction: index / stages, label: 'Trying starting points' });
    const problem = new LayeredProblem(data, settings, positions);
    return { problem, ...minimise(problem.bounded, withBestVolumes(problem), SCOUTING) };
  });
  let best = scouts.reduce((one, other) => (other.cost < one.cost ? other : one));
  for (let round = 0; round < REWEIGHINGS; round++) {
    report?.({ fraction: (starts.length + round) / stages, label: 'Fitting the layered tank' });
    const { problem, point, iterations } = best;
    problem.reweigh(point);
    const polished = minimise(problem.bounded, point, POLISHING);
    const solution = round === 0 ? challenge(problem, polished) : polished;
    best = { problem, ...solution, iterations: iterations + polished.iterations };
  }
  return best;
}

/**
 * Tries what a descent cannot reach: a sensor moved across evenly warm water, the opposite view of stirring, and
 * a fresh start with sharp thermoclines at the elements and the sensors just above them.
 */
function challenge(problem: LayeredProblem, solution: Solution): Solution {
  const { indexOf, positions, stirring, grading } = problem.tank;
  const rescanned = (point: Float64Array): Float64Array => {
    const moved = point.slice();
    for (const [sensor, position] of bestPositions(problem, point).entries()) moved[positions[sensor]] = position;
    return moved;
  };
  const restirred = (point: Float64Array): Float64Array =>
    point.with(stirring, point[stirring] < 1 ? STRONG_STIRRING : 0);
  const sharpened = (point: Float64Array): Float64Array => {
    const moved = problem.start.slice();
    for (const index of [indexOf.V_m, indexOf.V_u]) moved[index] = point[index];
    const found = positions.map((index) => point[index]);
    for (const [sensor, position] of positionsInZones(problem.data, found, 0.08).entries()) {
      moved[positions[sensor]] = position;
    }
    moved[grading] = COARSE_GRADING;
    for (const { shift, width } of problem.thermoclines) [moved[shift], moved[width]] = [0, Math.log(SHARP_HALF_WIDTH)];
    return moved;
  };
  return [rescanned, restirred, sharpened].reduce((best, vary) => {
    const rival = minimise(problem.bounded, vary(best.point), CHALLENGING);
    return rival.cost < best.cost ? rival : best;
  }, solution);
}

/** The middle and upper sensors at `share` of the way up their zones; further sensors where they fit best. */
export function positionsInZones({ sensors }: FitData, scanned: number[], share: number): number[] {
  return sensors.map(
    ({ role }, sensor) => ({ lower: 0.4, middle: 1 + share, upper: 2 + share, tank: scanned[sensor] })[role],
  );
}

/** The start, with the best zone volumes of a coarse grid. */
function withBestVolumes({ bounded, start, tank, settings }: LayeredProblem): Float64Array {
  const { V_u, V_m } = tank.indexOf;
  const candidates = UPPER_SHARES.flatMap((upperShare) =>
    MIDDLE_SHARES_OF_REST.map((middleShare) => {
      const point = start.slice();
      point[V_u] = clamp(upperShare * settings.volumeM3, bounded.lower[V_u], bounded.upper[V_u]);
      point[V_m] = Math.min(middleShare, bounded.upper[V_m]);
      return { point, cost: costAt(bounded, point) };
    }),
  );
  return candidates.reduce((one, other) => (other.cost < one.cost ? other : one)).point;
}

/** Puts each sensor where the water simulated at `point` is most like its readings, whatever its role says. */
function bestPositions(problem: LayeredProblem, point: Float64Array): number[] {
  const tank = problem.tank.tankAt(point);
  const costs = problem.tank.positions.map((index) => POSITIONS.map((position) => (position - point[index]) ** 2));
  for (const model of problem.tests) {
    const { piece, run, misfits } = model;
    const history: Float64Array[] = [];
    model.simulate(point, (_, layersC) => history.push(layersC.slice()));
    const waterC = new Float64Array(piece.grid.edgesS.length);
    POSITIONS.forEach((position, candidate) => {
      const probePoint = pointAt(run.column.edges, heightAtPosition(tank, position));
      for (let edge = 0; edge < waterC.length; edge++) waterC[edge] = temperatureAt(history[edge], probePoint);
      for (const misfit of misfits) {
        for (let bin = 0; bin < misfit.size; bin++) {
          costs[misfit.channel.sensor][candidate] += misfit.worth[bin] * errorAtK(misfit.channel, waterC, bin) ** 2;
        }
      }
    });
  }
  return costs.map((row) => POSITIONS[row.indexOf(Math.min(...row))]);
}
