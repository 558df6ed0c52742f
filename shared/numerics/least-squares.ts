import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { clamp } from './basics.ts';

/** Residuals that depend on a few unknowns only, so that the others cost nothing to differentiate. */
export interface ResidualBlock {
  size: number;
  unknowns: readonly number[];
  evaluate(point: Float64Array, residuals: Float64Array): void;
  /** Further unknowns, each of which changes only a range of the residuals, and at less cost than an evaluation. */
  local?: {
    unknowns: readonly number[];
    changesFrom(point: Float64Array): (moved: Float64Array, unknown: number) => LocalChange;
  };
}

/** How the residuals from `from` on change when one unknown moves. */
export interface LocalChange {
  from: number;
  change: Float64Array;
}

/** Minimise the sum of squared residuals within a box. An unknown whose bounds are equal is fixed. */
export interface BoundedProblem {
  blocks: readonly ResidualBlock[];
  lower: ArrayLike<number>;
  upper: ArrayLike<number>;
  /** A change in each unknown that is large but plausible. It sets the damping and the difference step. */
  scale: ArrayLike<number>;
}

export type StopReason = 'converged' | 'no-descent' | 'iteration-limit' | 'not-finite';

export interface Solution {
  point: Float64Array;
  cost: number;
  iterations: number;
  stopReason: StopReason;
}

export interface StoppingRule {
  maxIterations: number;
  /** Stop once two steps running lower the cost by less than this share of it. */
  tolerance: number;
  /** For a start that is known to be near the minimum. Otherwise the first steps are damped heavily. */
  firstDamping?: number;
}

/** JᵀJ and Jᵀr, in units of each unknown's scale. */
interface NormalEquations {
  curvature: Float64Array[];
  gradient: Float64Array;
}

/** One column of the Jacobian, times `step`. */
interface Slope extends LocalChange {
  i: number;
  step: number;
}

const DIFFERENCE_STEP = 1e-5;
const DAMPING_TRIES = 12;

export function costAt({ blocks }: BoundedProblem, point: Float64Array): number {
  let cost = 0;
  for (const block of blocks) {
    const residuals = new Float64Array(block.size);
    block.evaluate(point, residuals);
    cost += dot(residuals, residuals);
  }
  return cost;
}

/** Levenberg-Marquardt with an active set. A step that does not lower the cost is never taken. */
export function minimise(problem: BoundedProblem, start: ArrayLike<number>, rule: StoppingRule): Solution {
  let point: Float64Array = Float64Array.from(start, (value, i) => clamp(value, problem.lower[i], problem.upper[i]));
  let cost = costAt(problem, point);
  if (!Number.isFinite(cost)) return { point, cost, iterations: 0, stopReason: 'not-finite' };
  let damping = rule.firstDamping ?? 1 + cost / 10;
  let smallGains = 0;
  for (let iterations = 1; iterations <= rule.maxIterations; iterations++) {
    const equations = linearise(problem, point);
    const before = cost;
    for (let tries = 0; tries < DAMPING_TRIES && cost === before; tries++) {
      const trial = dampedStep(problem, equations, point, damping);
      const trialCost = trial ? costAt(problem, trial) : Number.NaN;
      if (trial && trialCost < cost) [point, cost] = [trial, trialCost];
      damping *= cost < before ? 0.2 : 6;
    }
    if (cost === before) return { point, cost, iterations, stopReason: 'no-descent' };
    smallGains = before - cost < rule.tolerance * before ? smallGains + 1 : 0;
    if (smallGains === 2) return { point, cost, iterations, stopReason: 'converged' };
  }
  return { point, cost, iterations: rule.maxIterations, stopReason: 'iteration-limit' };
}

/**
 * The linearised covariance for residuals of unit variance. An unknown that rests on a bound keeps its doubt, a fixed
 * one has none, and one that no residual depends on gets a very large variance.
 */
