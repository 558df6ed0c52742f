import { describe, expect, test } from 'vitest';
import { judgeModelFile, requireDeployable } from '../../../shared/model-file/gate.ts';
import { checkModelTarget, requireModelTarget } from '../../../shared/model-file/target-check.ts';
import { createTrace } from '../../../shared/model-file/trace.ts';
import { PAPER_TANK } from '../../../shared/tank/paper-tank.ts';
import { goodModelFile } from '../../support/model-file.ts';

const codes = ({ problems }) => problems.map(({ code }) => code);

function edited(change) {
  const file = goodModelFile({ layered: PAPER_TANK });
  change(file);
  return file;
}

test("the paper's tank passes, with three nodes preferred", () => {
  expect(judgeModelFile(edited(() => {}))).toMatchObject({ deployable: true, preferred: 'threeNode', reasons: [] });
});

test.each([
  ['threeNode', { U_u: -0.53 }, 'unphysical-parameter'],
  ['threeNode', { K_um: -0.01 }, 'unphysical-parameter'],
  ['threeNode', { V_l: 0 }, 'unphysical-parameter'],
  ['threeNode', { U_l: 0, U_m: 0, U_u: 0 }, 'unphysical-parameter'],
  ['threeNode', { V_m: 0.12 }, 'volume-mismatch'],
  ['threeNode', { K_ml: 700 }, 'unstable'],
  ['threeNode', { K_ml: Number.NaN }, 'not-finite'],
  ['oneNode', { U: 500 }, 'unphysical-parameter'],
  ['oneNode', { V: 156 }, 'volume-mismatch'],
])('%s with %j is refused though its verdict and trace agree with it', (key, parameters, code) => {
  const file = edited((file) => {
    Object.assign(file[key].parameters, parameters);
    file.trace = createTrace(file, file.tank.volumeM3);
  });
  const gate = judgeModelFile(file);
  expect(codes(gate[key])).toContain(code);
  expect(gate.deployable).toBe(false);
});

test('a change of 1% in any parameter shows in the trace', () => {
  for (const key of ['oneNode', 'threeNode']) {
    for (const name of Object.keys(goodModelFile()[key].parameters)) {
      const file = edited((file) => {
        file[key].parameters[name] *= 1.01;
      });
      expect(codes(judgeModelFile(file)[key]), name).toEqual(['trace']);
    }
  }
});

test.each([
  ['an empty trace', ({ trace }) => Object.assign(trace, { inputs: [], oneNodeC: [1], threeNodeC: [[1, 1, 1]] })],
  ['a missing trace', ({ trace }) => Object.assign(trace, { threeNodeC: null })],
  ['a shortened trace', ({ trace }) => trace.threeNodeC.pop()],
  ['a hidden failure', ({ oneNode }) => oneNode.findings.push({ code: 'x', severity: 'fail', message: 'Bad.' })],
  ['a negative layered loss', ({ layered }) => Object.assign(layered.parameters, { UA: -1 })],
])('%s refuses the whole file', (_, change) => {
  expect(() => requireDeployable(edited(change))).toThrow(/damaged or edited/);
});

test('stability is judged at the step that is asked for', () => {
  const file = goodModelFile({ threeNode: { K_ml: 400 } });
  expect(judgeModelFile(file).threeNode.usable).toBe(true);
  expect(judgeModelFile(file, 600)).toMatchObject({ preferred: 'oneNode', threeNode: { usable: false } });
});

test('a failed model is saved as failed, and only the other one leaves', () => {
  const file = goodModelFile({ threeNode: { U_u: -0.53 } });
  expect(file.threeNode).toMatchObject({ verdict: 'fail', findings: [{ code: 'unphysical-parameter' }] });
  const sent = requireDeployable(file);
  expect(sent).toMatchObject({ oneNode: file.oneNode, threeNode: null, trace: { threeNodeC: null } });
  expect(requireDeployable(sent)).toEqual(sent);
});

test('good numbers do not rescue a failed verdict', () => {
  const file = goodModelFile({ threeNode: null });
  file.oneNode.verdict = 'fail';
  expect(() => requireDeployable(file)).toThrow(expect.objectContaining({ kind: 'refused' }));
});

describe('the target', () => {
  const real = { id: 'a', name: 'Basement', simulated: false };

  test('a simulated model never goes to a real heater', () => {
    const file = goodModelFile({ simulated: true, heater: real });
    expect(() => requireModelTarget(file, real, true)).toThrow(/simulated tank/);
    expect(checkModelTarget(file, { ...real, simulated: true }).outcome).toBe('allowed');
  });

  test("another heater's model needs confirming", () => {
    const file = goodModelFile({ heater: { id: 'b', name: 'Attic', simulated: false } });
    expect(() => requireModelTarget(file, real, false)).toThrow(/"Attic".*"Basement"/);
    expect(() => requireModelTarget(file, real, true)).not.toThrow();
  });

  test('a fit of logs needs confirming only where its size is far off', () => {
    expect(checkModelTarget(goodModelFile(), { ...real, volumeM3: 0.17 }).outcome).toBe('allowed');
    expect(checkModelTarget(goodModelFile(), { ...real, volumeM3: 0.3 }).outcome).toBe('confirm');
  });
});
