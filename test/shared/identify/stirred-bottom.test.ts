import { expect, test } from 'vitest';
import { screenLogs } from '../../../shared/identify/screening/screen.ts';
import { clamp } from '../../../shared/numerics/basics.ts';
import { codesOf, TANK_M3, tankLog } from '../../support/tank-log.ts';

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