export function covarianceAt(problem: BoundedProblem, point: Float64Array): number[][] {
  const { curvature } = linearise(problem, point);
  const { lower, upper, scale } = problem;
  const regular = new Matrix(curvature);
  for (let i = 0; i < point.length; i++) regular.set(i, i, curvature[i][i] * (1 + 1e-10) + 1e-8);
  const inverse = new CholeskyDecomposition(regular).solve(Matrix.eye(point.length)).to2DArray();
  const spread = (i: number): number => (lower[i] < upper[i] ? scale[i] : 0);
  return inverse.map((row, i) => row.map((value, j) => value * spread(i) * spread(j)));
}

function linearise({ blocks, lower, upper, scale }: BoundedProblem, point: Float64Array): NormalEquations {
  const curvature = Array.from(point, () => new Float64Array(point.length));
  const gradient = new Float64Array(point.length);
  const moved = point.slice();
  for (const block of blocks) {
    const residuals = new Float64Array(block.size);
    block.evaluate(point, residuals);
    const wholeChange = (): LocalChange => {
      const change = new Float64Array(block.size);
      block.evaluate(moved, change);
      for (let row = 0; row < change.length; row++) change[row] -= residuals[row];
      return { from: 0, change };
    };
    const slopes = (unknowns: readonly number[], changeOf: (moved: Float64Array, i: number) => LocalChange): Slope[] =>
      unknowns
        .filter((i) => lower[i] < upper[i])
        .map((i) => {
          const step = point[i] + DIFFERENCE_STEP * scale[i] > upper[i] ? -DIFFERENCE_STEP : DIFFERENCE_STEP;
          moved[i] = point[i] + step * scale[i];
          const { from, change } = changeOf(moved, i);
          moved[i] = point[i];
          return { i, from, change, step };
        });
    const local = block.local ? slopes(block.local.unknowns, block.local.changesFrom(point)) : [];
    const columns = [...slopes(block.unknowns, wholeChange), ...local];
    columns.forEach((one, order) => {
      gradient[one.i] += overlap(one, { from: 0, change: residuals }) / one.step;
      for (const other of columns.slice(0, order + 1)) {
        curvature[one.i][other.i] += overlap(one, other) / (one.step * other.step);
        curvature[other.i][one.i] = curvature[one.i][other.i];
      }
    });
  }
  return { curvature, gradient };
}

/** An unknown that would cross a bound is pinned there and the others are solved again; a clamp alone would stall. */
function dampedStep(
  { lower, upper, scale }: BoundedProblem,
  { curvature, gradient }: NormalEquations,
  point: Float64Array,
  damping: number,
): Float64Array | undefined {
  const next = point.slice();
  const pressesOnBound = (i: number): boolean => (gradient[i] > 0 ? point[i] <= lower[i] : point[i] >= upper[i]);
  let free = [...point.keys()].filter((i) => lower[i] < upper[i] && !pressesOnBound(i));
  const pinnedStep = new Float64Array(point.length);
  while (free.length > 0) {
    const system = new CholeskyDecomposition(
      free.map((i) => free.map((j) => curvature[i][j] + (i === j ? damping : 0))),
    );
    if (!system.isPositiveDefinite()) return undefined;
    const step = system.solve(Matrix.columnVector(free.map((i) => -gradient[i] - dot(curvature[i], pinnedStep))));
    const inside = free.filter((i, row) => {
      const wanted = point[i] + step.get(row, 0) * scale[i];
      next[i] = clamp(wanted, lower[i], upper[i]);
      if (next[i] !== wanted) pinnedStep[i] = (next[i] - point[i]) / scale[i];
      return next[i] === wanted;
    });
    if (inside.length === free.length) break;
    free = inside;
  }
  return next;
}

function dot(left: Float64Array, right: Float64Array): number {
  let total = 0;
  for (let index = 0; index < left.length; index++) total += left[index] * right[index];
  return total;
}

function overlap(one: LocalChange, other: LocalChange): number {
  const [{ change: left, from: leftFrom }, { change: right, from: rightFrom }] = [one, other];
  const to = Math.min(leftFrom + left.length, rightFrom + right.length);
  let total = 0;
  for (let row = Math.max(leftFrom, rightFrom); row < to; row++) total += left[row - leftFrom] * right[row - rightFrom];
  return total;
}
