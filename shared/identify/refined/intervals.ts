import { covarianceAt } from '../../numerics/least-squares.ts';
import type { LayeredParameters, OneNodeParameters, ThreeNodeParameters } from '../../tank/parameters.ts';
import { typicalLossWPerK } from '../../tank/typical-tank.ts';
import type { BoundableParameter, Interval } from '../result.ts';
import { assumedDoubt, type Doubt, modelDoubt, type Quantity } from './doubt.ts';
import { lossIsAssumed } from './heat-pump-unknowns.ts';
import type { LayeredProblem } from './layered-problem.ts';
import { reduceToOneNode, reduceToThreeNodes } from './reduce.ts';
import type { LossEstimate, RefinedFit } from './refined-fit.ts';
import { LOSS_PRIOR_SPREAD } from './tank-unknowns.ts';

export const Z_95 = 1.96;
/** The prior's share of the information on UA above which the estimate is said to lean on it. */
const LEANING_SHARE = 0.15;
const CORRELATED: BoundableParameter[] = ['V_m', 'V_u', 'UA', 'axialWPerK', 'topCapShare', 'bottomCapShare'];

type Quantities = OneNodeParameters & ThreeNodeParameters & LayeredParameters;
type Measure = (values: Quantities) => number;

/** A 95% interval around a positive value, from doubts about its logarithm that add in quadrature. */
export function intervalAround(value: number, doubts: Doubt[]): Interval {
  const reach = (side: 0 | 1): number =>
    Math.exp(Z_95 * Math.min(3, Math.hypot(...doubts.map((doubt) => doubt[side]))));
  return [value / reach(0), value * reach(1)];
}

/** What is known of each quantity at a fitted point: the fit's own covariance, model error and what was assumed. */
export class Uncertainty {
  readonly values: Quantities;
  private readonly covariance: number[][];
  /** The quantities after a small change in each of the unknowns that they depend on. */
  private readonly nudges: { index: number; step: number; values: Quantities }[];

  constructor(
    private readonly problem: LayeredProblem,
    private readonly point: Float64Array,
  ) {
    const quantitiesAt = (at: Float64Array): Quantities => {
      const tank = problem.tank.tankAt(at);
      return { ...tank, ...reduceToThreeNodes(tank), ...reduceToOneNode(tank) };
    };
    this.values = quantitiesAt(point);
    this.covariance = covarianceAt(problem.bounded, point);
    this.nudges = [...Object.values(problem.tank.indexOf), ...problem.tank.heatPump].map((index) => {
      const size = 1e-6 * problem.bounded.scale[index];
      const step = point[index] + size > problem.bounded.upper[index] ? -size : size;
      return { index, step, values: quantitiesAt(point.with(index, point[index] + step)) };
    });
  }

  /** The standard deviation of a quantity's logarithm, from the covariance alone. */
  statisticalSpread(name: Quantity): number {
    return this.spreadOf((values) => values[name]) / this.values[name];
  }

  /** The standard deviation of any function of the tank's sizes, loss and heat pump. */
  spreadOf(measure: Measure): number {
    return Math.sqrt(Math.max(0, this.covarianceOf(measure, measure)));
  }

  interval(name: Quantity): Interval {
    const { problem } = this;
    const spread = this.statisticalSpread(name);
    const tank = problem.tank.tankAt(this.point);
    const [low, high] = intervalAround(this.values[name], [
      [spread, spread],
      ...modelDoubt(name, tank, problem),
      ...assumedDoubt(name, tank, problem),
    ]);
    const [least, most] = this.limits(name);
    return [Math.min(this.values[name], Math.max(low, least)), Math.max(this.values[name], Math.min(high, most))];
  }

  loss(): LossEstimate {
    const { UA } = this.values;
    const interval = this.interval('UA');
    const priorUA = typicalLossWPerK(this.problem.settings.volumeM3);
    return {
      UA,
      interval,
      halfWidth: (interval[1] - interval[0]) / (2 * UA),
      prior: { UA: priorUA, interval: intervalAround(priorUA, [[LOSS_PRIOR_SPREAD, LOSS_PRIOR_SPREAD]]) },
      leansOnPrior:
        lossIsAssumed(this.problem.data, this.problem.settings.volumeM3) ||
        (this.statisticalSpread('UA') / LOSS_PRIOR_SPREAD) ** 2 > LEANING_SHARE,
    };
  }

  correlations(): RefinedFit['correlations'] {
    const correlation = (one: BoundableParameter, other: BoundableParameter): number => {
      const [first, second] = [one, other].map(
        (name): Measure =>
          (values) =>
            values[name],
      );
      const spreads = this.spreadOf(first) * this.spreadOf(second);
      if (one === other) return 1;
      return spreads > 0 ? this.covarianceOf(first, second) / spreads : 0;
    };
    return { names: CORRELATED, matrix: CORRELATED.map((one) => CORRELATED.map((other) => correlation(one, other))) };
  }

  /** No interval passes the user's bounds, and no zone outgrows the tank. */
  private limits(name: Quantity): Interval {
    const { bounds, volumeM3, volumeFromLabel } = this.problem.settings;
    const bound = name === 'V_m' || name === 'V_u' || name === 'UA' ? bounds?.[name] : undefined;
    return bound ?? [0, name.startsWith('V') ? volumeM3 * (volumeFromLabel ? 1.12 : 1) : Number.POSITIVE_INFINITY];
  }

  private covarianceOf(one: Measure, other: Measure): number {
    let total = 0;
    for (const row of this.nudges) {
      for (const column of this.nudges) {
        const slopes =
          ((one(row.values) - one(this.values)) / row.step) *
          ((other(column.values) - other(this.values)) / column.step);
        total += slopes * this.covariance[row.index][column.index];
      }
    }
    return total;
  }
}
