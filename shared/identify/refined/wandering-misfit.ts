import { clamp, mean } from '../../numerics/basics.ts';
import { HOUR_S } from '../../time.ts';
import { errorAtK } from './misfit.ts';
import type { ProbeTrace } from './pieces.ts';
import { isHeating, type TimeGrid } from './time-grid.ts';

/**
 * Before any fit, fronts pass the probes at the wrong times, and only the levels can lead the search to them. They are
 * trusted to within this share of the probe's own spread.
 */
const FIRST_ERROR = { leastK: 0.3, ofSpread: 0.2 };
const FIRST_ERROR_MEMORY_S = 900;
/** An error that a draw or a heating leaves behind is flushed out in about this time. */
const ERROR_LIFE_S = 8 * HOUR_S;
const REST_DRIFT_K_PER_ROOT_HOUR = 0.03;
const HEATING_DRIFT_K_PER_ROOT_HOUR = 0.3;
/** A probe in a thermocline is moved by draws too small to see: by this share of the tank in an hour. */
const FRONT_DRIFT_PER_ROOT_HOUR = 0.002;
/** The model may miss, for good, this share of what a reading has changed by once things have settled. */
const LASTING_SHARE = 0.1;
const SETTLING_S = 600;
/** It may miss, for the moment, this share of a step's change, and of how far the reading then is from settled. */
const PASSING_SHARE = 0.25;
/** A probe that the model follows better than expected gains weight, down to this mean square of its surprises. */
const LEAST_SURPRISE = 0.1;
/** What the model misses on one day it misses on the next, so surprises count for less than independent ones would. */
const WORTH = 0.25;
const LEAST_NOISE_K = 0.02;
/** The degrees of freedom of the surprises, whose tails are heavy. */
const TAIL = 4;

/**
 * One probe's misfit over days of use. There a free-running model's error wanders: it jumps in draws and heating, and
 * stays as it is at rest. So each error is judged against what the errors before it lead one to expect, by a scalar
 * Kalman filter, and a slow cooling tells the loss even while the level is half a kelvin off.
 */
export class WanderingMisfit {
  /** The first bin at or after each edge of the grid. */
  readonly binAt: Int32Array;
  private readonly kept: Float64Array;
  private readonly gain: Float64Array;
  private readonly weight: Float64Array;

  constructor(
    readonly channel: ProbeTrace,
    private readonly grid: TimeGrid,
    private readonly noiseK: number,
  ) {
    const { step, meanC } = channel;
    this.binAt = new Int32Array(grid.edgesS.length);
    for (let edge = 0, bin = 0; edge < this.binAt.length; edge++) {
      while (step[bin] < edge) bin++;
      this.binAt[edge] = bin;
    }
    const averageC = mean(meanC);
    const spreadK = Math.sqrt(mean(meanC.map((valueC) => (valueC - averageC) ** 2)));
    const firstErrorK = Math.max(FIRST_ERROR.leastK, FIRST_ERROR.ofSpread * spreadK);
    this.kept = new Float64Array(meanC.length);
    this.gain = new Float64Array(meanC.length);
    this.weight = Float64Array.from(
      meanC,
      (_, bin) => Math.sqrt(Math.min(1, this.lastsS(bin) / FIRST_ERROR_MEMORY_S + 0.1)) / firstErrorK,
    );
  }

  /** Writes the surprise of each step's reading at `residuals[step * stride + offset]`. */
  writeResiduals(seriesC: Float64Array, residuals: Float64Array, stride: number, offset: number): void {
    const { channel, kept, gain, weight } = this;
    for (let bin = 0, expectedK = 0; bin < weight.length; bin++) {
      expectedK *= kept[bin];
      const surpriseK = errorAtK(channel, seriesC, bin) - expectedK;
      residuals[channel.step[bin] * stride + offset] = weight[bin] * surpriseK;
      expectedK += gain[bin] * surpriseK;
    }
  }

