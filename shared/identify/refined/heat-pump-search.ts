import { minimise } from '../../numerics/least-squares.ts';
import type { ReportProgress } from '../../progress.ts';
import type { FitSettings } from '../result.ts';
import { holding } from './everyday-search.ts';
import { LayeredProblem } from './layered-problem.ts';
import type { FitData } from './pieces.ts';
import type { SolvedProblem } from './search.ts';

const ROUGHING = { maxIterations: 10, tolerance: 0.03 };
const POLISHING = { maxIterations: 5, tolerance: 0.01 };
const REWEIGHINGS = 3;

/** A heat pump whose draws are all metered. Known draws leave few false minima, so one start is enough. */
export function solveMeteredHeatPump(data: FitData, settings: FitSettings, report?: ReportProgress): SolvedProblem {
  const problem = new LayeredProblem(data, settings);
  const { bounded, start, tank } = problem;
  report?.({ fraction: 0, label: 'Following the compressor' });
  let solution = minimise(holding(bounded, tank.fine, start), start, ROUGHING);
  for (let round = 1; round <= REWEIGHINGS && solution.stopReason !== 'not-finite'; round++) {
    report?.({ fraction: round / (1 + REWEIGHINGS), label: 'Fitting the layered tank' });
    problem.reweigh(solution.point);
    const polished = minimise(bounded, solution.point, POLISHING);
    solution = { ...polished, iterations: solution.iterations + polished.iterations };
  }
  return { problem, ...solution };
}
