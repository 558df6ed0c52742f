import { describe, expect, it } from 'vitest';
import { identify } from '../../../shared/identify/identify.ts';
import { fitTraces } from '../../../shared/identify/traces.ts';
import { sliceLog } from '../../../shared/log/log.ts';
import { createModelFile } from '../../../shared/model-file/create-model-file.ts';
import { judgeModelFile } from '../../../shared/model-file/gate.ts';
import { codesOf } from '../../support/tank-log.ts';
import { everydayLog } from '../../support/truth/everyday-log.ts';
import { randomHouse } from '../../support/truth/random-house.ts';
import { expectCovers, expectWithin } from './refined/support.ts';

const ROWS_A_DAY = 1440;

function fitHouse(changes, { days = 3, heldOutDays = 0, ...settings } = {}) {
  const spec = randomHouse(5, changes);
  const { log, dailyL } = everydayLog(spec, { days: days + heldOutDays, rowS: 60 });
  const request = {
    method: 'refined',
    volumeM3: spec.volumeL / 1000,
    volumeFromLabel: false,
    logs: [sliceLog(log, 0, days * ROWS_A_DAY)],
    validationLogs: heldOutDays > 0 ? [sliceLog(log, days * ROWS_A_DAY, log.timeS.length)] : [],
    ...settings,
  };
  return { spec, dailyL, request, result: identify(request) };
}

function expectTruthInIntervals({ threeNode }, { tank }) {
  for (const name of ['V_m', 'V_u', 'UA']) expectCovers(threeNode.intervals[name], tank[name]);
}

describe('metered days of use', () => {
  const { result, spec, dailyL } = fitHouse({ meters: { flow: true } }, { heldOutDays: 1.5 });

  it('are fitted and predicted whole', () => {
    expect(result.layered).toMatchObject({ fittedShare: 1, validationShare: 1 });
    expect(result.layered.validationRmseK).toBeLessThan(1.5);
    expect(result.threeNode.verdict).toBe('pass');
    expectTruthInIntervals(result, spec);
  });

  it('give the inlet and the litres a day', () => {
    expect(Math.abs(result.layered.parameters.inletC - spec.inlet.meanC)).toBeLessThan(1.5);
    expect(result.draws.metered).toBe(true);
    expectWithin(result.draws.dailyL, dailyL, 0.25);
  });

  it('take a given inlet before a measured one', () => {
    const meters = { flow: true, inlet: true };
    const [measured, given] = [{}, { inletC: 20 }].map((more) => fitHouse({ meters }, { days: 1, ...more }).result);
    expect(Math.abs(measured.layered.parameters.inletC - spec.inlet.meanC)).toBeLessThan(0.8);
    expect(given.layered.parameters.inletC).toBeCloseTo(20);
  });
});

describe('days of use without a flow meter', () => {
  const { result, spec, dailyL, request } = fitHouse({});

  it('give the tank and its draws', () => {
    expectTruthInIntervals(result, spec);
    expect(result.draws.metered).toBe(false);
    expectWithin(result.draws.dailyL, dailyL, 0.15);
    expect(result.layered.fittedShare).toBe(1);
    expect(codesOf(result)).toContain('estimated-draws');
  });

  it('make a model file that replays the fitted run', () => {
    const file = createModelFile(result, request);
    expect(judgeModelFile(file).preferred).toBe('threeNode');
    const missesK = fitTraces(file, request.logs).flatMap(({ sensors }) =>
      sensors.flatMap(({ temperatureC, simulatedC }) => [...temperatureC.map((c, row) => c - simulatedC.layered[row])]),
    );
    expect(Math.sqrt(missesK.reduce((sum, k) => sum + k * k, 0) / missesK.length)).toBeCloseTo(file.layered.rmseK, 6);
  });

  it('give three nodes from the middle and upper probes', () => {
    expectTruthInIntervals(fitHouse({ fitted: ['middle', 'upper'] }).result, spec);
  });

  it('score the label, whose error says how few rows it covers', () => {
    const label = identify({ ...request, method: 'label' });
    expect(codesOf(label)).toEqual(['not-measured']);
    expect(label.layered.rmseK).toBeGreaterThan(result.layered.rmseK);
    expect(label.layered.fittedShare).toBeLessThan(0.98);
  });
});
