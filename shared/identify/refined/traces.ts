import type { Log } from '../../log/log.ts';
import { spanOf } from '../../log/stretches.ts';
import { mean, roundToDecimals } from '../../numerics/basics.ts';
import { isSameSensor } from './readings.ts';
import type { RefinedFit } from './refined-fit.ts';
import type { SolvedProblem } from './search.ts';
import { atRows } from './time-grid.ts';

type Traces = Pick<RefinedFit, 'traces' | 'sensors' | 'rmseK' | 'noiseK' | 'runs' | 'hottestC'>;

/** The fitted model at the logs' own rows, and its error there. */
export function fittedTraces(stretches: Log[], { problem, point }: SolvedProblem): Traces {
  const blank = ({ sensors, timeS }: Log): Float64Array[] =>
    sensors.map(() => new Float64Array(timeS.length).fill(Number.NaN));
  const traces = stretches.map((stretch) => ({ predictedC: blank(stretch), residualK: blank(stretch) }));
  const tallies = problem.data.sensors.map((sensor) => ({ sensor, squares: 0, count: 0 }));
  const runs: Traces['runs'] = [];
  let hottestC = Number.NEGATIVE_INFINITY;
  for (const { piece, run, simulate } of problem.models) {
    const { log, grid, firstRow, stretch } = piece;
    simulate(point, (edge, layersC) => {
      if (edge === 0)
        runs.push({ stretch, ...spanOf(log), startC: Array.from(layersC, (layerC) => roundToDecimals(layerC, 4)) });
      hottestC = Math.max(hottestC, ...layersC);
    });
    for (const { sensor } of piece.channels) {
      const tally = tallies[sensor];
      const column = log.sensors.findIndex((series) => isSameSensor(series, tally.sensor));
      const predictedC = atRows(grid.edgesS, run.readingsC[sensor], log.timeS);
      const measuredC = log.sensors[column].temperatureC;
      const residualK = traces[piece.stretch].residualK[column];
      traces[piece.stretch].predictedC[column].set(predictedC, firstRow);
      for (let row = 0; row < predictedC.length; row++) {
        const missK = measuredC[row] - predictedC[row];
        if (!Number.isFinite(missK)) continue;
        residualK[firstRow + row] = missK;
        tally.squares += missK * missK;
        tally.count++;
      }
    }
  }
  return {
    traces,
    runs,
    hottestC,
    sensors: tallies.map(({ sensor: { name, noiseK }, squares, count }) => ({
      name,
      noiseK,
      rmseK: Math.sqrt(squares / count),
    })),
    rmseK: Math.sqrt(mean(tallies.map(({ squares }) => squares)) / mean(tallies.map(({ count }) => count))),
    noiseK: Math.sqrt(mean(tallies.map(({ sensor }) => sensor.noiseK ** 2))),
  };
}
