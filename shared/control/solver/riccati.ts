import { B_AT, BLOCK, STAGE } from './stage-problem.ts';

/** A block's symmetric 3 by 3 curvature is stored as 00, 01, 02, 11, 12, 22, from twice the block's offset. */
export const CURVATURE_PER_UNKNOWN = 2;

/** Each stage keeps the gain K (2 by 3) and the controls' curvature as L D Lᵀ: 1 / D0, L10 and 1 / D1. */
const FACTOR_SIZE = 9;

/** Keeps an unused control's pivot from being zero. */
const SMALLEST_PIVOT = 1e-30;

/**
 * Minimises `½ stepᵀ curvature step + gradientᵀ step` along the dynamics, in time linear in the stages.
 * The 3 by 3 products are written out: loops over so few terms cost several times the arithmetic.
 */
export class Riccati {
  private readonly factors: Float64Array;

  constructor(private readonly dynamics: Float64Array[]) {
    this.factors = new Float64Array(dynamics.length * FACTOR_SIZE);
  }

  factor(curvature: Float64Array): void {
    const { dynamics, factors } = this;
    // The curvature of the cost to go.
    let p00 = 0;
    let p01 = 0;
    let p02 = 0;
    let p11 = 0;
    let p12 = 0;
    let p22 = 0;
    for (let stage = dynamics.length - 1; stage >= 0; stage--) {
      const m = dynamics[stage];
      const r = stage * STAGE * CURVATURE_PER_UNKNOWN;
      const q = r + BLOCK * CURVATURE_PER_UNKNOWN;
      p00 += curvature[q];
      p01 += curvature[q + 1];
      p02 += curvature[q + 2];
      p11 += curvature[q + 3];
      p12 += curvature[q + 4];
      p22 += curvature[q + 5];

      // W = P B, and H = R + Bᵀ W.
      const w00 = p00 * m[B_AT] + p01 * m[B_AT + 2] + p02 * m[B_AT + 4];
      const w10 = p01 * m[B_AT] + p11 * m[B_AT + 2] + p12 * m[B_AT + 4];
      const w20 = p02 * m[B_AT] + p12 * m[B_AT + 2] + p22 * m[B_AT + 4];
      const w01 = p00 * m[B_AT + 1] + p01 * m[B_AT + 3] + p02 * m[B_AT + 5];
      const w11 = p01 * m[B_AT + 1] + p11 * m[B_AT + 3] + p12 * m[B_AT + 5];
      const w21 = p02 * m[B_AT + 1] + p12 * m[B_AT + 3] + p22 * m[B_AT + 5];
      const h00 = curvature[r] + m[B_AT] * w00 + m[B_AT + 2] * w10 + m[B_AT + 4] * w20;
      const h01 = curvature[r + 1] + m[B_AT] * w01 + m[B_AT + 2] * w11 + m[B_AT + 4] * w21;
      const h11 = curvature[r + 3] + m[B_AT + 1] * w01 + m[B_AT + 3] * w11 + m[B_AT + 5] * w21;
      const inverse0 = 1 / Math.max(h00, SMALLEST_PIVOT);
      const l10 = h01 * inverse0;
      const inverse1 = 1 / Math.max(h11 - l10 * h01, h11 * Number.EPSILON, SMALLEST_PIVOT);

      // G = Wᵀ A with its first row eliminated from its second, and K = -H⁻¹ Wᵀ A.
      const g00 = w00 * m[0] + w10 * m[3] + w20 * m[6];
      const g01 = w00 * m[1] + w10 * m[4] + w20 * m[7];
      const g02 = w00 * m[2] + w10 * m[5] + w20 * m[8];
      const g10 = w01 * m[0] + w11 * m[3] + w21 * m[6] - l10 * g00;
      const g11 = w01 * m[1] + w11 * m[4] + w21 * m[7] - l10 * g01;
      const g12 = w01 * m[2] + w11 * m[5] + w21 * m[8] - l10 * g02;
      const f = stage * FACTOR_SIZE;
      factors[f + 3] = -g10 * inverse1;
      factors[f + 4] = -g11 * inverse1;
      factors[f + 5] = -g12 * inverse1;
      factors[f] = -g00 * inverse0 - l10 * factors[f + 3];
      factors[f + 1] = -g01 * inverse0 - l10 * factors[f + 4];
      factors[f + 2] = -g02 * inverse0 - l10 * factors[f + 5];
      factors[f + 6] = inverse0;
      factors[f + 7] = l10;
      factors[f + 8] = inverse1;

      // V = P A, and the next P = Aᵀ V - Gᵀ D⁻¹ G.
      const v00 = p00 * m[0] + p01 * m[3] + p02 * m[6];
      const v10 = p01 * m[0] + p11 * m[3] + p12 * m[6];
      const v20 = p02 * m[0] + p12 * m[3] + p22 * m[6];
      const v01 = p00 * m[1] + p01 * m[4] + p02 * m[7];
      const v11 = p01 * m[1] + p11 * m[4] + p12 * m[7];
      const v21 = p02 * m[1] + p12 * m[4] + p22 * m[7];
      const v02 = p00 * m[2] + p01 * m[5] + p02 * m[8];
      const v12 = p01 * m[2] + p11 * m[5] + p12 * m[8];
      const v22 = p02 * m[2] + p12 * m[5] + p22 * m[8];
      p00 = m[0] * v00 + m[3] * v10 + m[6] * v20 - g00 * g00 * inverse0 - g10 * g10 * inverse1;
      p01 = m[0] * v01 + m[3] * v11 + m[6] * v21 - g00 * g01 * inverse0 - g10 * g11 * inverse1;
      p02 = m[0] * v02 + m[3] * v12 + m[6] * v22 - g00 * g02 * inverse0 - g10 * g12 * inverse1;
      p11 = m[1] * v01 + m[4] * v11 + m[7] * v21 - g01 * g01 * inverse0 - g11 * g11 * inverse1;
      p12 = m[1] * v02 + m[4] * v12 + m[7] * v22 - g01 * g02 * inverse0 - g11 * g12 * inverse1;
      p22 = m[2] * v02 + m[5] * v12 + m[8] * v22 - g02 * g02 * inverse0 - g12 * g12 * inverse1;
    }
  }

