import { type BoundedProblem, minimise } from '../../numerics/least-squares.ts';
import type { ReportProgress } from '../../progress.ts';
import type { FitSettings } from '../result.ts';
import { LayeredProblem } from './layered-problem.ts';
import type { FitData } from './pieces.ts';
import type { SolvedProblem } from './search.ts';

const ROUGHING = { maxIterations: 10, tolerance: 0.03 };
const POLISHING = { maxIterations: 5, tolerance: 0.01 };
const REWEIGHINGS = 3;

function holding(problem: BoundedProblem, held: number[], point: Float64Array): BoundedProblem {
  const pinned = (bounds: ArrayLike<number>): Float64Array =>
    Float64Array.from(bounds, (bound, index) => (held.includes(index) ? point[index] : bound));
  return { ...problem, lower: pinned(problem.lower), upper: pinned(problem.upper) };
}

/**
 * Draws sweep fronts past every probe, which leaves the cost few false minima, so one start is enough. The fine
 * physics is held at first, or it would bend to make up for draws that are still wrong.
 */
export function solveEveryday(data: FitData, settings: FitSettings, report?: ReportProgress): SolvedProblem {
  const problem = new LayeredProblem(data, settings);
  const { bounded, start, tank } = problem;
  const stages = 1 + REWEIGHINGS;
  report?.({ fraction: 0, label: 'Following the draws' });
  let solution = minimise(holding(bounded, tank.fine, start), start, ROUGHING);
  for (let round = 1; round < stages && solution.stopReason !== 'not-finite'; round++) {
    report?.({ fraction: round / stages, label: 'Fitting the layered tank' });
    problem.reweigh(solution.point);
    const polished = minimise(bounded, solution.point, POLISHING);
    solution = { ...polished, iterations: solution.iterations + polished.iterations };
  }
  return { problem, ...solution };
}
