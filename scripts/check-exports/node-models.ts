import { NODE_EQUATIONS } from '../../shared/model-file/equations.ts';
import { exportModel } from '../../shared/model-file/export/export-model.ts';
import { MODEL_NAMES, type ModelFile, type ModelKey } from '../../shared/model-file/schema.ts';
import { type NodeTriple, stepOneNode, stepThreeNode, type TankInputs } from '../../shared/tank/node-models.ts';
import { DAY_S, HOUR_S } from '../../shared/time.ts';
import { type Consumers, compare } from './consumers.ts';

const START_C: NodeTriple = [30, 45, 50];
const DRAWING: TankInputs = { powerLowerW: 1000, powerUpperW: 400, ambientC: 20, inletC: 12, flowLMin: 0.6 };
/** Euler steps this short stand for the exact solution. */
const FINE_STEPS = 3_600_000;

interface Run {
  startC: NodeTriple;
  inputs: TankInputs;
  durationS: number;
}

function ours({ oneNode, threeNode }: ModelFile, key: ModelKey, run: Run, steps: number = FINE_STEPS): number[] {
  const { startC, inputs, durationS } = run;
  let nodesC = startC;
  let tankC = startC[0];
  for (let step = 0; step < steps; step++) {
    if (oneNode && key === 'oneNode') tankC = stepOneNode(oneNode.parameters, tankC, inputs, durationS / steps);
    else if (threeNode) nodesC = stepThreeNode(threeNode.parameters, nodesC, inputs, durationS / steps);
  }
  return key === 'oneNode' ? [tankC] : nodesC;
}

const DRAWING_HOUR: Run = { startC: START_C, inputs: DRAWING, durationS: HOUR_S };

export function checkMatlab(consumers: Consumers, file: ModelFile, key: ModelKey): void {
  const { powerLowerW, powerUpperW, ambientC } = DRAWING;
  const start = `x = [${START_C.slice(0, NODE_EQUATIONS[key].length).join('; ')}]`;
  consumers.write('tank.m', exportModel(file, { format: 'matlab', model: key }).text);

  const held = Object.values(DRAWING).join(' ');
  const stepped = consumers.inOctave(`${start}; for k = 1:12; x = tank_step(x, [${held}], ${HOUR_S / 12}); end`);
  compare(`Octave, ${MODEL_NAMES[key]}, Euler steps with a draw`, stepped, ours(file, key, DRAWING_HOUR, 12));

  const powersW = key === 'oneNode' ? [powerLowerW + powerUpperW] : [powerLowerW, powerUpperW];
  const steady = `s = -A \\ (B * [${powersW.join('; ')}; ${ambientC}])`;
  const exact = consumers.inOctave(`${start}; ${steady}; x = s + expm(A * ${HOUR_S}) * (x - s)`);
  const undrawn = { ...DRAWING_HOUR, inputs: { ...DRAWING, flowLMin: 0 } };
  compare(`Octave, ${MODEL_NAMES[key]}, exact solution of A and B`, exact, ours(file, key, undrawn));
}

export function checkModelica(consumers: Consumers, file: ModelFile, key: ModelKey): void {
  const states = NODE_EQUATIONS[key].map(({ state }) => state);
  const model = `Tank${states.length}`;
  consumers.write('Tank.mo', exportModel(file, { format: 'modelica', model: key }).text);

  const modifiers = [
    ...states.map((state, node) => `${state}_start = ${START_C[node]}`),
    `P_lower = ${DRAWING.powerLowerW}, P_upper = ${DRAWING.powerUpperW}, q = ${DRAWING.flowLMin / 60_000}`,
    `T_a = ${DRAWING.ambientC}, T_i = ${DRAWING.inletC}`,
  ];
  const source = `model Check ${model} tank(${modifiers.join(', ')}); annotation(experiment(StopTime=${HOUR_S})); end Check;`;
  const nested = states.map((state) => `tank.${state}`);
  const driven = consumers.inOpenModelica('Check', nested, source);
  compare(`OpenModelica, ${MODEL_NAMES[key]}, driven with a draw`, driven, ours(file, key, DRAWING_HOUR));

  const { limitC, ambientC, inletC } = file.tank;
  const inputs = { powerLowerW: 0, powerUpperW: 0, ambientC, inletC, flowLMin: 0 };
  const restedC = ours(file, key, { startC: [limitC, limitC, limitC], inputs, durationS: DAY_S });
  compare(`OpenModelica, ${MODEL_NAMES[key]}, a day as exported`, consumers.inOpenModelica(model, states), restedC);
  compare(`FMPy, ${MODEL_NAMES[key]}, a day as exported`, consumers.inFmpy(model, states, DAY_S, HOUR_S), restedC);
}
