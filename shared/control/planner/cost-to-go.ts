import { clamp } from '../../numerics/basics.ts';
import { afterDraw, afterHeating, type Charge, type Heating, type HeatStore } from './heat-store.ts';

export interface Choice extends Heating {
  /** For each source. */
  powerW: number[];
  /** One bit for each source that runs. */
  running: number;
}

/** What one step may draw, as shares of a full store. With the chance that is left, it draws nothing. */
export interface DrawOdds {
  sizes: number[];
  chances: number[];
}

/** Money is counted in kWh times the price. */
export interface PlanningProblem {
  store: HeatStore;
  /** The first is "off". */
  choices: Choice[];
  pricePerKWh: number[];
  draws: DrawOdds[];
  coldCostPerKWh: number[];
  /** So much must be hot at the start of this step, or it counts as having run cold. */
  wanted: { step: number; hot: number } | null;
  closureCost: number;
  /** What heat that is left at the end is worth. */
  leftoverPerKWh: number;
}

const HOT_NODES = 21;
const TEPID_NODES = 5;
const NODES = HOT_NODES * TEPID_NODES;

function chargeAt({ usableShare }: HeatStore, node: number): Charge {
  const hot = (node % HOT_NODES) / (HOT_NODES - 1);
  // Just short of usable, or the last row would turn hot by itself.
  const tepidShare = (0.999 * usableShare * Math.floor(node / HOT_NODES)) / (TEPID_NODES - 1);
  return { hot, tepid: tepidShare * (1 - hot) };
}

/** The grid's cell that holds a charge, and how far across that cell it lies. */
function locate({ usableShare }: HeatStore, { hot, tepid }: Charge): { corner: number; x: number; y: number } {
  const x = clamp(hot, 0, 1) * (HOT_NODES - 1);
  const y = hot < 1 ? clamp(tepid / (1 - hot) / usableShare, 0, 1) * (TEPID_NODES - 1) : 0;
  const column = Math.min(Math.floor(x), HOT_NODES - 2);
  const row = Math.min(Math.floor(y), TEPID_NODES - 2);
  return { corner: row * HOT_NODES + column, x: x - column, y: y - row };
}

function interpolate(values: Float64Array, corner: number, x: number, y: number): number {
  const below = values[corner] + x * (values[corner + 1] - values[corner]);
  const high = corner + HOT_NODES;
  return below + y * (values[high] + x * (values[high + 1] - values[high]) - below);
}

/** Where something takes a charge, and the kWh that are paid for on the way. */
interface Move {
  charge: Charge;
  kWh: number;
}

function heatingMove(store: HeatStore, start: Charge, choice: Choice): Move {
  const charge = afterHeating(store, start, choice);
  return { charge, kWh: (charge.hot + charge.tepid - start.hot - start.tepid) * store.fullKWh };
}

function drawMove(store: HeatStore, start: Charge, drawn: number): Move {
  const charge = afterDraw(store, start, drawn);
  return { charge, kWh: charge.short * store.fullKWh };
}

/** One kind of move from every node. It is the same in every step, so it is worked out once. */
class GridMove {
  private readonly corner = new Int32Array(NODES);
  private readonly x = new Float64Array(NODES);
  private readonly y = new Float64Array(NODES);
  private readonly kWh = new Float64Array(NODES);

  constructor(store: HeatStore, move: (start: Charge) => Move) {
    for (let node = 0; node < NODES; node++) {
      const { charge, kWh } = move(chargeAt(store, node));
      const { corner, x, y } = locate(store, charge);
      this.corner[node] = corner;
      this.x[node] = x;
      this.y[node] = y;
      this.kWh[node] = kWh;
    }
  }

  /** Adds to `totals` the cost of the move and the value at its end, times its chance. */
  addTo(totals: Float64Array, values: Float64Array, chance: number, costPerKWh: number): void {
    const { corner, x, y, kWh } = this;
    for (let node = 0; node < NODES; node++) {
      totals[node] += chance * (interpolate(values, corner[node], x[node], y[node]) + costPerKWh * kWh[node]);
    }
  }
}