  /** The same for a change of the prediction that starts at edge `from`, as far as edge `to`. */
  writeChange(
    changeK: Float64Array,
    from: number,
    to: number,
    out: Float64Array,
    stride: number,
    offset: number,
  ): void {
    const { kept, gain, weight } = this;
    const { step, share } = this.channel;
    for (let bin = this.binAt[from], expectedK = 0; bin < this.binAt[to]; bin++) {
      const at = step[bin];
      expectedK *= kept[bin];
      const surpriseK = changeK[at] + share[bin] * (changeK[at + 1] - changeK[at]) - expectedK;
      out[(at - from) * stride + offset] = weight[bin] * surpriseK;
      expectedK += gain[bin] * surpriseK;
    }
  }

  /** `slopeK` is the water's rise with height at the probe, for each edge, in kelvins over the whole tank. */
  reweigh(seriesC: Float64Array, slopeK: Float64Array): void {
    const { channel, grid, kept, gain, weight } = this;
    const { step, meanC } = channel;
    const { edgesS } = grid;
    let surprises = 0;
    for (let bin = 0, before = 0, after = 0, expectedK = 0, doubtK2 = 1; bin < weight.length; bin++) {
      const at = step[bin];
      const lastsS = this.lastsS(bin);
      while (edgesS[step[before] + 1] < edgesS[at] - SETTLING_S) before++;
      while (after < weight.length - 1 && edgesS[step[after]] < edgesS[at + 1] + SETTLING_S) after++;
      const readK = Math.abs((meanC[bin + 1] ?? meanC[bin]) - (meanC[bin - 1] ?? meanC[bin])) / 2;
      const overshootK = Math.max(0, meanC[bin] - Math.max(meanC[before], meanC[after]));
      const changeK = Math.max(readK, Math.abs(seriesC[at + 1] - seriesC[at]), 2 * overshootK);
      const aroundS = edgesS[step[after] + 1] - edgesS[step[before]];
      const lastingK2 = (LASTING_SHARE * (meanC[after] - meanC[before])) ** 2 * Math.min(1, lastsS / aroundS);
      const driftK = Math.hypot(
        isHeating(grid, at) ? HEATING_DRIFT_K_PER_ROOT_HOUR : REST_DRIFT_K_PER_ROOT_HOUR,
        FRONT_DRIFT_PER_ROOT_HOUR * slopeK[at],
      );
      const noiseK = Math.max(LEAST_NOISE_K, this.noiseK * Math.sqrt(clamp(60 / lastsS, 0.25, 1)));
      const passingK2 = noiseK ** 2 + (PASSING_SHARE * changeK) ** 2;
      kept[bin] = Math.exp(-lastsS / ERROR_LIFE_S);
      expectedK *= kept[bin];
      const fadedK2 = ((1 - kept[bin]) * expectedK) ** 2;
      doubtK2 = kept[bin] ** 2 * doubtK2 + (driftK ** 2 * lastsS) / HOUR_S + lastingK2 + fadedK2;
      const surpriseK = errorAtK(channel, seriesC, bin) - expectedK;
      // A surprise far beyond expectation is a jump of the error, such as an unseen draw leaves.
      doubtK2 += Math.max(0, surpriseK ** 2 - doubtK2 - passingK2) / (TAIL + 1);
      weight[bin] = 1 / Math.sqrt(doubtK2 + passingK2);
      gain[bin] = doubtK2 / (doubtK2 + passingK2);
      expectedK += gain[bin] * surpriseK;
      doubtK2 *= 1 - gain[bin];
      surprises += (weight[bin] * surpriseK) ** 2;
    }
    const trust = WORTH / Math.sqrt(Math.max(LEAST_SURPRISE, surprises / weight.length));
    for (let bin = 0; bin < weight.length; bin++) weight[bin] *= trust;
  }

  private lastsS(bin: number): number {
    const { step } = this.channel;
    return this.grid.edgesS[step[bin] + 1] - this.grid.edgesS[bin === 0 ? step[0] : step[bin - 1] + 1];
  }
}
