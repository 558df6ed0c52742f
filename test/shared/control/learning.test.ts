import { describe, expect, test } from 'vitest';
import { defaultDraws } from '../../../shared/control/draws/draw-profile.ts';
import { hourlyForecast } from '../../../shared/control/draws/forecast.ts';
import { driftReport } from '../../../shared/control/laws/drift.ts';
import { sum } from '../../../shared/numerics/basics.ts';
import { PAPER_TANK, paperTankOfVolume } from '../../../shared/tank/paper-tank.ts';
import { practiceSetup, runOnPracticeTank } from '../../support/practice-loop.ts';

const thermostat = practiceSetup({ settings: { mode: 'thermostat' } });

describe('the draw forecast', { timeout: 120_000 }, () => {
  // A household that lives six hours later than the default one.
  const draws = defaultDraws(54).map((_, step, day) => day[(step + 18 * 120) % 2880]);

  test.each([
    ['flow meter', true, 0.01],
    ['estimator', false, 0.12],
  ])('is learned from the %s', (_, hasFlowMeter, within) => {
    const { state } = runOnPracticeTank(thermostat, 4 * 24 + 0.1, { draws, hasFlowMeter });
    const dailyL = state.law.learned.map(({ sumL, days }) => sumL / days);
    expect(Math.abs(sum(dailyL) / 204.4 - 1)).toBeLessThan(within);
    const forecastL = hourlyForecast(state.law.learned, 200).map(({ meanL }) => meanL);
    expect(forecastL.indexOf(Math.max(...forecastL))).toBe(12);
  });
});

describe('drift', { timeout: 120_000 }, () => {
  const reportAfter = (practice, days = 5) =>
    driftReport(runOnPracticeTank(thermostat, days * 24, { draws: defaultDraws(54), ...practice }).state.law.drift);

  test('is not judged on little evidence', () => {
    expect(reportAfter({}, 0.1).status).toBe('watching');
  });

  test.each([true, false])('is not reported of an unchanged tank (flow meter: %s)', (hasFlowMeter) => {
    const { status, ratios } = reportAfter({ hasFlowMeter });
    expect(status).toBe('matches');
    expect(ratios.cooling).toBeCloseTo(1, 0);
  });

  test.each([
    ['doubled losses', { physics: { ...PAPER_TANK, UA: 3.8 } }, /resting tank cools at 2\d\d%/],
    ['a weak element', { tank: { ...thermostat.tank, elementW: 3400 } }, /lower element draws 76%/],
  ])('is reported for %s', (_, practice, message) => {
    const { status, messages } = reportAfter(practice);
    expect([status, messages.join()]).toEqual(['drifted', expect.stringMatching(message)]);
  });

  test.each([
    [0.1893, 1],
    [0.1262, 1.5],
  ])('hygiene cycles show that a tank holds %d m³', (volumeM3, ratio) => {
    const settings = { mode: 'thermostat', mixingValve: true, hygiene: { enabled: true, weekday: 1 } };
    const setup = practiceSetup({ settings, tank: { limitC: 62, elementW: 1500 } });
    const { ratios, status } = driftReport(
      runOnPracticeTank(setup, 7 * 24 + 6, { physics: paperTankOfVolume(volumeM3) }).state.law.drift,
    );
    expect(Math.abs(ratios.warming / ratio - 1)).toBeLessThan(0.15);
    expect(status).toBe(ratio === 1 ? 'matches' : 'drifted');
  });
});
