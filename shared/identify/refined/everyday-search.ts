import { type BoundedProblem, minimise } from '../../numerics/least-squares.ts';
import type { ReportProgress } from '../../progress.ts';
import type { FitSettings } from '../result.ts';
import { LayeredProblem } from './layered-problem.ts';
import type { FitData } from './pieces.ts';
import { positionsInZones, type SolvedProblem } from './search.ts';

const ROUGHING = { maxIterations: 6, tolerance: 0.03 };
const POLISHING = { maxIterations: 3, tolerance: 0.003, firstDamping: 0.5 };
const FIRST_SHARE_OF_ZONE = 0.25;
const REWEIGHINGS = 4;

export function holding(problem: BoundedProblem, held: number[], point: Float64Array): BoundedProblem {
  const pinned = (bounds: ArrayLike<number>): Float64Array =>
    Float64Array.from(bounds, (bound, index) => (held.includes(index) ? point[index] : bound));
  return { ...problem, lower: pinned(problem.lower), upper: pinned(problem.upper) };
}

/**
 * Draws sweep fronts past the probes, which leaves the cost few false minima. The levels lead at first, with the fine
 * physics held, or it would bend to make up for draws that are still wrong. The top probe is held too: it meets few
 * fronts, and once it has fled above them nothing would bring it back.
 */
export function solveEveryday(data: FitData, settings: FitSettings, report?: ReportProgress): SolvedProblem {
  const plain = new LayeredProblem(data, settings);
  const positions = positionsInZones(
    data,
    plain.tank.positions.map((index) => plain.start[index]),
    FIRST_SHARE_OF_ZONE,
  );
  const problem = new LayeredProblem(data, settings, positions);
  const { bounded, start, tank } = problem;
  const draws = problem.models.flatMap(({ own }) => own.draws);
  const top = tank.positions.filter((_, sensor) => data.sensors[sensor].role === 'upper');
  const stages = 1 + REWEIGHINGS;
  report?.({ fraction: 0, label: 'Following the draws' });
  let solution = minimise(holding(bounded, [...tank.fine, ...top], start), start, ROUGHING);
  for (let round = 1; round < stages && solution.stopReason !== 'not-finite'; round++) {
    report?.({ fraction: round / stages, label: 'Fitting the layered tank' });
    const { point, iterations } = solution;
    problem.reweigh(point);
    // Most suspects turn out empty. They get another chance in every second round.
    const empty = round % 2 === 1 ? [] : draws.filter((index) => point[index] === 0);
    const polished = minimise(holding(bounded, empty, point), point, POLISHING);
    solution = { ...polished, iterations: iterations + polished.iterations };
  }
  return { problem, ...solution };
}
