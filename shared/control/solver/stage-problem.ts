/**
 * A quadratic program over stages, with up to three states and two controls; smaller systems leave the rest zero.
 * The unknowns lie in blocks of three: a stage's controls (and one unused place), then the state that it ends in.
 */
export const BLOCK = 3;
export const STAGE = 2 * BLOCK;

export const controlsAt = (stage: number): number => stage * STAGE;
export const stateAfter = (stage: number): number => stage * STAGE + BLOCK;

/** `next = A state + B controls + c`: A (3 by 3) and B (3 by 2) by rows, then c. */
export const DYNAMICS_SIZE = 18;
export const B_AT = 9;
export const C_AT = 15;

/** Inequalities `coefficients · block <= bound`, each on one block. */
export class Rows {
  count = 0;
  readonly blockAt: Int32Array;
  readonly coefficients: Float64Array;
  readonly bound: Float64Array;
  /** A soft row costs `weight × excess²`, so its excess is its multiplier times `1 / (2 weight)`. Zero is hard. */
  readonly give: Float64Array;

  constructor(capacity: number) {
    this.blockAt = new Int32Array(capacity);
    this.coefficients = new Float64Array(capacity * BLOCK);
    this.bound = new Float64Array(capacity);
    this.give = new Float64Array(capacity);
  }

  add(blockAt: number, first: number, second: number, third: number, bound: number, weight = Infinity): void {
    if (weight === 0) return;
    const row = this.count++;
    this.blockAt[row] = blockAt;
    this.coefficients[row * BLOCK] = first;
    this.coefficients[row * BLOCK + 1] = second;
    this.coefficients[row * BLOCK + 2] = third;
    this.bound[row] = bound;
    this.give[row] = 0.5 / weight;
  }

  /** The left side of a row. */
  apply(row: number, unknowns: Float64Array): number {
    const { coefficients } = this;
    const at = this.blockAt[row];
    const from = row * BLOCK;
    return (
      coefficients[from] * unknowns[at] +
      coefficients[from + 1] * unknowns[at + 1] +
      coefficients[from + 2] * unknowns[at + 2]
    );
  }

  /** Adds `factor` times a row's coefficients to `target`. */
  spread(row: number, factor: number, target: Float64Array): void {
    const { coefficients } = this;
    const at = this.blockAt[row];
    const from = row * BLOCK;
    target[at] += factor * coefficients[from];
    target[at + 1] += factor * coefficients[from + 1];
    target[at + 2] += factor * coefficients[from + 2];
  }
}

export interface StageProblem {
  stages: number;
  start: ArrayLike<number>;
  /** One for each stage; stages may share one. */
  dynamics: Float64Array[];
  /** The linear cost of each unknown. */
  cost: Float64Array;
  rows: Rows;
}

/** Fills in the states that follow from the controls in `unknowns`. */
export function rollOut(
  { stages, start, dynamics }: Pick<StageProblem, 'stages' | 'start' | 'dynamics'>,
  unknowns: Float64Array,
): void {
  let x0 = start[0];
  let x1 = start[1];
  let x2 = start[2];
  for (let stage = 0; stage < stages; stage++) {
    const map = dynamics[stage];
    const at = controlsAt(stage);
    for (let node = 0; node < BLOCK; node++) {
      const fromState = map[3 * node] * x0 + map[3 * node + 1] * x1 + map[3 * node + 2] * x2;
      const fromControls = map[B_AT + 2 * node] * unknowns[at] + map[B_AT + 2 * node + 1] * unknowns[at + 1];
      unknowns[at + BLOCK + node] = fromState + fromControls + map[C_AT + node];
    }
    x0 = unknowns[at + BLOCK];
    x1 = unknowns[at + BLOCK + 1];
    x2 = unknowns[at + BLOCK + 2];
  }
}

/** The linear cost plus the soft rows' penalties. */
export function objectiveOf({ cost, rows }: StageProblem, unknowns: Float64Array): number {
  let total = 0;
  for (let index = 0; index < cost.length; index++) total += cost[index] * unknowns[index];
  for (let row = 0; row < rows.count; row++) {
    const excess = rows.apply(row, unknowns) - rows.bound[row];
    if (excess > 0 && rows.give[row] > 0) total += (excess * excess) / (2 * rows.give[row]);
  }
  return total;
}
