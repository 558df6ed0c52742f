import { DRAW_FROM_L_MIN } from '../../log/segments.ts';
import { mean } from '../../numerics/basics.ts';
import type { ProbeTrace } from './pieces.ts';
import { isHeating, type TimeGrid } from './time-grid.ts';

/** A model's errors are larger, and change faster, while an element runs or water flows, and just after. */
export type Phase = 'heating' | 'rest';
export type PhaseErrors = Record<Phase, number>;

/** Errors closer together than this count as one, so that faster sampling cannot manufacture confidence. */
const ERROR_MEMORY_S: PhaseErrors = { heating: 150, rest: 1800 };
/** A sensor that moves far at rest lies in a thermocline, where any layered model is least exact. */
const ERROR_PER_REST_TRAVEL = 0.005;
const SETTLING_S = 900;

/** `seriesC` holds a prediction at each edge of the grid. */
export function errorAtK({ step, share, meanC }: ProbeTrace, seriesC: Float64Array, bin: number): number {
  return seriesC[step[bin]] + share[bin] * (seriesC[step[bin] + 1] - seriesC[step[bin]]) - meanC[bin];
}

/** One sensor's misfit over one piece. */
export class ChannelMisfit {
  readonly phases: Phase[];
  /** How much of an independent observation each bin is. */
  readonly worth: number[];
  private readonly weights: Float64Array;

  constructor(
    readonly channel: ProbeTrace,
    grid: TimeGrid,
  ) {
    const stepPhases = phasesOf(grid);
    const { edgesS } = grid;
    this.phases = channel.step.map((step) => stepPhases[step]);
    this.worth = channel.step.map((step, bin) => {
      const coveredS = edgesS[channel.step[bin + 1] ?? step + 1] - edgesS[step];
      return Math.min(1, coveredS / ERROR_MEMORY_S[this.phases[bin]]);
    });
    this.weights = new Float64Array(channel.step.length);
  }

  get size(): number {
    return this.weights.length;
  }

  expectErrors(errorsK: PhaseErrors): void {
    for (let bin = 0; bin < this.size; bin++)
      this.weights[bin] = Math.sqrt(this.worth[bin]) / errorsK[this.phases[bin]];
  }

  writeResiduals(seriesC: Float64Array, residuals: Float64Array, from: number): void {
    for (let bin = 0; bin < this.weights.length; bin++)
      residuals[from + bin] = this.weights[bin] * errorAtK(this.channel, seriesC, bin);
  }
}

function phasesOf(grid: TimeGrid): Phase[] {
  const { edgesS } = grid;
  let settledAtS = 0;
  return Array.from(grid.flowLMin, (flowLMin, step) => {
    if (isHeating(grid, step) || flowLMin > DRAW_FROM_L_MIN) settledAtS = edgesS[step + 1] + SETTLING_S;
    return edgesS[step] < settledAtS - 1 ? 'heating' : 'rest';
  });
}

/** The size of one sensor's errors in each phase. `floorK` stands for errors that a fit absorbs and so cannot show. */
export function observedErrors(
  fits: { misfit: ChannelMisfit; seriesC: Float64Array }[],
  floorK: PhaseErrors,
): PhaseErrors {
  const squares = { heating: 0, rest: 0 };
  let travelK = 0;
  const worth = { heating: 1e-9, rest: 1e-9 };
  for (const { misfit, seriesC } of fits) {
    misfit.phases.forEach((phase, bin) => {
      squares[phase] += misfit.worth[bin] * errorAtK(misfit.channel, seriesC, bin) ** 2;
      worth[phase] += misfit.worth[bin];
    });
    const restingC = misfit.channel.meanC.filter((_, bin) => misfit.phases[bin] === 'rest');
    travelK = Math.max(travelK, Math.max(...restingC) - Math.min(...restingC));
  }
  const errorK = (phase: Phase): number => Math.sqrt(squares[phase] / worth[phase] + floorK[phase] ** 2);
  return { heating: errorK('heating'), rest: Math.hypot(errorK('rest'), ERROR_PER_REST_TRAVEL * travelK) };
}

/** The root mean square over every bin. */
export function binErrorK(fits: { misfit: ChannelMisfit; seriesC: Float64Array }[]): number {
  const squares = fits.flatMap(({ misfit: { channel }, seriesC }) =>
    channel.step.map((_, bin) => errorAtK(channel, seriesC, bin) ** 2),
  );
  return Math.sqrt(mean(squares));
}
