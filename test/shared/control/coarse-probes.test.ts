import { expect, it } from 'vitest';
import { installationOf } from '../../../shared/heater/installation-of.ts';
import { PAPER_TANK } from '../../../shared/tank/paper-tank.ts';
import { practiceSetup, runOnPracticeTank } from '../../support/practice-loop.ts';

/** [hour, L/min, minutes]: showers, a bath that empties the tank, and a long trickle. No flow meter sees them. */
const DRAWS = [
  [3, 8, 8],
  [3.3, 8, 10],
  [6, 12, 25],
  [9, 2, 40],
  [11, 4, 1],
];

const draws = Array.from({ length: 2880 }, (_, step) => step / 120).map(
  (atH) => DRAWS.find(([hour, , minutes]) => atH >= hour && atH < hour + minutes / 60)?.[1] ?? 0,
);

it.each([
  ['just above the elements', [0.08, 0.25, 0.745], 4500],
  ['high in their zones', [0.1, 0.58, 0.92], 4500],
  ['high in their zones', [0.1, 0.58, 0.92], 1130],
])('raises nothing in a day of service with 1 °F probes %s (%j, %d W)', (_, heights, elementW) => {
  const setup = practiceSetup({ tank: { elementW, inletC: 10 }, settings: { mode: 'thermostat' } });
  const sensors = heights.map((heightFraction, index) => ({ ...PAPER_TANK.sensors[index], heightFraction }));
  const { warnings, steps } = runOnPracticeTank(
    { ...setup, installation: installationOf(setup.tank, setup.heater) },
    16,
    {
      physics: { ...PAPER_TANK, sensors },
      probes: { lagS: 90, noiseK: 0.1, stepK: 5 / 9, offsetWithinK: 0.5 },
      hasFlowMeter: false,
      startC: 10,
      draws,
    },
  );
  expect(warnings).toEqual([]);
  expect(15 * steps.filter(({ powerW }) => powerW.lower + powerW.upper > 0).length).toBeGreaterThan(4 * 3600);
});
