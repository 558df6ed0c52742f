import { clamp } from '../../numerics/basics.ts';
import type { BoundedProblem, ResidualBlock } from '../../numerics/least-squares.ts';
import type { Interval } from '../result.ts';

/** Gathers a fit's unknowns, each with its bounds and prior. An unknown is known by its index. */
export class Unknowns {
  readonly start: number[] = [];
  private readonly lower: number[] = [];
  private readonly upper: number[] = [];
  private readonly scale: number[] = [];
  private readonly priors: ResidualBlock[] = [];

  /** An unknown with a normal prior. */
  add(expected: number, spread: number, range: Interval): number {
    const index = this.addWithoutPrior(expected, spread, range);
    this.addPrior([index], (point) => (point[index] - expected) / spread);
    return index;
  }

  addWithoutPrior(start: number, scale: number, [low, high]: Interval): number {
    this.lower.push(low);
    this.upper.push(high);
    this.scale.push(scale);
    return this.start.push(clamp(start, low, high)) - 1;
  }

  /** `deviations` counts standard deviations from what is expected. */
  addPrior(unknowns: number[], deviations: (point: Float64Array) => number): void {
    this.priors.push({
      size: 1,
      unknowns,
      evaluate: (point, residuals) => {
        residuals[0] = deviations(point);
      },
    });
  }

  problemWith(dataBlocks: ResidualBlock[]): BoundedProblem {
    return { blocks: [...dataBlocks, ...this.priors], lower: this.lower, upper: this.upper, scale: this.scale };
  }
}
