import type { Log } from '../../log/log.ts';
import { spanOf } from '../../log/stretches.ts';
import { mean, roundToDecimals } from '../../numerics/basics.ts';
import type { LayeredProblem } from './layered-problem.ts';
import { isSameSensor } from './readings.ts';
import type { RefinedFit } from './refined-fit.ts';
import { replayRuns } from './replay.ts';
import type { SolvedProblem } from './search.ts';

type Traces = Pick<RefinedFit, 'traces' | 'sensors' | 'rmseK' | 'noiseK' | 'runs' | 'hottestC'>;

const LEAST_DRAW_L = 0.01;

function runsAt({ models, tank }: LayeredProblem, point: Float64Array): Traces['runs'] {
  const model = tank.modelAt(point);
  return models.map(({ piece: { stretch, log, isDrawn, grid, suspects }, own }) => ({
    stretch,
    ...spanOf(log),
    startC: Array.from(own.startAt(point, model), (layerC) => roundToDecimals(layerC, 4)),
    ...(isDrawn && !grid.inletC && { inletC: roundToDecimals(own.inflowAt(point).inletC, 3) }),
    ...(suspects.length > 0 && {
      draws: own
        .drawsAt(point)
        .filter(({ litres }) => litres >= LEAST_DRAW_L)
        .map((draw) => ({ ...draw, litres: roundToDecimals(draw.litres, 3) })),
    }),
  }));
}

/** The fitted model at the logs' own rows, replayed from what is stored of it, and its error there. */
export function fittedTraces(stretches: Log[], { problem, point }: SolvedProblem): Traces {
  const tank = problem.tank.tankAt(point);
  const runs = runsAt(problem, point);
  const tallies = problem.data.sensors.map((sensor) => ({ sensor, squares: 0, count: 0 }));
  let hottestC = Number.NEGATIVE_INFINITY;
  const traces = stretches.map((stretch, index) => {
    const own = runs.filter((run) => run.stretch === index);
    const { predictedC, profile } = replayRuns(tank, stretch, own);
    for (const layersC of profile.temperatureC) hottestC = Math.max(hottestC, ...layersC);
    const residualK = stretch.sensors.map((series, column) => {
      const missesK = series.temperatureC.map((measuredC, row) => measuredC - predictedC[column][row]);
      const tally = tallies.find(({ sensor }) => isSameSensor(series, sensor));
      for (const missK of missesK) {
        if (!tally || !Number.isFinite(missK)) continue;
        tally.squares += missK * missK;
        tally.count++;
      }
      return missesK;
    });
    return { predictedC, residualK, profile };
  });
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
