import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { regress } from '../../../shared/identify/published/regression.ts';
import { seededRandom } from '../../../shared/numerics/random.ts';
import { fixture } from '../../support/paths.ts';
import { codesOf, fitLogs, relativeError, simulatedLogs } from '../../support/tank-log.ts';
import { randomTank, runPlan } from '../../support/truth/random-tank.ts';

const expected = (folder) => JSON.parse(readFileSync(fixture(`simulated/${folder}/expected.json`), 'utf8'));

function expectParameters(model, params) {
  expect(Object.keys(model.parameters).sort()).toEqual(Object.keys(params).sort());
  for (const name in params) expect(relativeError(model.parameters[name], params[name]), name).toBeLessThan(1e-6);
}

describe('the published regression', () => {
  it.each([
    ['three_node_euler.csv', 'threeNode'],
    ['one_node_euler.csv', 'oneNode'],
  ])("returns the paper's table from %s, and passes it", async (file, key) => {
    const model = fitLogs(await simulatedLogs(`clean/${file}`), 'ols')[key];
    expectParameters(model, expected('clean')[file].params);
    expect(model.rmseK).toBeLessThan(1e-4);
    expect(model).toMatchObject({ verdict: 'pass', findings: [] });
  });

  const { ols_one_node, ols_three_node } = expected('logs');
  it.each([
    ...ols_one_node.map((result) => ({ ...result, key: 'oneNode' })),
    ...ols_three_node.map((result) => ({ ...result, key: 'threeNode' })),
  ])('matches the reference $key fit of $files', async ({ files, params, key }) => {
    expectParameters(fitLogs(await simulatedLogs(...files.map((file) => `logs/${file}`)), 'ols')[key], params);
  });

  it("repeats the paper's one-node table: a stratified start shrinks the volume, and fails", async () => {
    const [mixed, stratified] = await simulatedLogs('logs/mixed_lower_rest.csv', 'logs/stratified_lower_rest.csv');
    const [good, bad] = [mixed, stratified].map((log) => fitLogs(log, 'ols').oneNode);
    expect(bad.parameters.V).toBeLessThan(0.7 * good.parameters.V);
    expect(good.intervals.U[0]).toBeLessThan(1.27);
    expect([good.verdict, bad.verdict]).toEqual(['warn', 'fail']);
    expect(codesOf(bad)).toContain('stratified-start');
    expect(codesOf(good)).not.toContain('stratified-start');

    const refined = fitLogs(stratified, 'refined').oneNode;
    expect(refined.verdict).toBe('warn');
    expect(relativeError(refined.parameters.V, 0.1478)).toBeLessThan(0.1);
  });

  it('gives the same answer when many rows are folded into few', async () => {
    const logs = await simulatedLogs('logs/full_charge_4500W_rest.csv');
    expectParameters(fitLogs(Array(8).fill(logs[0]), 'ols').threeNode, fitLogs(logs, 'ols').threeNode.parameters);
  });

  it('refuses columns that depend on one another, where the library would answer', () => {
    const equations = (thirdOf) => (visit) => {
      const random = seededRandom(3);
      for (let row = 0; row < 50; row++) {
        const [first, second] = [random.normal(), random.normal()];
        visit(Float64Array.of(first, second, thirdOf(first, second), first + 2 * second));
      }
    };
    expect(
      regress(
        equations((first, second) => first - second),
        3,
      ),
    ).toBeNull();
    expect(
      regress(
        equations(() => 0),
        3,
      ),
    ).toBeNull();
    expect(
      regress(
        equations((first, second) => first * second),
        3,
      ).weights[1],
    ).toBeCloseTo(2, 9);
  });

  it('has intervals that hold the truth, far off as its losses are', () => {
    const hits = Array.from({ length: 20 }, (_, index) => {
      const tank = randomTank(7000 + index);
      const { intervals } = fitLogs(runPlan(tank, 'overnight', { rowS: 60 }).log, 'ols', {
        volumeM3: tank.volumeM3,
      }).threeNode;
      return ['V_m', 'V_u', 'UA'].map((name) => intervals[name][0] <= tank[name] && tank[name] <= intervals[name][1]);
    }).flat();
    expect(hits.filter(Boolean).length / hits.length).toBeGreaterThanOrEqual(0.9);
  });
});
