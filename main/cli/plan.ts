import type { Command } from 'commander';
import type { MpcPlan, MpcProblem } from '../../shared/control/mpc/mpc.ts';
import { parseProblem, solveStated } from '../../shared/control/mpc/problem-file.ts';
import { messageOf } from '../../shared/errors.ts';
import { readJsonFile } from '../system/files.ts';
import { printJson, printLine, printTable } from './output.ts';

function printPlan({ stepS, pricePerKWh, flowLMin, startC }: MpcProblem, plan: MpcPlan, solveMs: number): void {
  const columns =
    startC.length === 1 ? ['Power W', 'Tank °C'] : ['Lower W', 'Upper W', 'Lower °C', 'Middle °C', 'Upper °C'];
  printTable([
    ['Minute', 'Price', 'L/min', ...columns],
    ...plan.powerW.map((powersW, step) => [
      ((step * stepS) / 60).toFixed(0),
      pricePerKWh[step].toFixed(3),
      flowLMin[step].toFixed(2),
      ...powersW.map((powerW) => powerW.toFixed(0)),
      ...plan.nodesC[step].map((nodeC) => nodeC.toFixed(1)),
    ]),
  ]);
  printLine(`\nObjective ${plan.objective.toFixed(6)}, of which electricity is ${plan.electricityCost.toFixed(6)}.`);
  printLine(`Solved in ${plan.iterations} iterations and ${solveMs.toFixed(1)} ms.`);
}

async function run(path: string, { json }: { json?: boolean }): Promise<void> {
  const problem = parseProblem(await readJsonFile(path), path);
  const startMs = performance.now();
  let plan: MpcPlan;
  try {
    plan = solveStated(problem, path);
  } catch (error) {
    const solveMs = performance.now() - startMs;
    if (json) printJson({ objective: null, power_W: null, T_C: null, solveMs, error: messageOf(error) });
    throw error;
  }
  const solveMs = performance.now() - startMs;
  const { objective, powerW, nodesC, electricityCost, iterations } = plan;
  if (json) printJson({ objective, power_W: powerW, T_C: nodesC, solveMs, electricityCost, iterations });
  else printPlan(problem, plan, solveMs);
}

export function register(program: Command): void {
  program
    .command('plan')
    .description('solve one MPC problem and print the heating plan')
    .argument('<problem>', 'a JSON problem file; docs/control.md gives the format')
    .option('--json', 'print one JSON value')
    .addHelpText('after', '\nExample:\n  tankfit plan test/fixtures/simulated/mpc/three_node_1.json --json')
    .action(run);
}
