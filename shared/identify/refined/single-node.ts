import { costAt, minimise, type ResidualBlock } from '../../numerics/least-squares.ts';
import type { OneNodeParameters } from '../../tank/parameters.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import type { Interval } from '../result.ts';
import type { LayeredProblem } from './layered-problem.ts';
import { binErrorK, ChannelMisfit, observedErrors } from './misfit.ts';
import { applyProbe } from './run-layers.ts';
import { addLag, LOSS_PRIOR_SPREAD, lagAtS } from './tank-unknowns.ts';
import type { TimeGrid } from './time-grid.ts';
import { Unknowns } from './unknowns.ts';

const STOPPING = { maxIterations: 60, tolerance: 1e-6 };
const ERROR_FLOOR_K = { heating: 0.05, rest: 0.05 };

/** Fits the one-node equation itself to a lone sensor, by simulation error, starting from `guess`. `rmseK` is over its bins. */
export function fitSingleNode(
  { data, settings, tank }: LayeredProblem,
  guess: OneNodeParameters,
): { parameters: OneNodeParameters; rmseK: number } {
  const { V_m, V_u, UA } = tank.ranges;
  const volumeRange: Interval = [V_m[0] + V_u[0], Math.min(settings.volumeM3, V_m[1] + V_u[1])];
  const unknowns = new Unknowns();
  const volume = unknowns.add(guess.V, guess.V, volumeRange);
  const loss = unknowns.add(Math.log(guess.U), LOSS_PRIOR_SPREAD, [
    Math.log(Math.min(UA[0], guess.U)),
    Math.log(UA[1]),
  ]);
  const lag = addLag(unknowns);
  const modelAt = (point: Float64Array): OneNodeParameters => ({ V: point[volume], U: Math.exp(point[loss]) });
  const fits = data.pieces.map(({ grid, channels: [channel] }) => {
    const start = unknowns.add(channel.firstC, 2, [channel.firstC - 30, channel.firstC + 30]);
    const misfit = new ChannelMisfit(channel, grid);
    const seriesC = new Float64Array(grid.edgesS.length);
    const block: ResidualBlock = {
      size: misfit.size,
      unknowns: [volume, loss, lag, start],
      evaluate: (point, residuals) => {
        runNode(seriesC, grid, modelAt(point), point[start]);
        applyProbe(seriesC, grid.edgesS, lagAtS(point, lag), 0);
        misfit.writeResiduals(seriesC, residuals, 0);
      },
    };
    return { misfit, seriesC, block };
  });
  const problem = unknowns.problemWith(fits.map(({ block }) => block));
  for (const { misfit } of fits) misfit.expectErrors(ERROR_FLOOR_K);
  const { point } = minimise(problem, unknowns.start, STOPPING);
  const errorsK = observedErrors(fits, ERROR_FLOOR_K);
  for (const { misfit } of fits) misfit.expectErrors(errorsK);
  const best = minimise(problem, point, STOPPING).point;
  costAt(problem, best);
  return { parameters: modelAt(best), rmseK: binErrorK(fits) };
}

/** Exact for inputs that hold over each step. */
function runNode(seriesC: Float64Array, grid: TimeGrid, { V, U }: OneNodeParameters, startC: number): void {
  seriesC[0] = startC;
  for (let step = 0; step < grid.ambientC.length; step++) {
    const settledC = grid.ambientC[step] + grid.powerW.reduce((total, powerW) => total + powerW[step], 0) / U;
    const timeConstants = ((grid.edgesS[step + 1] - grid.edgesS[step]) * U) / (V * WATER_HEAT_CAPACITY_J_M3_K);
    seriesC[step + 1] = seriesC[step] - (settledC - seriesC[step]) * Math.expm1(-timeConstants);
  }
}
