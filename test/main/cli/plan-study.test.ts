import { expect, test } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { referenceProblem } from '../../support/mpc-problems.ts';
import { fixture, scratchFile } from '../../support/paths.ts';

const saved = (text) => scratchFile('input.json', text);

test('plan prints the objective, the powers and the temperatures', async () => {
  const { solution } = referenceProblem('three_node_5');
  const plan = (await runCli(['plan', fixture('simulated/mpc/three_node_5.json'), '--json'])).json();
  expect(plan.objective).toBeCloseTo(solution.objective, 6);
  expect([plan.power_W.length, plan.power_W[0].length, plan.T_C.length, plan.T_C[0].length]).toEqual([108, 2, 109, 3]);
  expect(plan.solveMs).toBeGreaterThan(0);
});

test('plan refuses an infeasible problem, and still prints JSON', async () => {
  const path = saved(JSON.stringify({ ...referenceProblem('three_node_1'), x0_C: [30, 55, 40] }));
  const { code, stderr, json } = await runCli(['plan', path, '--json']);
  expect([code, json().objective]).toEqual([3, null]);
  expect(stderr).toMatch(/is infeasible.*ordering_weight/);
});

test('the default study meets the comfort targets, with progress', { timeout: 240_000 }, async () => {
  const { code, stderr, json } = await runCli(['study', '--json']);
  expect([code, json().simulated, json().runs.length]).toEqual([0, true, 9]);
  expect(stderr).toMatch(/50%.*100%/s);
  const threeNode = json().runs.filter(({ controller }) => controller === 'three-node');
  expect(threeNode.map(({ gallons }) => gallons)).toEqual([36, 54, 72]);
  for (const [index, leastPercent] of [30, 18, 10].entries()) {
    expect(threeNode[index].savingPercent).toBeGreaterThanOrEqual(leastPercent);
    expect(threeNode[index].coldPercent).toBeLessThanOrEqual(2);
  }
  const baselines = json().baselines.filter(({ gallons }) => gallons === 54);
  expect(baselines.map(({ controller }) => controller)).toEqual(['time-switch', 'label-model', 'foresight']);
  for (const baseline of baselines) expect(Object.keys(baseline)).toEqual(Object.keys(threeNode[1]));
  expect(baselines[2].savingPercent).toBeGreaterThan(threeNode[1].savingPercent);
});

test('the everyday study says where a time switch would do as well', { timeout: 240_000 }, async () => {
  const flat = saved(JSON.stringify({ kind: 'time-of-use', basePricePerKWh: 0 }));
  const { code, stdout } = await runCli(['study', '--people', '2', '--days', '8', '--tariff', flat]);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/household of 2.*Planner.*would do as well.*near zero/s)]);
});

test.each([
  [['study', '--people', '0'], /--people "0"/],
  [['study', '--everyday', '--days', '7'], /first 7 days are not scored/],
  [['study', '--people', '2', '--sweeps'], /cannot be used with/],
  [['study', '--mixing-valve', '90C'], /55C to 80C/],
  [['study', '--band', '55C,60C'], /cannot be reached/],
  [['plan', saved('{\n"N": }')], /input.json.*not valid JSON/],
  [['study', '--gallons', '36,lots'], /--gallons "36,lots"/],
  [['study', '--time-zone', 'Mars/Olympus'], /--time-zone: expected a time zone/],
  [['study', '--band', '50C,45C'], /top of the band/],
  [['study', '--tariff', 'absent.csv'], /Cannot read absent.csv/],
])('bad usage %# exits with 2', async (args, message) => {
  const { code, stderr } = await runCli(args);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
