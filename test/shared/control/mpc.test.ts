import { describe, expect, test } from 'vitest';
import { solveMpc } from '../../../shared/control/mpc/mpc.ts';
import { parseProblem, solveStated } from '../../../shared/control/mpc/problem-file.ts';
import { orderNodes } from '../../../shared/control/mpc/tuning.ts';
import {
  advance,
  highsSolver,
  PROBLEM_NAMES,
  penalty,
  randomProblem,
  referenceProblem,
} from '../../support/mpc-problems.ts';

const solve = (file) => solveStated(parseProblem(file, 'problem.json'), 'problem.json');
const threeNode = (changes) => ({ ...referenceProblem('three_node_1'), ...changes });
const everyStep = (value) => Array(108).fill(value);

/** Replays a plan's powers through independent equations, and checks every constraint on the way. */
function replayedObjective(file, plan) {
  let nodesC = file.x0_C;
  let objective = 0;
  let worst = 0;
  for (const [step, powerW] of plan.powerW.entries()) {
    objective +=
      penalty(file, nodesC) + (file.dt_s / 3.6e6) * file.price_per_kWh[step] * (powerW[0] + (powerW[1] ?? 0));
    nodesC = advance(file, nodesC, powerW, file.flow_L_min[step]);
    const duties = powerW.map((watts, element) => watts / file.p_max_W[element]);
    worst = Math.max(
      worst,
      ...nodesC.map((nodeC, node) => Math.abs(nodeC - plan.nodesC[step + 1][node])),
      ...nodesC.slice(1).map((nodeC, below) => nodesC[below] - nodeC),
      ...duties.flatMap((duty) => [-duty, duty - 1]),
      file.non_simultaneous ? duties[0] + (duties[1] ?? 0) - 1 : 0,
    );
  }
  expect(worst).toBeLessThan(1e-6);
  return objective;
}

test.each(PROBLEM_NAMES)("%s matches IPOPT's objective", (name) => {
  const file = referenceProblem(name);
  const plan = solve(file);
  expect(Math.abs(plan.objective / file.solution.objective - 1)).toBeLessThan(1e-7);
  expect(replayedObjective(file, plan)).toBeCloseTo(plan.objective, 7);
});

test('seeded random problems agree with highs wherever it solves', async () => {
  const highs = await highsSolver();
  let compared = 0;
  for (let seed = 0; seed < 60; seed++) {
    const file = randomProblem(seed);
    const plan = solve(file);
    expect(replayedObjective(file, plan)).toBeCloseTo(plan.objective, 6);
    const { status, objective } = await highs(file);
    if (status !== 'Optimal') continue;
    compared++;
    expect(Math.abs(plan.objective - objective) / Math.max(1, Math.abs(objective)), `seed ${seed}`).toBeLessThan(1e-6);
  }
  expect(compared).toBeGreaterThan(45);
});

test('full-length random problems all converge, with and without the service additions', () => {
  for (let seed = 100; seed < 300; seed++) {
    const additions = seed % 2 ? { ordering_weight: 1, T_cap_C: 53, substeps: 'auto' } : {};
    expect(solve({ ...randomProblem(seed, 108), ...additions }).iterations).toBeLessThan(60);
  }
});

test.each([1e-4, 1e4])('the plan does not depend on the currency (times %d)', (rate) => {
  const file = referenceProblem('three_node_2');
  const plan = solve({
    ...file,
    lambda: file.lambda * rate,
    price_per_kWh: file.price_per_kWh.map((price) => price * rate),
  });
  expect(plan.objective / rate).toBeCloseTo(file.solution.objective, 6);
});

test.each([
  ['free electricity', { price_per_kWh: everyStep(0) }],
  ['no comfort weight', { lambda: 0 }],
  ['a huge comfort weight', { lambda: 1e4 }],
  ['no upper penalty', { beta: 0 }],
  ['no lower element', { p_max_W: [0, 4500], x0_C: [20, 45, 50] }],
  ['a band of no width', { T_min_C: 50, T_max_C: 50 }],
  ['one step', { N: 1, flow_L_min: [0], price_per_kWh: [0.2] }],
  ['a tank at room temperature throughout', { x0_C: [20, 20, 20], T_ambient_C: 20, lambda: 0 }],
])('solves with %s', (_, changes) => {
  expect(solve(threeNode(changes)).objective).toBeGreaterThan(-1e-9);
});

describe('the service additions', () => {
  const traps = [
    ['an inversion', { x0_C: [30, 52, 44] }],
    ['a tank colder than its inlet', { x0_C: [8, 8, 8], T_inlet_C: 25, flow_L_min: everyStep(3) }],
    ['a high flow', { flow_L_min: everyStep(0).fill(16, 0, 6) }],
  ];

  test.each(traps)('%s is infeasible as published, and solved when softened', (_, changes) => {
    expect(() => solve(threeNode(changes))).toThrow(/problem.json is infeasible: no heating keeps lower <= middle/);
    expect(solve(threeNode({ ...changes, ordering_weight: 1, substeps: 'auto' })).objective).toBeGreaterThan(0);
  });

  test('more substeps keep a high flow physical', () => {
    const { nodesC } = solve(threeNode({ flow_L_min: everyStep(25), ordering_weight: 1, substeps: 'auto' }));
    expect(Math.min(...nodesC.flat())).toBeGreaterThan(19.99);
    expect(Math.max(...nodesC.flat())).toBeLessThan(55);
  });

  test('the cap holds against negative prices', () => {
    const paid = threeNode({ price_per_kWh: everyStep(-1), lambda: 1e-4 });
    expect(Math.max(...solve(paid).nodesC.flat())).toBeGreaterThan(60);
    expect(Math.max(...solve({ ...paid, T_cap_C: 54 }).nodesC.flat())).toBeCloseTo(54, 4);
  });

  test('a tank that starts over the cap is left to cool', () => {
    const problem = parseProblem(threeNode({ x0_C: [30, 61, 61], T_cap_C: 54, ordering_weight: 1 }), '');
    expect(Math.max(...solveMpc(problem).powerW[0])).toBeLessThan(10);
  });

  test.each([[[20, 50, 48]], [[30, 28, 50]], [[50, 40, 30]], [[45, 50, 20]], [[20, 30, 40]]])(
    'the start %j is put in order with its heat kept',
    (startC) => {
      const { params } = threeNode({});
      const heat = ([lowerC, middleC, upperC]) => params.V_l * lowerC + params.V_m * middleC + params.V_u * upperC;
      const ordered = orderNodes(params, startC);
      expect(ordered).toEqual(ordered.toSorted((first, second) => first - second));
      expect(heat(ordered)).toBeCloseTo(heat(startC), 12);
    },
  );
});

test.each([
  [{ N: 100 }, /"flow_L_min": has 108 values, but "N" is 100/],
  [{ N: 1e9 }, /"N"/],
  [{ x0_C: [50] }, /"x0_C": a three-node problem needs 3/],
  [{ params: { V_l: 0.04 } }, /"params.V_m"/],
  [{ params: undefined }, /"params"/],
  [{ lambda: -1 }, /"lambda"/],
  [{ T_min_C: 60 }, /"T_min_C": is above "T_max_C"/],
  [{ price_per_kWh: everyStep(null) }, /"price_per_kWh.0"/],
])('the malformed problem %# names its fault', (changes, message) => {
  expect(() => solve(threeNode(changes))).toThrow(message);
});
