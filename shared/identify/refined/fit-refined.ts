import { UserError } from '../../errors.ts';
import { durationS, type Log } from '../../log/log.ts';
import { sum } from '../../numerics/basics.ts';
import type { ReportProgress } from '../../progress.ts';
import { type LayeredParameters, THREE_NODE_NAMES } from '../../tank/parameters.ts';
import type { BoundableParameter, FitSettings, Interval } from '../result.ts';
import type { Followed } from '../screening/screen.ts';
import { distinctSensorCount, whatIsUndetermined } from './determinacy.ts';
import type { Quantity } from './doubt.ts';
import { solveEveryday } from './everyday-search.ts';
import { estimateHeatPump } from './heat-pump-estimate.ts';
import { solveMeteredHeatPump } from './heat-pump-search.ts';
import { isMeteredHeatPump } from './heat-pump-unknowns.ts';
import { Uncertainty } from './intervals.ts';
import { binErrorK } from './misfit.ts';
import { prepareData } from './pieces.ts';
import { reduceToOneNode, reduceToThreeNodes } from './reduce.ts';
import type { ParameterAtBound, RefinedFit } from './refined-fit.ts';
import { type SolvedProblem, solveTest } from './search.ts';
import { fitSingleNode } from './single-node.ts';
import { fittedTraces } from './traces.ts';

/**
 * Fits a layered tank to stretches without gaps, by simulation error, and reduces it to the two control models. Each
 * stretch starts from a state of its own. The same input always gives the same result.
 */
export function fitRefined(stretches: (Log & Followed)[], settings: FitSettings, report?: ReportProgress): RefinedFit {
  const data = prepareData(stretches);
  let solve = data.pieces.some(({ isEveryday }) => isEveryday) ? solveEveryday : solveTest;
  if (solve === solveEveryday && data.pieces.every(isMeteredHeatPump)) solve = solveMeteredHeatPump;
  return describeFit(stretches, solve(data, settings, report));
}

export function describeFit(stretches: Log[], solved: SolvedProblem): RefinedFit {
  const { problem, point, stopReason, iterations } = solved;
  if (stopReason === 'not-finite') {
    throw new UserError(
      'input',
      'The logs hold values too large to simulate. Check the units of power and temperature.',
    );
  }
  const layered = problem.tank.tankAt(point);
  const uncertainty = new Uncertainty(problem, point);
  const undetermined = whatIsUndetermined(problem.data, problem.settings.volumeM3);
  return {
    layered,
    oneNode: undetermined.oneNode ? null : oneNodeModel(solved, layered, uncertainty),
    threeNode: undetermined.threeNode
      ? null
      : {
          parameters: reduceToThreeNodes(layered),
          intervals: intervalsOf(uncertainty, [...THREE_NODE_NAMES, 'UA']),
        },
    undetermined,
    loss: uncertainty.loss(),
    heatPump: estimateHeatPump(solved, uncertainty),
    atBounds: parametersAtBounds(solved, layered),
    correlations: uncertainty.correlations(),
    stopReason,
    iterations,
    ...fittedTraces(stretches, solved),
    fittedShare: sum(problem.data.pieces.map(({ log }) => durationS(log))) / sum(stretches.map(durationS)),
  };
}

function intervalsOf<Name extends Quantity>(uncertainty: Uncertainty, names: Name[]): Record<Name, Interval> {
  return Object.fromEntries(names.map((name) => [name, uncertainty.interval(name)])) as Record<Name, Interval>;
}

/**
 * A lone sensor cannot tell loss to the room from conduction to the cold water below. The layered fit divides them by
 * its priors. Only a tank that behaves as one mixed node, with a likely loss, gets that equation's own fit.
 */
function oneNodeModel(
  { problem, point }: SolvedProblem,
  layered: LayeredParameters,
  uncertainty: Uncertainty,
): RefinedFit['oneNode'] {
  const reduced = { parameters: reduceToOneNode(layered), intervals: intervalsOf(uncertainty, ['V', 'U']) };
  const { data, tests } = problem;
  if (distinctSensorCount(data) > 1 || data.pieces.some(({ isDrawn, isEveryday }) => isDrawn || isEveryday))
    return reduced;
  const { parameters, rmseK } = fitSingleNode(problem, reduced.parameters);
  const layeredK = binErrorK(
    tests.map((test) => {
      test.simulate(point);
      return { misfit: test.misfits[0], seriesC: test.run.readingsC[test.misfits[0].channel.sensor] };
    }),
  );
  const { V, U } = reduced.intervals;
  if (rmseK > layeredK || parameters.U < U[0] || parameters.U > U[1]) return reduced;
  return {
    parameters,
    intervals: { U, V: [Math.min(V[0], 0.95 * parameters.V), Math.max(V[1], 1.05 * parameters.V)] },
  };
}

/** A parameter that the user fixed is not reported: it had nowhere else to go. */
function parametersAtBounds({ problem, point }: SolvedProblem, layered: LayeredParameters): ParameterAtBound[] {
  const { bounded, tank, settings } = problem;
  return (Object.keys(tank.indexOf) as BoundableParameter[]).flatMap((name): ParameterAtBound[] => {
    const index = tank.indexOf[name];
    const isLow = point[index] <= bounded.lower[index];
    if (isLow === point[index] >= bounded.upper[index]) return [];
    const userBound = settings.bounds?.[name]?.[isLow ? 0 : 1] ?? Number.NaN;
    const setByUser = Math.abs(layered[name] - userBound) <= 1e-9 * userBound;
    if (name === 'V_m' && !isLow && !setByUser) return [{ name: 'V_l', side: 'lower', setByUser }];
    return [{ name, side: isLow ? 'lower' : 'upper', setByUser }];
  });
}
