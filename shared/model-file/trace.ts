import { type NodeTriple, stepOneNode, stepThreeNode, type TankInputs } from '../tank/node-models.ts';
import type { OneNodeParameters, ThreeNodeParameters } from '../tank/parameters.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../tank/water.ts';
import type { ModelFile, ModelKey, ModelTrace } from './schema.ts';

/** The forward-Euler step of the paper's controller. */
export const CONTROL_STEP_S = 300;

const STEPS_PER_PHASE = 3;
const START_C: NodeTriple = [20, 35, 45];

type Models = Pick<ModelFile, ModelKey>;
type Run = Pick<ModelTrace, 'stepS' | 'inputs'>;

function runOneNode(parameters: OneNodeParameters, startC: number, { inputs, stepS }: Run): number[] {
  const statesC = [startC];
  for (const [step, held] of inputs.entries()) statesC.push(stepOneNode(parameters, statesC[step], held, stepS));
  return statesC;
}

function runThreeNode(parameters: ThreeNodeParameters, startC: NodeTriple, { inputs, stepS }: Run): NodeTriple[] {
  const statesC = [startC];
  for (const [step, held] of inputs.entries()) statesC.push(stepThreeNode(parameters, statesC[step], held, stepS));
  return statesC;
}

/** An hour of upper element, lower element, draw and rest, sized to the tank. Every parameter leaves its mark. */
export function createTrace({ oneNode, threeNode }: Models, volumeM3: number): ModelTrace {
  const powerW = Math.ceil((volumeM3 * WATER_HEAT_CAPACITY_J_M3_K) / CONTROL_STEP_S);
  const resting: TankInputs = { powerLowerW: 0, powerUpperW: 0, ambientC: 18, inletC: 12, flowLMin: 0 };
  const phases = [{ powerUpperW: powerW }, { powerLowerW: powerW }, { flowLMin: Math.ceil(volumeM3 * 500) / 100 }, {}];
  const inputs = phases.flatMap((phase) => Array.from({ length: STEPS_PER_PHASE }, () => ({ ...resting, ...phase })));
  const run = { stepS: CONTROL_STEP_S, inputs };
  const oneNodeC = oneNode && runOneNode(oneNode.parameters, START_C[2], run);
  const threeNodeC = threeNode && runThreeNode(threeNode.parameters, START_C, run);
  return {
    ...run,
    oneNodeC: oneNodeC?.every(Number.isFinite) ? oneNodeC : null,
    threeNodeC: threeNodeC?.flat().every(Number.isFinite) ? threeNodeC : null,
  };
}

/** How far this program's equations end up from the file's trace. Infinite where the trace could prove nothing. */
export function traceErrorK({ oneNode, threeNode, trace }: Models & Pick<ModelFile, 'trace'>, key: ModelKey): number {
  const drivers = ['powerLowerW', 'powerUpperW', 'flowLMin'] as const;
  const exercised = drivers.every((driver) => trace.inputs.some((held) => held[driver] > 0));
  const stated = key === 'oneNode' ? trace.oneNodeC : trace.threeNodeC;
  if (!exercised || stated?.length !== trace.inputs.length + 1) return Number.POSITIVE_INFINITY;
  const computed =
    key === 'oneNode'
      ? oneNode && trace.oneNodeC && runOneNode(oneNode.parameters, trace.oneNodeC[0], trace)
      : threeNode && trace.threeNodeC && runThreeNode(threeNode.parameters, trace.threeNodeC[0], trace).flat();
  if (!computed) return Number.POSITIVE_INFINITY;
  const errorK = Math.max(...stated.flat().map((valueC, index) => Math.abs(valueC - computed[index])));
  return Number.isNaN(errorK) ? Number.POSITIVE_INFINITY : errorK;
}
