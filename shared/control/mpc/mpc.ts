import { clamp } from '../../numerics/basics.ts';
import type { NodeTriple } from '../../tank/node-models.ts';
import { JOULES_PER_KWH } from '../../tank/units.ts';
import type { Band } from '../settings.ts';
import { solveStages } from '../solver/interior-point.ts';
import {
  controlsAt,
  objectiveOf,
  Rows,
  rollOut,
  STAGE,
  type StageProblem,
  stateAfter,
} from '../solver/stage-problem.ts';
import { type Discretisation, isThreeNode, stepMaps } from './dynamics.ts';

export const MPC_STEP_S = 600;
export const MPC_STEPS = 108;

/** Asks that `shares · nodes` be at least `leastC`, at a cost of `weight` per K² short. */
export interface Reserve {
  shares: NodeTriple;
  leastC: number;
  weight: number;
}

export interface MpcProblem extends Discretisation {
  /** Bottom to top: one temperature or three. */
  startC: number[];
  flowLMin: number[];
  pricePerKWh: number[];
  band: Band;
  /** The cost of each K² below the band, and the factor on it above. */
  lambda: number;
  beta: number;
  /** The elements' duties may add up to one at most, as stock wiring requires. */
  sharedDuty: boolean;
  /** The cost of each K² of inversion. Infinity makes the ordering hard, as published. */
  orderingWeight: number;
  /** Heating never takes a node past this. */
  capC?: number;
  /** For the state at the end of each step. */
  reserves?: Reserve[];
}

export interface MpcPlan {
  objective: number;
  electricityCost: number;
  /** For each step, each element's mean power. */
  powerW: number[][];
  /** For the start and the end of each step, each node's temperature. */
  nodesC: number[][];
  iterations: number;
}

const MOST_ROWS_PER_STEP = 12;
const STARTING_DUTY = 0.1;
/** Leaves the method some room where a node is already over the cap. */
const CAP_ROOM_K = 0.01;
/** The most by which a plan may break a hard row, in K or as a share of full power. */
const HARD_ROW_TOLERANCE = 1e-5;

function addDutyRows(rows: Rows, { maxPowerW, sharedDuty }: MpcProblem, at: number): void {
  rows.add(at, -1, 0, 0, 0);
  if (maxPowerW.length === 2) rows.add(at, 0, -1, 0, 0);
  if (maxPowerW.length === 2 && sharedDuty) {
    rows.add(at, 1, 1, 0, 1);
    return;
  }
  rows.add(at, 1, 0, 0, 1);
  if (maxPowerW.length === 2) rows.add(at, 0, 1, 0, 1);
}

function addComfortRows(rows: Rows, problem: MpcProblem, step: number): void {
  const { band, lambda, beta, orderingWeight } = problem;
  const at = stateAfter(step);
  // As published, the final state carries no penalty.
  if (step < problem.flowLMin.length - 1) {
    rows.add(at, 0, 0, -1, -band.lowC, lambda);
    rows.add(at, 0, 0, 1, band.highC, lambda * beta);
  }
  if (isThreeNode(problem.model)) {
    rows.add(at, 1, -1, 0, 0, orderingWeight);
    rows.add(at, 0, 1, -1, 0, orderingWeight);
  }
  const reserve = problem.reserves?.[step];
  if (reserve)
    rows.add(at, -reserve.shares[0], -reserve.shares[1], -reserve.shares[2], -reserve.leastC, reserve.weight);
}

/** Where a node would be over the cap even unheated, that is its bound, so switching off is always feasible. */
function addCapRows(program: StageProblem, capC: number, threeNode: boolean): void {
  const unheated = new Float64Array(program.cost.length);
  rollOut(program, unheated);
  for (let step = 0; step < program.stages; step++) {
    const at = stateAfter(step);
    program.rows.add(at, 0, 0, 1, Math.max(capC, unheated[at + 2] + CAP_ROOM_K));
    if (threeNode) program.rows.add(at, 0, 1, 0, Math.max(capC, unheated[at + 1] + CAP_ROOM_K));
  }
}

/** The controls are duties from 0 to 1, which keeps the program well scaled. */
function buildProgram(problem: MpcProblem): StageProblem {
  const { flowLMin, pricePerKWh, maxPowerW, startC, stepS } = problem;
  const stages = flowLMin.length;
  const threeNode = isThreeNode(problem.model);
  const program: StageProblem = {
    stages,
    start: threeNode ? startC : [0, 0, startC[0]],
    dynamics: stepMaps(problem, flowLMin),
    cost: new Float64Array(stages * STAGE),
    rows: new Rows(stages * MOST_ROWS_PER_STEP),
  };
  for (let step = 0; step < stages; step++) {
    for (let element = 0; element < maxPowerW.length; element++) {
      program.cost[controlsAt(step) + element] = (stepS / JOULES_PER_KWH) * pricePerKWh[step] * maxPowerW[element];
    }
    addDutyRows(program.rows, problem, controlsAt(step));
    addComfortRows(program.rows, problem, step);
  }
  if (problem.capC !== undefined) addCapRows(program, problem.capC, threeNode);
  return program;
}

function meetsHardRows({ rows }: StageProblem, unknowns: Float64Array): boolean {
  for (let row = 0; row < rows.count; row++) {
    if (rows.give[row] === 0 && !(rows.apply(row, unknowns) <= rows.bound[row] + HARD_ROW_TOLERANCE)) return false;
  }
  return true;
}

function startPenalty({ startC, band, lambda, beta }: MpcProblem): number {
  const outletC = startC[startC.length - 1];
  return lambda * (Math.max(0, band.lowC - outletC) ** 2 + beta * Math.max(0, outletC - band.highC) ** 2);
}

/** Null where the problem is infeasible or the method does not converge. */
export function solveMpc(problem: MpcProblem, tolerance = 1e-8): MpcPlan | null {
  const { maxPowerW, startC } = problem;
  const program = buildProgram(problem);
  const guess = new Float64Array(program.cost.length);
  for (let step = 0; step < program.stages; step++) {
    for (let element = 0; element < maxPowerW.length; element++) guess[controlsAt(step) + element] = STARTING_DUTY;
  }
  const { converged, unknowns, iterations } = solveStages(program, guess, tolerance);
  if (!converged || !meetsHardRows(program, unknowns)) return null;
  const objective = objectiveOf(program, unknowns) + startPenalty(problem);
  if (!Number.isFinite(objective)) return null;
  const plan: MpcPlan = { objective, electricityCost: 0, powerW: [], nodesC: [[...startC]], iterations };
  for (let step = 0; step < program.stages; step++) {
    const at = controlsAt(step);
    const end = stateAfter(step);
    plan.electricityCost += program.cost[at] * unknowns[at] + program.cost[at + 1] * unknowns[at + 1];
    plan.powerW.push(maxPowerW.map((fullW, element) => fullW * clamp(unknowns[at + element], 0, 1)));
    plan.nodesC.push(startC.length === 1 ? [unknowns[end + 2]] : [unknowns[end], unknowns[end + 1], unknowns[end + 2]]);
  }
  return plan;
}
