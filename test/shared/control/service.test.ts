import { describe, expect, test } from 'vitest';
import { controlSettingsSchema, settingsObstacle, workingLimits } from '../../../shared/control/settings.ts';
import { tankSpecSchema } from '../../../shared/tank/tank-spec.ts';
import { ControlledHouse } from '../../support/control-loop.ts';
import { controllerLaw } from '../../support/service-cases.ts';
import { NIGHT_TARIFF } from '../../support/tariff-cases.ts';
import { randomHousehold } from '../../support/truth/household.ts';
import { HOUSE_START_S, randomHouse } from '../../support/truth/random-house.ts';
import { runTrial, thermostatLaw, timeSwitchLaw } from '../../support/truth/service-trial.ts';

const HOUR_S = 3600;
const WEEK = { settleDays: 4, days: 5 };
const hoursIn = (timeS) => (timeS - HOUSE_START_S) / HOUR_S;

describe("on the tests' own house", { timeout: 240_000 }, () => {
  test.each([
    ['independent', 65, 5],
    ['interlocked', 51, 0],
    ['single-relay', 51, 0],
  ])('the planner beats a time switch on %s wiring', (wiring, thermostatC, byPoints) => {
    const spec = randomHouse(1, { wiring, thermostatC });
    const [thermostat, timeSwitch, planner] = [thermostatLaw, timeSwitchLaw, controllerLaw].map((law) =>
      runTrial(spec, NIGHT_TARIFF, law(spec, NIGHT_TARIFF), WEEK),
    );
    expect((100 * (timeSwitch.cost - planner.cost)) / thermostat.cost).toBeGreaterThan(byPoints);
    expect(planner.coldPercent).toBeLessThan(thermostat.coldPercent + 1);
    expect(planner.closures).toBeLessThan(20);
  });

  test('without a model, the lower element runs in the cheap hours only', () => {
    const loop = new ControlledHouse(randomHouse(1), { model: null, tariff: NIGHT_TARIFF }, 60);
    const lowerHours = [];
    loop.run(48, ({ powerW }) => powerW.lower > 0 && lowerHours.push(hoursIn(loop.house.timeS - 60) % 24));
    expect(lowerHours.length).toBeGreaterThan(60);
    expect(lowerHours.filter((hour) => hour > 7).length).toBeLessThan(10);
    expect(loop.decision).toMatchObject({ activity: 'schedule', fallback: true, nextHeat: { reason: 'cheap' } });
  });

  test.each(['auto', 'one-node'])('in %s mode a source with seven steps is asked for nothing else', (mode) => {
    const spec = randomHouse(1, { elements: ['lower'], elementW: 3500 });
    const loop = new ControlledHouse(spec, { tariff: NIGHT_TARIFF, settings: { mode } }, 60);
    loop.setup.heater = { ...loop.setup.heater, modulating: true, powerSteps: 7, leastPowerW: 250 };
    const askedW = new Set();
    loop.run(24, ({ powerW }) => askedW.add(powerW.lower));
    expect(askedW.size).toBeGreaterThan(1);
    expect([...askedW].filter((powerW) => powerW % 500 !== 0)).toEqual([]);
  });

  test.each(['auto', 'thermostat'])('in %s mode Away ends hot, after a hygiene cycle where that is set', (mode) => {
    const untilS = HOUSE_START_S + 84 * HOUR_S;
    for (const enabled of [false, true]) {
      const loop = new ControlledHouse(
        randomHouse(1, { household: randomHousehold(1, 0), startC: 25, thermostatC: 70 }),
        {
          tariff: NIGHT_TARIFF,
          tank: { limitC: 63 },
          settings: { mode, capC: 53, mixingValve: true, hygiene: { enabled } },
          override: { kind: 'away', untilS },
        },
        60,
      );
      expect(loop.run(60).house.totals.electricJ).toBe(0);
      loop.run(24);
      expect(loop.house.water.temperatureAtC(0.4)).toBeGreaterThan(46);
      expect(loop.state.law.hygiene.last?.completed).toBe(enabled || undefined);
    }
  });

  test('behind a valve the tank stores hotter, and such a charge counts as the hygiene cycle', () => {
    const spec = randomHouse(5, { thermostatC: 80, cutOutC: 95, household: randomHousehold(5, 6) });
    const settings = { mixingValve: true, hygiene: { enabled: true, weekday: 7 } };
    const loop = new ControlledHouse(
      spec,
      { tariff: NIGHT_TARIFF, tank: { mixingValve: true, limitC: 75 }, settings },
      60,
    );
    const activities = new Set();
    let outletC = 0;
    loop.run(72, ({ activity }) => {
      activities.add(activity);
      outletC = Math.max(outletC, loop.house.water.temperatureAtC(1));
    });
    expect([outletC > 62, outletC < 76]).toEqual([true, true]);
    expect([...activities]).toEqual(['planner']);
    expect(loop.state.law.hygiene.last.completed).toBe(true);
  });
});

test('only a mixing valve raises the limits', () => {
  const tank = { volumeL: 200, elementW: 3000, limitC: 80 };
  expect(() => tankSpecSchema.parse(tank)).toThrow(/without a mixing valve/);
  expect(() => controlSettingsSchema.parse({ capC: 70 })).toThrow(/without a mixing valve/);
  const capOf = (settings) =>
    workingLimits(controlSettingsSchema.parse(settings), tankSpecSchema.parse({ ...tank, mixingValve: true })).capC;
  expect([capOf({}), capOf({ mixingValve: true }), capOf({ mixingValve: true, capC: 60 })]).toEqual([55, 78, 60]);
});

test('a new band that the limit cannot reach is refused, and an old one blocks no other change', () => {
  const usual = controlSettingsSchema.parse({});
  const hot = controlSettingsSchema.parse({ band: { lowC: 55, highC: 60 }, capC: 60 });
  expect(settingsObstacle(hot, usual, { limitC: 55 })).toMatch(/cannot be reached/);
  expect(settingsObstacle(hot, usual, { limitC: 62 })).toBeNull();
  expect(settingsObstacle({ ...usual, mode: 'off' }, usual, { limitC: 45 })).toBeNull();
});
