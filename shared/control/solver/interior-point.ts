import { CURVATURE_PER_UNKNOWN, Riccati } from './riccati.ts';
import { BLOCK, objectiveOf, rollOut, type StageProblem } from './stage-problem.ts';

export interface StageSolution {
  converged: boolean;
  unknowns: Float64Array;
  iterations: number;
}

const MOST_ITERATIONS = 150;
/** The share of the way to the boundary that a step may go. */
const STEP_BACK = 0.995;
/** Multipliers grow without bound where no point meets the hard rows. */
const DIVERGED = 1e14;

/**
 * Mehrotra's predictor-corrector method. Every iterate obeys the dynamics, so there are no equality multipliers, and
 * each Newton step is one Riccati recursion. A row reads `left - bound + slack - give × multiplier = 0`.
 */
class InteriorPoint {
  readonly unknowns: Float64Array;
  private readonly riccati: Riccati;
  private readonly curvature: Float64Array;
  private readonly gradient: Float64Array;
  private readonly step: Float64Array;
  private readonly slack: Float64Array;
  private readonly multiplier: Float64Array;
  private readonly slackStep: Float64Array;
  private readonly multiplierStep: Float64Array;
  private readonly residual: Float64Array;
  private readonly stiffness: Float64Array;
  /** What the step should leave of `slack × multiplier`, over the multiplier. */
  private readonly aim: Float64Array;
  /** Along the last direction, the gap is a parabola with these terms. */
  private gapSlope = 0;
  private gapBend = 0;
  /** The sum of `slack × multiplier`: how far the objective can be from its least. */
  gap = 0;
  /** The share of the starting point's primal and dual infeasibility that is left. */
  infeasibility = 1;

  constructor(
    private readonly problem: StageProblem,
    guess: Float64Array,
    costScale: number,
  ) {
    const { rows } = problem;
    const size = guess.length;
    // One allocation: a dozen small ones cost as much as an iteration.
    const memory = new Float64Array(size * (2 + CURVATURE_PER_UNKNOWN) + rows.count * 7);
    let used = 0;
    const take = (length: number): Float64Array => {
      used += length;
      return memory.subarray(used - length, used);
    };
    this.unknowns = guess;
    this.riccati = new Riccati(problem.dynamics);
    this.curvature = take(size * CURVATURE_PER_UNKNOWN);
    this.gradient = take(size);
    this.step = take(size);
    this.slack = take(rows.count);
    this.multiplier = take(rows.count);
    this.slackStep = take(rows.count);
    this.multiplierStep = take(rows.count);
    this.residual = take(rows.count);
    this.stiffness = take(rows.count);
    this.aim = take(rows.count);
    rollOut(problem, guess);
    for (let row = 0; row < rows.count; row++) {
      const room = rows.bound[row] - rows.apply(row, guess);
      this.slack[row] = Math.max(Math.abs(room), 1);
      this.multiplier[row] = costScale / this.slack[row];
      this.gap += costScale;
    }
  }

  iterate(): void {
    const { rows } = this.problem;
    const { multiplier, slackStep, multiplierStep, aim, stiffness, gradient } = this;
    this.linearise();
    const reach = Math.min(1, this.findDirection());
    const centre = (this.gapAfter(reach) / this.gap) ** 3 * (this.gap / rows.count);
    // A short predictor step says little about the second-order term, and trusting it can make the method cycle.
    const trust = reach < 0.3 ? reach : 1;
    for (let row = 0; row < rows.count; row++) {
      aim[row] = (centre - trust * slackStep[row] * multiplierStep[row]) / multiplier[row];
      rows.spread(row, stiffness[row] * aim[row], gradient);
    }
    this.move(Math.min(1, STEP_BACK * this.findDirection()));
  }

