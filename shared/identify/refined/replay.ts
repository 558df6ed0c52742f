import { type Log, rowAtOrAfter, sliceLog } from '../../log/log.ts';
import type { LayeredParameters } from '../../tank/parameters.ts';
import { USUAL_INLET_C } from '../../tank/surroundings.ts';
import type { FittedRun } from '../result.ts';
import { type LayeredPrediction, simulateLayered } from './simulate-layered.ts';

export type Run = Omit<FittedRun, 'log'>;

/** A stretch with the flow and the inlet that a model of `tank` is driven by: the meter's, and those that `runs` found. */
export function withInflow<Part extends Log>(
  stretch: Part,
  tank: LayeredParameters | undefined,
  runs: Run[] = [],
): Part {
  const { timeS } = stretch;
  if (!stretch.flowLMin && !runs.some(({ draws }) => draws)) return stretch;
  const { flowGain = 1, inletC: usualC = USUAL_INLET_C } = tank ?? {};
  const flowLMin = stretch.flowLMin?.map((flow) => flowGain * flow) ?? new Float64Array(timeS.length);
  const inletC = stretch.inletC ?? new Float64Array(timeS.length).fill(usualC);
  for (const run of runs) {
    if (!stretch.inletC && run.inletC !== undefined)
      inletC.fill(run.inletC, rowAtOrAfter(timeS, run.startS), rowAtOrAfter(timeS, run.endS));
    for (const { startS, endS, litres } of run.draws ?? []) {
      const to = rowAtOrAfter(timeS, endS);
      for (let row = rowAtOrAfter(timeS, startS); row < to; row++) flowLMin[row] += (60 * litres) / (endS - startS);
    }
  }
  return { ...stretch, flowLMin, inletC };
}

/** The rows of a stretch that a run covers; none where it lies elsewhere. */
export function rowsOfRun({ timeS }: Log, { startS, endS }: Run): { from: number; to: number } | undefined {
  const [from, last] = [rowAtOrAfter(timeS, startS), rowAtOrAfter(timeS, endS)];
  return timeS[from] === startS && timeS[last] === endS ? { from, to: last + 1 } : undefined;
}

/** What the fit itself simulated over a stretch, from those of `runs` that lie in it. NaN where none does. */
export function replayRuns(tank: LayeredParameters, stretch: Log, runs: Run[]): LayeredPrediction {
  const { timeS, sensors } = stretch;
  const predictedC = sensors.map(() => new Float64Array(timeS.length).fill(Number.NaN));
  const profile: LayeredPrediction['profile'] = { timeS: [], heightFraction: [], temperatureC: [] };
  for (const run of runs) {
    const rows = rowsOfRun(stretch, run);
    if (!rows) continue;
    const driven = withInflow(sliceLog(stretch, rows.from, rows.to), tank, [run]);
    const part = simulateLayered(tank, driven, Float64Array.from(run.startC));
    for (const [column, valuesC] of part.predictedC.entries()) predictedC[column].set(valuesC, rows.from);
    profile.heightFraction = part.profile.heightFraction;
    profile.timeS.push(...part.profile.timeS);
    profile.temperatureC.push(...part.profile.temperatureC);
  }
  return { predictedC, profile };
}