/** How many relays close on going from one set of running sources to another. */
function closures(before: number, after: number): number {
  let count = 0;
  for (let closing = after & ~before; closing > 0; closing >>= 1) count += closing & 1;
  return count;
}

/**
 * The least expected cost of electricity, cold water and relay wear from each step and charge to the end, by
 * stochastic dynamic programming. In each step the sources heat, and then a draw may come.
 */
export class CostToGo {
  /** By step and by the sources that ran in it: the cost from after its heating. */
  private readonly afterHeat: Map<number, Float64Array>[] = [];

  constructor(readonly problem: PlanningProblem) {
    const { store, choices, pricePerKWh, draws, coldCostPerKWh, closureCost, leftoverPerKWh, wanted } = problem;
    const grid = Array.from({ length: NODES }, (_, node) => chargeAt(store, node));
    const heatings = choices.map((choice) => new GridMove(store, (start) => heatingMove(store, start, choice)));
    const movesBySize = new Map<number, GridMove>();
    const movesOf = (size: number): GridMove => {
      const moves = movesBySize.get(size) ?? new GridMove(store, (start) => drawMove(store, start, size));
      movesBySize.set(size, moves);
      return moves;
    };
    const runningSets = [...new Set(choices.map(({ running }) => running))];
    const ahead = runningSets.map(() =>
      Float64Array.from(grid, ({ hot, tepid }) => -(hot + tepid) * store.fullKWh * leftoverPerKWh),
    );
    const memory = new Float64Array(pricePerKWh.length * runningSets.length * NODES);
    const chosen = new Float64Array(NODES);
    for (let step = pricePerKWh.length - 1; step >= 0; step--) {
      const { sizes, chances } = draws[step];
      if (wanted?.step === step + 1) {
        for (const [node, { hot }] of grid.entries()) {
          const cost = Math.max(0, wanted.hot - hot) * store.fullKWh * coldCostPerKWh[step];
          for (const values of ahead) values[node] += cost;
        }
      }
      const afterHeat = new Map<number, Float64Array>();
      for (const [set, running] of runningSets.entries()) {
        const from = (step * runningSets.length + set) * NODES;
        const values = memory.subarray(from, from + NODES);
        let noDraw = 1;
        for (let size = 0; size < sizes.length; size++) {
          movesOf(sizes[size]).addTo(values, ahead[set], chances[size], coldCostPerKWh[step]);
          noDraw -= chances[size];
        }
        movesOf(0).addTo(values, ahead[set], noDraw, 0);
        afterHeat.set(running, values);
        ahead[set].fill(Infinity);
      }
      this.afterHeat[step] = afterHeat;
      for (const [at, { running }] of choices.entries()) {
        heatings[at].addTo(chosen.fill(0), this.valuesAfter(step, running), 1, pricePerKWh[step]);
        for (const [set, before] of runningSets.entries()) {
          const wear = closureCost * closures(before, running);
          const best = ahead[set];
          for (let node = 0; node < NODES; node++)
            if (chosen[node] + wear < best[node]) best[node] = chosen[node] + wear;
        }
      }
    }
  }

  /** Of equally good choices, the first. `stopped` has a bit for each source that cannot run just now. */
  best(step: number, charge: Charge, runningBefore: number, stopped = 0): Choice {
    const { store, choices, pricePerKWh, closureCost } = this.problem;
    const costs = choices.map((choice) => {
      if (choice.running & stopped) return Infinity;
      const move = heatingMove(store, charge, choice);
      const { corner, x, y } = locate(store, move.charge);
      const ahead = interpolate(this.valuesAfter(step, choice.running), corner, x, y);
      return closureCost * closures(runningBefore, choice.running) + pricePerKWh[step] * move.kWh + ahead;
    });
    return choices[Math.max(0, costs.indexOf(Math.min(...costs)))];
  }

  private valuesAfter(step: number, running: number): Float64Array {
    return this.afterHeat[step].get(running) as Float64Array;
  }
}