  /** Factorises the Newton system, and sets the gradient for the predictor step. */
  private linearise(): void {
    const { rows, cost } = this.problem;
    const { coefficients, blockAt, bound, give, count } = rows;
    const { curvature, gradient, slack, multiplier, residual, stiffness, unknowns } = this;
    curvature.fill(0);
    this.aim.fill(0);
    gradient.set(cost);
    for (let row = 0; row < count; row++) {
      const at = blockAt[row];
      const a0 = coefficients[row * BLOCK];
      const a1 = coefficients[row * BLOCK + 1];
      const a2 = coefficients[row * BLOCK + 2];
      const excess = give[row] * multiplier[row];
      const weight = multiplier[row] / (slack[row] + excess);
      residual[row] = a0 * unknowns[at] + a1 * unknowns[at + 1] + a2 * unknowns[at + 2] - bound[row] - excess;
      stiffness[row] = weight;
      const pull = multiplier[row] + weight * residual[row];
      gradient[at] += pull * a0;
      gradient[at + 1] += pull * a1;
      gradient[at + 2] += pull * a2;
      const into = at * CURVATURE_PER_UNKNOWN;
      curvature[into] += weight * a0 * a0;
      curvature[into + 1] += weight * a0 * a1;
      curvature[into + 2] += weight * a0 * a2;
      curvature[into + 3] += weight * a1 * a1;
      curvature[into + 4] += weight * a1 * a2;
      curvature[into + 5] += weight * a2 * a2;
    }
    this.riccati.factor(curvature);
  }

  /** Returns the longest step that keeps slacks and multipliers positive. */
  private findDirection(): number {
    const { rows } = this.problem;
    const { give, count } = rows;
    const { step, slack, multiplier, slackStep, multiplierStep, residual, stiffness, aim } = this;
    this.riccati.solve(this.gradient, step);
    let longest = 1 / STEP_BACK;
    let slope = 0;
    let bend = 0;
    for (let row = 0; row < count; row++) {
      const moved = rows.apply(row, step) + residual[row];
      const multiplierChange = stiffness[row] * (moved + aim[row]);
      const slackChange = give[row] * multiplierChange - moved - slack[row];
      multiplierStep[row] = multiplierChange;
      slackStep[row] = slackChange;
      slope += slack[row] * multiplierChange + multiplier[row] * slackChange;
      bend += slackChange * multiplierChange;
      if (slack[row] + longest * slackChange < 0) longest = -slack[row] / slackChange;
      if (multiplier[row] + longest * multiplierChange < 0) longest = -multiplier[row] / multiplierChange;
    }
    this.gapSlope = slope;
    this.gapBend = bend;
    return longest;
  }

  private gapAfter(length: number): number {
    return Math.max(0, this.gap + length * (this.gapSlope + length * this.gapBend));
  }

  private move(length: number): void {
    const { slack, multiplier, slackStep, multiplierStep, unknowns, step } = this;
    let gap = 0;
    for (let row = 0; row < slack.length; row++) {
      slack[row] += length * slackStep[row];
      multiplier[row] += length * multiplierStep[row];
      gap += slack[row] * multiplier[row];
    }
    for (let index = 0; index < unknowns.length; index++) unknowns[index] += length * step[index];
    this.gap = gap;
    this.infeasibility *= 1 - length;
  }
}

/** A typical cost of one stage, so that the method behaves the same in any currency. */
function costScaleOf(problem: StageProblem): number {
  let largest = 0;
  for (let index = 0; index < problem.cost.length; index++) largest = Math.max(largest, Math.abs(problem.cost[index]));
  return largest || 1e-3;
}

/** `guess` holds starting controls, and becomes the answer. `tolerance` bounds the objective's relative error. */
export function solveStages(problem: StageProblem, guess: Float64Array, tolerance: number): StageSolution {
  const costScale = costScaleOf(problem);
  const method = new InteriorPoint(problem, guess, costScale);
  const { unknowns } = method;
  for (let iterations = 1; iterations <= MOST_ITERATIONS; iterations++) {
    method.iterate();
    if (!(method.gap < DIVERGED * costScale * problem.rows.count)) return { converged: false, unknowns, iterations };
    if (method.infeasibility > tolerance) continue;
    const size = Math.max(Math.abs(objectiveOf(problem, unknowns)), 0.01 * costScale);
    if (method.gap <= tolerance * size) return { converged: true, unknowns, iterations };
  }
  return { converged: false, unknowns, iterations: MOST_ITERATIONS };
}
