import { expect, test } from 'vitest';
import { defaultDraws, gallonsPerDay } from '../../../shared/control/draws/draw-profile.ts';
import { PAPER_BAND } from '../../../shared/control/settings.ts';
import { SAVED_STUDY_SCHEMAS } from '../../../shared/job/saved-study.ts';
import { runEverydayStudy } from '../../../shared/study/everyday-study.ts';
import { generateDraws } from '../../../shared/study/generate-draws.ts';
import { SimulatedHouse } from '../../../shared/study/house.ts';
import { Meter } from '../../../shared/study/meter.ts';
import { runOf } from '../../../shared/study/runs.ts';
import { runStudy } from '../../../shared/study/study.ts';
import { STOCK_STUDY_TANK } from '../../../shared/study/study-tank.ts';
import { verdict } from '../../../shared/study/verdict.ts';
import { MONDAY_S, PAPER_CONDITIONS } from '../../support/study-cases.ts';
import { NIGHT_TARIFF } from '../../support/tariff-cases.ts';

const REQUEST = {
  tank: STOCK_STUDY_TANK,
  tariff: NIGHT_TARIFF,
  timeZone: 'UTC',
  band: PAPER_BAND,
  use: { people: 4 },
  tapC: 40,
  reserve: 'usual',
  flowMeter: false,
  seed: 1,
  startS: MONDAY_S,
  days: 10,
  traces: true,
};

test('the everyday study sets the planner beside its baselines, and reports as it goes', { timeout: 240_000 }, () => {
  const reports = [];
  const result = runEverydayStudy(REQUEST, (progress) => reports.push(progress));
  const all = [...result.runs, ...result.baselines];
  expect(all.map(({ controller }) => controller)).toEqual([
    'thermostat',
    'planner',
    'time-switch',
    'label-model',
    'foresight',
  ]);
  const [thermostat, planner, timeSwitch] = all;
  expect(timeSwitch.savingPercent).toBeGreaterThan(20);
  expect(planner.savingPercent).toBeGreaterThan(timeSwitch.savingPercent + 2);
  expect(result.timeSwitchSuffices).toBe(false);
  for (const run of all) {
    expect(run.coldPercent).toBeLessThan(3);
    expect(run.fallbackPercent).toBe(0);
    // Taps that mix take the same heat from a cooler tank, so that is no saving.
    expect(run.drawnKWh / thermostat.drawnKWh).toBeCloseTo(1, 1);
  }
  expect(reports[0].soFar.baselines).toHaveLength(3);
  expect(reports.at(-1).soFar.runs[1].cost).toBe(planner.cost);
  const saved = { version: 1, householdPrint: 0, modelPrint: 0, result };
  expect(SAVED_STUDY_SCHEMAS.everyday.parse(JSON.parse(JSON.stringify(saved))).result.runs[1].cost).toBe(planner.cost);
});

test("a band over the tank's limit is refused with the reason", () => {
  const band = { lowC: 55, highC: 60 };
  const reason = /55 °C to 60 °C cannot be reached.*limit is 55 °C.*raise the limit to 62 °C/;
  expect(() => runEverydayStudy({ ...REQUEST, band })).toThrow(reason);
  expect(() => runStudy({ ...PAPER_CONDITIONS, band })).toThrow(reason);
});

test('invented days repeat with their seed, differ from each other, and grow with the household', () => {
  const days = generateDraws(5, 3, 28, 1);
  expect(generateDraws(5, 3, 7, 1)).toEqual(days.slice(0, 7 * 2880));
  expect(generateDraws(6, 3, 28, 1)).not.toEqual(days);
  expect(days.slice(0, 2880)).not.toEqual(days.slice(2880, 2 * 2880));
  expect(gallonsPerDay(generateDraws(5, 6, 28, 1)) / gallonsPerDay(days)).toBeGreaterThan(1.5);
  expect(gallonsPerDay(days)).toBeLessThan(gallonsPerDay(defaultDraws(60)));
});

test("one relay feeds the upper element until the heater's own thermostat hands over", () => {
  const tank = { ...STOCK_STUDY_TANK, wiring: 'single-relay' };
  const house = new SimulatedHouse(tank, { lowC: 25, highC: 30 }, { tapC: 40, thermostatC: 50, probeSeed: 1 });
  const fed = Array.from({ length: 240 }, () => {
    house.run({ lower: 4500, upper: 0 }, 0, 0, new Meter());
    return `${house.powerW.lower} ${house.powerW.upper}`;
  });
  expect([...new Set(fed)]).toEqual(['0 4500', '4500 0', '0 0']);
});

const outcome = (cost, coldPercent = 0) => ({ cost, coldPercent, energyKWh: 10, usualPrice: 0.2 });
const judged = (controller, own, thermostat = outcome(2)) => runOf({ controller }, own, thermostat, false);

test.each([
  [2, 1.5, 25],
  [0.09, 0.05, null],
  [-0.5, -1, null],
  [1, -0.3, null],
])('against a cost of %d, one of %d is a saving of %s per cent', (thermostatCost, cost, savingPercent) => {
  const run = judged('planner', outcome(cost), outcome(thermostatCost));
  expect(run).toMatchObject({ savingPercent, saving: thermostatCost - cost });
  expect(verdict(run, [], '€')[0]).toMatch(savingPercent === null ? /saves \d\.\d\d € a day/ : /saves 25%/);
});

test.each([
  [outcome(1.02), /^A time switch would do as well here/],
  [outcome(1.2), /^A well-set time switch saves 40%/],
  [outcome(0.9, 6), /^A well-set time switch saves 55%, with 6.0% of the water cold/],
])('the verdict says whether a time switch would do (case %#)', (timeSwitch, words) => {
  expect(verdict(judged('planner', outcome(1)), [judged('time-switch', timeSwitch)], '$')[1]).toMatch(words);
});
