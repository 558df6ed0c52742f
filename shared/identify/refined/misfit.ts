import { ELEMENT_ON_W } from '../../tank/water-column.ts';
import type { ProbeTrace } from './pieces.ts';
import type { TimeGrid } from './time-grid.ts';

/** A model's errors are larger, and change faster, while an element runs and just after. */
export type Phase = 'heating' | 'rest';
export type PhaseErrors = Record<Phase, number>;

/** Errors closer together than this count as one, so that faster sampling cannot manufacture confidence. */
const ERROR_MEMORY_S: PhaseErrors = { heating: 150, rest: 1800 };
/** A sensor that moves far at rest lies in a thermocline, where any layered model is least exact. */
const ERROR_PER_REST_TRAVEL = 0.005;
const SETTLING_S = 900;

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

  /** `seriesC` holds a prediction at each edge of the grid. */
  errorK(seriesC: Float64Array, bin: number): number {
    const step = this.channel.step[bin];
    return seriesC[step] + this.channel.share[bin] * (seriesC[step + 1] - seriesC[step]) - this.channel.meanC[bin];
  }

  writeResiduals(seriesC: Float64Array, residuals: Float64Array, from: number): void {
    for (let bin = 0; bin < this.weights.length; bin++)
      residuals[from + bin] = this.weights[bin] * this.errorK(seriesC, bin);
  }
}

function phasesOf({ edgesS, powerLowerW, powerUpperW }: TimeGrid): Phase[] {
  let settledAtS = 0;
  return Array.from(powerLowerW, (lowerW, step) => {
    if (Math.max(lowerW, powerUpperW[step]) > ELEMENT_ON_W) settledAtS = edgesS[step + 1] + SETTLING_S;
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
      squares[phase] += misfit.worth[bin] * misfit.errorK(seriesC, bin) ** 2;
      worth[phase] += misfit.worth[bin];
    });
    const restingC = misfit.channel.meanC.filter((_, bin) => misfit.phases[bin] === 'rest');
    travelK = Math.max(travelK, Math.max(...restingC) - Math.min(...restingC));
  }
  const errorK = (phase: Phase): number => Math.sqrt(squares[phase] / worth[phase] + floorK[phase] ** 2);
  return { heating: errorK('heating'), rest: Math.hypot(errorK('rest'), ERROR_PER_REST_TRAVEL * travelK) };
}
