import { expect, test } from 'vitest';
import { screenLogs } from '../../../shared/identify/screening/screen.ts';
import { clamp } from '../../../shared/numerics/basics.ts';
import { PAPER_TANK } from '../../../shared/tank/paper-tank.ts';
import { codesOf, fitLogs, HEATING, TANK_M3, tankLog } from '../../support/tank-log.ts';

const [LOWER_FROM_S, LOWER_TO_S] = [35 * 60, 85 * 60];

/** The bottom probe climbs while the lower element stirs it, then gives that heat to the cold water under it. */
function stirredLog(drawnK) {
  const log = tankLog();
  log.sensors[0].temperatureC = log.timeS.map((timeS) => {
    const stirredK = 15 * clamp((timeS - LOWER_FROM_S) / (LOWER_TO_S - LOWER_FROM_S), 0, 1);
    const sunkK = 6 * (1 - Math.exp(-Math.max(0, timeS - LOWER_TO_S) / 2000));
    return 20 + stirredK - sunkK - drawnK * clamp((timeS - LOWER_TO_S - 600) / 60, 0, 1);
  });
  return log;
}

test('does not take a stirred bottom that sinks after heating for a draw', () => {
  expect(codesOf(screenLogs([stirredLog(0)], TANK_M3))).not.toContain('unmetered-draw');
});

test('still finds a draw while it sinks', () => {
  expect(codesOf(screenLogs([stirredLog(5)], TANK_M3))).toContain('unmetered-draw');
});

const SPREAD = { ...PAPER_TANK, sensors: [0.05, 0.45, 0.9].map((heightFraction) => ({ heightFraction })) };
const HOT = { tank: SPREAD, startC: 52 };

test('cuts a long draw out to its end, though the element runs and the bottom is cold long before', () => {
  const steps = [
    { minutes: 60 },
    { minutes: 20, flowLMin: 6, lowerW: 4500 },
    { minutes: 30, lowerW: 4500 },
    { minutes: 60 },
  ];
  const { stretches } = screenLogs([tankLog(steps, HOT)], TANK_M3);
  expect(stretches).toHaveLength(2);
  expect(stretches[1].timeS[0] / 60).toBeGreaterThanOrEqual(80);
  expect(stretches[1].timeS[0] / 60).toBeLessThan(90);
});

test('only notes a poor held-out score where that log has draws', () => {
  const steps = [...HEATING, { minutes: 20 }, { minutes: 8, flowLMin: 6 }, { minutes: 30 }];
  const other = tankLog(steps, { tank: { ...PAPER_TANK, V_m: 0.05 } });
  const { findings } = fitLogs(tankLog([...HEATING, { minutes: 30 }]), 'refined', { validationLogs: [other] });
  expect(findings.filter(({ code }) => code === 'poor-fit')).toMatchObject([{ severity: 'info' }]);
});
