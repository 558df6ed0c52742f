import { type NodeTriple, stepOneNode, stepThreeNode, type TankInputs } from '../../tank/node-models.ts';
import type { OneNodeParameters, ThreeNodeParameters } from '../../tank/parameters.ts';
import { B_AT, BLOCK, C_AT, DYNAMICS_SIZE } from '../solver/stage-problem.ts';

export type ControlModel = OneNodeParameters | ThreeNodeParameters;

export const isThreeNode = (model: ControlModel): model is ThreeNodeParameters => 'V_u' in model;

export interface Discretisation {
  model: ControlModel;
  stepS: number;
  /** Euler steps in each step. `auto` is the paper's two, and more where the flow needs them. */
  substeps: number | 'auto';
  /** Lower element, then upper. The one-node model has only the first. */
  maxPowerW: number[];
  ambientC: number;
  inletC: number;
}

const PAPER_SUBSTEP_S = 300;
const MOST_SUBSTEPS = 1000;
/** Euler overshoots once a substep exchanges all of a node's heat, and diverges from twice that. */
const LARGEST_EXCHANGE = 0.5;

const NO_INPUTS: TankInputs = { powerLowerW: 0, powerUpperW: 0, ambientC: 0, inletC: 0, flowLMin: 0 };
const UNIT_STATES: NodeTriple[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The one-node model lives in the top place of the triple, so that the outlet is always there. */
function eulerStep(model: ControlModel, nodesC: NodeTriple, inputs: TankInputs, stepS: number): NodeTriple {
  if (isThreeNode(model)) return stepThreeNode(model, nodesC, inputs, stepS);
  return [0, 0, stepOneNode(model, nodesC[2], inputs, stepS)];
}

/** The share of its heat that the quickest node exchanges in `stepS`. */
export function exchangeShare(model: ControlModel, flowLMin: number, stepS: number): number {
  const inputs = { ...NO_INPUTS, flowLMin };
  let share = 0;
  for (let node = isThreeNode(model) ? 0 : 2; node < BLOCK; node++) {
    share = Math.max(share, 1 - eulerStep(model, UNIT_STATES[node], inputs, stepS)[node]);
  }
  return share;
}

function substepsAt({ model, stepS, substeps }: Discretisation, flowLMin: number): number {
  if (substeps !== 'auto') return substeps;
  const needed = Math.max(stepS / PAPER_SUBSTEP_S, exchangeShare(model, flowLMin, stepS) / LARGEST_EXCHANGE);
  return Math.min(MOST_SUBSTEPS, Math.ceil(needed));
}

/** One step as an affine map of the state and the duties. The model is linear, so six runs of it give the map. */
function stepMap(setup: Discretisation, flowLMin: number, map: Float64Array): Float64Array {
  const { model, stepS, maxPowerW, ambientC, inletC } = setup;
  const substeps = substepsAt(setup, flowLMin);
  const store = (start: NodeTriple, inputs: TankInputs, at: number, stride: number): void => {
    let nodesC = start;
    for (let substep = 0; substep < substeps; substep++) nodesC = eulerStep(model, nodesC, inputs, stepS / substeps);
    for (let node = 0; node < BLOCK; node++) map[at + node * stride] = nodesC[node];
  };
  const flowing = { ...NO_INPUTS, flowLMin };
  for (let node = 0; node < BLOCK; node++) store(UNIT_STATES[node], flowing, node, 3);
  store([0, 0, 0], { ...flowing, powerLowerW: maxPowerW[0] }, B_AT, 2);
  store([0, 0, 0], { ...flowing, powerUpperW: maxPowerW[1] ?? 0 }, B_AT + 1, 2);
  store([0, 0, 0], { ...flowing, ambientC, inletC }, C_AT, 1);
  return map;
}

export function stepMaps(setup: Discretisation, flowsLMin: number[]): Float64Array[] {
  const flows = [...new Set(flowsLMin)];
  const memory = new Float64Array(flows.length * DYNAMICS_SIZE);
  const maps = flows.map((flowLMin, index) =>
    stepMap(setup, flowLMin, memory.subarray(index * DYNAMICS_SIZE, (index + 1) * DYNAMICS_SIZE)),
  );
  return flowsLMin.map((flowLMin) => maps[flows.indexOf(flowLMin)]);
}
