import type { OneNodeParameters, ThreeNodeParameters } from './parameters.ts';
import { litresPerMinuteToM3S } from './units.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from './water.ts';

/** What acts on a tank, held over one step. */
export interface TankInputs {
  powerLowerW: number;
  powerUpperW: number;
  ambientC: number;
  inletC: number;
  flowLMin: number;
}

/** Bottom to top: lower, middle, upper. */
export type NodeTriple = [number, number, number];

/** The paper's one-node equation, in K/s. Both elements heat the one node. */
function oneNodeRate({ V, U }: OneNodeParameters, tankC: number, inputs: TankInputs): number {
  const drawWPerK = litresPerMinuteToM3S(inputs.flowLMin) * WATER_HEAT_CAPACITY_J_M3_K;
  const gainW =
    inputs.powerLowerW + inputs.powerUpperW + U * (inputs.ambientC - tankC) + drawWPerK * (inputs.inletC - tankC);
  return gainW / (V * WATER_HEAT_CAPACITY_J_M3_K);
}

/** The paper's three-node equations, in K/s. They have no buoyant mixing. */
function threeNodeRates(model: ThreeNodeParameters, nodesC: ArrayLike<number>, inputs: TankInputs): NodeTriple {
  const lowerC = nodesC[0];
  const middleC = nodesC[1];
  const upperC = nodesC[2];
  const { ambientC } = inputs;
  const drawWPerK = litresPerMinuteToM3S(inputs.flowLMin) * WATER_HEAT_CAPACITY_J_M3_K;
  const middleToLowerW = model.K_ml * (middleC - lowerC);
  const upperToMiddleW = model.K_um * (upperC - middleC);
  const lowerW = model.U_l * (ambientC - lowerC) + drawWPerK * (inputs.inletC - lowerC) + middleToLowerW;
  const middleW =
    model.U_m * (ambientC - middleC) +
    drawWPerK * (lowerC - middleC) -
    middleToLowerW +
    upperToMiddleW +
    inputs.powerLowerW;
  const upperW = model.U_u * (ambientC - upperC) + drawWPerK * (middleC - upperC) - upperToMiddleW + inputs.powerUpperW;
  return [
    lowerW / (model.V_l * WATER_HEAT_CAPACITY_J_M3_K),
    middleW / (model.V_m * WATER_HEAT_CAPACITY_J_M3_K),
    upperW / (model.V_u * WATER_HEAT_CAPACITY_J_M3_K),
  ];
}

/** One forward-Euler step, the paper's integrator. */
export function stepOneNode(model: OneNodeParameters, tankC: number, inputs: TankInputs, stepS: number): number {
  return tankC + stepS * oneNodeRate(model, tankC, inputs);
}

/** One forward-Euler step, the paper's integrator. */
export function stepThreeNode(
  model: ThreeNodeParameters,
  nodesC: ArrayLike<number>,
  inputs: TankInputs,
  stepS: number,
): NodeTriple {
  const rates = threeNodeRates(model, nodesC, inputs);
  return [nodesC[0] + stepS * rates[0], nodesC[1] + stepS * rates[1], nodesC[2] + stepS * rates[2]];
}