  /** Uses the last factorisation. */
  solve(gradient: Float64Array, step: Float64Array): void {
    this.sweepBack(gradient, step);
    this.sweepForward(step);
  }

  /** Leaves in `step` the part of each control's change that does not depend on the state's. */
  private sweepBack(gradient: Float64Array, step: Float64Array): void {
    const { dynamics, factors } = this;
    let p0 = 0;
    let p1 = 0;
    let p2 = 0;
    for (let stage = dynamics.length - 1; stage >= 0; stage--) {
      const m = dynamics[stage];
      const at = stage * STAGE;
      const f = stage * FACTOR_SIZE;
      const s0 = p0 + gradient[at + BLOCK];
      const s1 = p1 + gradient[at + BLOCK + 1];
      const s2 = p2 + gradient[at + BLOCK + 2];
      const h0 = gradient[at] + m[B_AT] * s0 + m[B_AT + 2] * s1 + m[B_AT + 4] * s2;
      const h1 = gradient[at + 1] + m[B_AT + 1] * s0 + m[B_AT + 3] * s1 + m[B_AT + 5] * s2;
      step[at + 1] = -(h1 - factors[f + 7] * h0) * factors[f + 8];
      step[at] = -h0 * factors[f + 6] - factors[f + 7] * step[at + 1];
      p0 = m[0] * s0 + m[3] * s1 + m[6] * s2 + factors[f] * h0 + factors[f + 3] * h1;
      p1 = m[1] * s0 + m[4] * s1 + m[7] * s2 + factors[f + 1] * h0 + factors[f + 4] * h1;
      p2 = m[2] * s0 + m[5] * s1 + m[8] * s2 + factors[f + 2] * h0 + factors[f + 5] * h1;
    }
  }

  private sweepForward(step: Float64Array): void {
    const { dynamics, factors } = this;
    let x0 = 0;
    let x1 = 0;
    let x2 = 0;
    for (let stage = 0; stage < dynamics.length; stage++) {
      const m = dynamics[stage];
      const at = stage * STAGE;
      const f = stage * FACTOR_SIZE;
      const u0 = step[at] + factors[f] * x0 + factors[f + 1] * x1 + factors[f + 2] * x2;
      const u1 = step[at + 1] + factors[f + 3] * x0 + factors[f + 4] * x1 + factors[f + 5] * x2;
      step[at] = u0;
      step[at + 1] = u1;
      step[at + BLOCK] = m[0] * x0 + m[1] * x1 + m[2] * x2 + m[B_AT] * u0 + m[B_AT + 1] * u1;
      step[at + BLOCK + 1] = m[3] * x0 + m[4] * x1 + m[5] * x2 + m[B_AT + 2] * u0 + m[B_AT + 3] * u1;
      step[at + BLOCK + 2] = m[6] * x0 + m[7] * x1 + m[8] * x2 + m[B_AT + 4] * u0 + m[B_AT + 5] * u1;
      x0 = step[at + BLOCK];
      x1 = step[at + BLOCK + 1];
      x2 = step[at + BLOCK + 2];
    }
  }
}
