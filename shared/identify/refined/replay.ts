import { type Log, rowAtOrAfter, sliceLog } from '../../log/log.ts';
import type { LayeredParameters } from '../../tank/parameters.ts';
import type { FittedRun } from '../result.ts';
import { type LayeredPrediction, simulateLayered } from './simulate-layered.ts';

/** What the fit itself simulated over a stretch, from those of `runs` that lie in it. NaN where none does. */
export function replayRuns(tank: LayeredParameters, stretch: Log, runs: FittedRun[]): LayeredPrediction {
  const { timeS, sensors } = stretch;
  const predictedC = sensors.map(() => new Float64Array(timeS.length).fill(Number.NaN));
  const profile: LayeredPrediction['profile'] = { timeS: [], heightFraction: [], temperatureC: [] };
  for (const { startS, endS, startC } of runs) {
    const [from, last] = [rowAtOrAfter(timeS, startS), rowAtOrAfter(timeS, endS)];
    if (timeS[from] !== startS || timeS[last] !== endS) continue;
    const part = simulateLayered(tank, sliceLog(stretch, from, last + 1), Float64Array.from(startC));
    for (const [column, valuesC] of part.predictedC.entries()) predictedC[column].set(valuesC, from);
    profile.heightFraction = part.profile.heightFraction;
    profile.timeS.push(...part.profile.timeS);
    profile.temperatureC.push(...part.profile.temperatureC);
  }
  return { predictedC, profile };
}
