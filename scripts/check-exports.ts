// Runs the MATLAB and Modelica exports in Octave and OpenModelica, and compares them with TankFit's own equations.
// Usage: npx tsx scripts/check-exports.ts [MODEL]. `octave-cli` and `omc` must be on the PATH.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readModelFile } from '../main/model-file/read-model-file.ts';
import { messageOf } from '../shared/errors.ts';
import { NODE_EQUATIONS } from '../shared/model-file/equations.ts';
import { exportModel } from '../shared/model-file/export/export-model.ts';
import { MODEL_KEYS, MODEL_NAMES, type ModelFile, type ModelKey } from '../shared/model-file/schema.ts';
import { type NodeTriple, stepOneNode, stepThreeNode, type TankInputs } from '../shared/tank/node-models.ts';

const AWKWARD_NAME = 'Müller\'s "tank" \\ */ %{ \n error(1); end Tank3;';
const START_C: NodeTriple = [30, 45, 50];
const DRAWING: TankInputs = { powerLowerW: 1000, powerUpperW: 400, ambientC: 20, inletC: 12, flowLMin: 0.6 };
const DURATION_S = 3600;
const FINE_STEP_S = 0.001;
const TOLERANCE_K = 1e-5;

interface Case {
  file: ModelFile;
  key: ModelKey;
  startC: number[];
  folder: string;
}

function ours({ file: { oneNode, threeNode }, key }: Case, inputs: TankInputs, stepS: number): number[] {
  let nodesC = START_C;
  let tankC = START_C[0];
  for (let step = 0; step < DURATION_S / stepS; step++) {
    if (oneNode && key === 'oneNode') tankC = stepOneNode(oneNode.parameters, tankC, inputs, stepS);
    else if (threeNode) nodesC = stepThreeNode(threeNode.parameters, nodesC, inputs, stepS);
  }
  return key === 'oneNode' ? [tankC] : nodesC;
}

function run(folder: string, program: string, ...args: string[]): string {
  const { error, status, stdout, stderr } = spawnSync(program, args, { cwd: folder, encoding: 'utf8' });
  if (error) throw new Error(`Cannot run ${program}: ${error.message}. Install it and put it on the PATH.`);
  if (status !== 0) throw new Error(`${program} failed:\n${stdout}${stderr}`);
  return stdout;
}

function inOctave({ file, key, startC, folder }: Case, statements: string): number[] {
  writeFileSync(join(folder, 'tank.m'), exportModel(file, { format: 'matlab', model: key }).text);
  const program = `tank; x = [${startC.join('; ')}]; ${statements}; printf('%.15g\\n', x);`;
  return run(folder, 'octave-cli', '--norc', '--eval', program).trim().split('\n').map(Number);
}

function inOpenModelica({ file, key, startC, folder }: Case): number[] {
  const states = NODE_EQUATIONS[key].map(({ state }) => state);
  const modifiers = [
    ...states.map((state, node) => `${state}_start = ${startC[node]}`),
    `P_lower = ${DRAWING.powerLowerW}, P_upper = ${DRAWING.powerUpperW}, q = ${DRAWING.flowLMin / 60_000}`,
    `T_a = ${DRAWING.ambientC}, T_i = ${DRAWING.inletC}`,
  ];
  const script = [
    'loadFile("Tank.mo");',
    `simulate(Tank${states.length}, outputFormat="csv");`,
    `loadString("model Check Tank${states.length} tank(${modifiers.join(', ')}); end Check;");`,
    `simulate(Check, stopTime=${DURATION_S}, tolerance=1e-10, outputFormat="csv"); getErrorString();`,
  ];
  writeFileSync(join(folder, 'Tank.mo'), exportModel(file, { format: 'modelica', model: key }).text);
  writeFileSync(join(folder, 'check.mos'), script.join('\n'));
  const said = run(folder, 'omc', 'check.mos');
  if (said.match(/simulation finished successfully/g)?.length !== 2) throw new Error(`omc failed:\n${said}`);
  const lines = readFileSync(join(folder, 'Check_res.csv'), 'utf8').trim().split('\n');
  const [header, last] = [lines[0], lines[lines.length - 1]].map((line) => line.split(','));
  return states.map((state) => Number(last[header.indexOf(`"tank.${state}"`)]));
}

function compare(title: string, { key }: Case, theirsC: number[], oursC: number[]): void {
  const errorK = Math.max(...oursC.map((valueC, node) => Math.abs(valueC - theirsC[node])));
  const agrees = errorK < TOLERANCE_K;
  console.log(`${agrees ? 'ok  ' : 'FAIL'} ${title}, ${MODEL_NAMES[key]}: ${errorK.toExponential(1)} K`);
  if (!agrees) process.exitCode = 1;
}

function check(each: Case): void {
  const { powerLowerW, powerUpperW, ambientC } = DRAWING;
  const held = Object.values(DRAWING).join(' ');
  const stepped = inOctave(each, `for k = 1:${DURATION_S / 300}; x = tank_step(x, [${held}], 300); end`);
  compare('Octave, Euler steps with a draw', each, stepped, ours(each, DRAWING, 300));
  const powersW = each.key === 'oneNode' ? [powerLowerW + powerUpperW] : [powerLowerW, powerUpperW];
  const exact = inOctave(
    each,
    `s = -A \\ (B * [${powersW.join('; ')}; ${ambientC}]); x = s + expm(A * ${DURATION_S}) * (x - s)`,
  );
  compare('Octave, exact solution of A and B', each, exact, ours(each, { ...DRAWING, flowLMin: 0 }, FINE_STEP_S));
  compare('OpenModelica, with a draw', each, inOpenModelica(each), ours(each, DRAWING, FINE_STEP_S));
}

const folder = mkdtempSync(join(tmpdir(), 'tankfit-exports-'));
try {
  const model = await readModelFile(process.argv[2] ?? 'test/fixtures/formats/model-file-v1.json');
  const file = { ...model, name: AWKWARD_NAME };
  console.log(run(folder, 'octave-cli', '--version').split('\n')[0]);
  console.log(`OpenModelica ${run(folder, 'omc', '--version').trim()}`);
  for (const key of MODEL_KEYS.filter((key) => file[key])) {
    check({ file, key, startC: START_C.slice(0, NODE_EQUATIONS[key].length), folder });
  }
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
