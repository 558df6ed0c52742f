import type { Log } from '../../log/log.ts';
import { minimise } from '../../numerics/least-squares.ts';
import type { LayeredParameters } from '../../tank/parameters.ts';
import { labelParameters } from '../../tank/typical-tank.ts';
import type { FitSettings } from '../result.ts';
import type { Followed } from '../screening/screen.ts';
import { holding } from './everyday-search.ts';
import { LayeredProblem } from './layered-problem.ts';
import { prepareData } from './pieces.ts';
import { isSameSensor } from './readings.ts';
import { fittedTraces } from './traces.ts';

const SEARCH = { maxIterations: 10, tolerance: 0.01 };

/**
 * A given tank's free-running error over days of use. Nothing of the tank is fitted: only what no model could know,
 * which is each run's start, the cold water and any unmetered draws. Null where it cannot be run.
 */
export function scoreTank(
  given: LayeredParameters,
  stretches: (Log & Followed)[],
  settings: FitSettings,
): number | null {
  const data = prepareData(stretches);
  // A probe that the model has never seen sits where it usually does.
  const known = [...given.sensors, ...labelParameters(settings.volumeM3, given).sensors];
  const sensors = data.sensors.flatMap((wanted) => known.find((sensor) => isSameSensor(sensor, wanted)) ?? []);
  if (sensors.length < data.sensors.length) return null;
  const problem = new LayeredProblem(data, settings, undefined, { ...given, sensors });
  const { bounded, start, tank } = problem;
  const held = tank.indices.filter(
    (index) => tank.inletAt(start.with(index, start[index] + 1)) === tank.inletAt(start),
  );
  const solution = minimise(holding(bounded, held, start), start, SEARCH);
  const { rmseK } = fittedTraces(stretches, { problem, ...solution });
  return Number.isFinite(rmseK) ? rmseK : null;
}
