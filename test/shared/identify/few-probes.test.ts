import { describe, expect, it } from 'vitest';
import { recommendedModel } from '../../../shared/identify/findings/verdict.ts';
import { identify } from '../../../shared/identify/identify.ts';
import { probeOutlook } from '../../../shared/identify/probe-outlook.ts';
import { codesOf, fitLogs, HEATING, tankLog } from '../../support/tank-log.ts';
import { everydayLog } from '../../support/truth/everyday-log.ts';
import { randomHouse } from '../../support/truth/random-house.ts';
import { expectCovers, expectWithin } from './refined/support.ts';

const BOTH = ['lower', 'upper'];
const keeping = (log, roles) => ({ ...log, sensors: log.sensors.filter(({ role }) => roles.includes(role)) });

describe('what the probes can determine', () => {
  const log = tankLog([...HEATING, { minutes: 30 }]);

  it.each([
    [['lower'], null, 'middle'],
    [['middle'], 'oneNode', 'upper'],
    [['upper'], 'oneNode', 'middle'],
    [['lower', 'middle'], 'oneNode', 'upper'],
    [['middle', 'upper'], 'threeNode', 'lower'],
    [['lower', 'middle', 'upper'], 'threeNode', undefined],
  ])('is foretold for %j as the fit then finds it', (nodeSensors, model, next) => {
    const outlook = probeOutlook({ nodeSensors, tankSensors: [], elements: BOTH });
    expect([outlook.model, outlook.next?.role]).toEqual([model, next]);
    expect(recommendedModel(fitLogs(keeping(log, nodeSensors), 'refined'))).toBe(model);
  });

  it('sends the second probe of a single-element cylinder to the top', () => {
    const outlook = probeOutlook({ nodeSensors: ['middle'], tankSensors: [], elements: ['lower'] });
    expect(outlook).toMatchObject({ model: 'oneNode', next: { advice: expect.stringContaining('near the top') } });
  });
});

it('leaves the loss near its prior, and says so, after a quick test with the middle probe alone', () => {
  const log = tankLog([{ minutes: 10 }, { minutes: 60, lowerW: 4500 }, { minutes: 30 }]);
  const result = fitLogs(keeping(log, ['middle']), 'refined');
  expectWithin(result.oneNode.parameters.U, 1.27, 0.4);
  expectCovers(result.oneNode.intervals.U, 1.27);
  expect(codesOf(result)).toContain('assumed-loss');
  expect(codesOf(result)).not.toContain('unusual-loss');
});

it.each([[['middle', 'upper']], [['middle']], [['upper']]])(
  'fits a single-element cylinder in use from %j',
  (fitted) => {
    const spec = randomHouse(11, { elements: ['lower'], fitted });
    const { log, dailyL } = everydayLog(spec, { days: 3, rowS: 60 });
    const result = identify({ method: 'refined', logs: [log], volumeM3: spec.volumeL / 1000, volumeFromLabel: false });
    expect(recommendedModel(result)).toBe('oneNode');
    expectCovers(result.oneNode.intervals.V, spec.tank.V_m + spec.tank.V_u);
    expectCovers(result.layered.lossInterval, spec.tank.UA);
    expectWithin(result.draws.dailyL, dailyL, 0.3);
  },
);
