import { describe, expect, it } from 'vitest';
import { covarianceAt, minimise } from '../../../shared/numerics/least-squares.ts';

const RULE = { maxIterations: 200, tolerance: 1e-12 };

const problemOf = (residualsAt, size, lower, upper) => ({
  blocks: [{ size, unknowns: [...lower.keys()], evaluate: (point, out) => out.set(residualsAt(point)) }],
  lower,
  upper,
  scale: lower.map(() => 1),
});

const valley = ([x, y]) => [10 * (y - x * x), 1 - x];

describe('minimise', () => {
  it("follows Rosenbrock's valley to its minimum", () => {
    const { point } = minimise(problemOf(valley, 2, [-5, -5], [5, 5]), [-1.2, 1], RULE);
    expect(point[0]).toBeCloseTo(1, 5);
    expect(point[1]).toBeCloseTo(1, 5);
  });

  it('slides along a bound, and never evaluates beyond it', () => {
    let furthest = -Infinity;
    const watched = (point) => {
      furthest = Math.max(furthest, point[0]);
      return valley(point);
    };
    const { point } = minimise(problemOf(watched, 2, [-5, -5], [0.5, 5]), [3, 4], RULE);
    expect(furthest).toBe(0.5);
    expect(point[0]).toBe(0.5);
    expect(point[1]).toBeCloseTo(0.25, 6);
  });

  it('leaves a fixed unknown alone', () => {
    const { point } = minimise(problemOf(valley, 2, [2, -5], [2, 5]), [0, 0], RULE);
    expect(point[0]).toBe(2);
    expect(point[1]).toBeCloseTo(4, 6);
  });

  it('backs away from a step into NaN', () => {
    const { point } = minimise(
      problemOf(([x]) => [100 * Math.log(x / 0.01)], 1, [-9], [9]),
      [5],
      RULE,
    );
    expect(point[0]).toBeCloseTo(0.01, 6);
  });

  it('says why it stopped', () => {
    const problem = problemOf(valley, 2, [-5, -5], [5, 5]);
    expect(minimise(problem, [-1.2, 1], { ...RULE, maxIterations: 2 }).stopReason).toBe('iteration-limit');
    expect(minimise(problem, [1, 1], RULE).stopReason).toBe('no-descent');
    expect(
      minimise(
        problemOf(() => [Number.NaN], 1, [0], [1]),
        [0],
        RULE,
      ).stopReason,
    ).toBe('not-finite');
    const offset = problemOf(([x]) => [x - 1, x + 1], 2, [-9], [9]);
    expect(minimise(offset, [5], { ...RULE, tolerance: 1e-3 }).stopReason).toBe('converged');
  });
});

describe('covarianceAt', () => {
  const line = ([intercept, slope]) => [0, 1, 2].map((x) => intercept + slope * x);

  it("gives a straight line's textbook covariance, whatever the scales", () => {
    const problem = { ...problemOf(line, 3, [-9, -9], [9, 9]), scale: [10, 0.1] };
    const covariance = covarianceAt(problem, Float64Array.of(0, 0)).flat();
    expect(covariance).toEqual([5 / 6, -0.5, -0.5, 0.5].map((value) => expect.closeTo(value, 5)));
  });

  it('gives a fixed unknown no variance, and an unseen one a huge variance', () => {
    const covariance = covarianceAt(problemOf(line, 3, [0, -9, -9], [0, 9, 9]), new Float64Array(3));
    expect(covariance[0][0]).toBe(0);
    expect(covariance[1][1]).toBeCloseTo(0.2, 5);
    expect(covariance[2][2]).toBeGreaterThan(1e6);
  });
});
