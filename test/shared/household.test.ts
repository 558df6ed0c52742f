import { expect, test } from 'vitest';
import { DEFAULT_CONTROL_SETTINGS } from '../../shared/control/settings.ts';
import { tariffSchema } from '../../shared/control/tariff/tariff.ts';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import { summariseForHousehold } from '../../shared/household/summarise.ts';

const NOON_S = Date.UTC(2026, 1, 2, 12) / 1000;
const hoursOn = (hours) => NOON_S + 3600 * hours;
const tariff = tariffSchema.parse({
  kind: 'time-of-use',
  currency: 'EUR',
  basePricePerKWh: 0.3,
  periods: [{ start: '00:00', end: '06:00', pricePerKWh: 0.1 }],
});

/** A day's plan that heats in one hour, with a trickle in every other. */
function planHeatingAt(hour) {
  const hours = Array.from({ length: 25 }, (_, at) => at);
  return { timeS: hours.map(hoursOn), powerW: hours.map((at) => (at === hour ? 4500 : 30)), outletC: [] };
}

function summary({ plan = null, days = [], ...changes } = {}) {
  const status = {
    ...{ nowS: NOON_S, timeZone: 'UTC', heater: { name: 'Tank', simulated: false }, tank: PRACTICE_TANK_SPEC },
    ...{ activity: 'three-node', elements: { lower: 'off', upper: 'off' }, override: null, notices: [] },
    ...{ hotWaterL: 120, cost: { currency: 'EUR', powerAssumed: false }, ...changes },
  };
  return summariseForHousehold({ status, configuration: { settings: DEFAULT_CONTROL_SETTINGS, tariff }, plan, days });
}

test.each([
  [{ plan: planHeatingAt(14) }, 'at', hoursOn(14), /cheaper/],
  [{ plan: planHeatingAt(5) }, 'at', hoursOn(5), /run short/],
  [{ plan: planHeatingAt(null) }, 'none', null, /enough/],
  [{ activity: 'thermostat' }, 'on-demand', null, /thermostat/],
  [{ activity: 'halted' }, 'none', null, /fault/],
  [{ elements: { lower: 'on' }, override: { kind: 'boost' } }, 'now', null, /Boost/],
  [{ plan: planHeatingAt(5), activity: 'off' }, 'none', null, /switched off/],
])('when it heats next, and why: case %#', (facts, when, atS, why) => {
  expect(summary(facts).next).toEqual({ when, atS, why: expect.stringMatching(why) });
});

test('the hours that are marked are the ones that heat', () => {
  const marked = summary({ plan: planHeatingAt(14) }).hours.filter(({ heats }) => heats);
  expect(marked).toEqual([{ startS: hoursOn(14), pricePerKWh: expect.closeTo(0.1, 9), heats: true }]);
});

test('the month is the calendar month in one currency, and a day without an estimate shows no saving', () => {
  const day = (date, currency, cost, thermostatCost) => ({ date, currency, energyKWh: 8, cost, thermostatCost });
  const days = [
    day('2026-01-31', 'EUR', 1, 9),
    day('2026-02-01', 'DKK', 7, 9),
    day('2026-02-01', 'EUR', 1, null),
    day('2026-02-02', 'EUR', 2, 3),
  ];
  expect(summary({ days }).month).toMatchObject({ fromDate: '2026-02-01', energyKWh: 16, cost: 3, thermostatCost: 4 });
  expect(summary({ days: days.slice(0, 3) }).month.thermostatCost).toBeNull();
});

test("a notice keeps its next step, and loses the installer's detail", () => {
  const notices = [
    { message: 'Not saved. /var/lib is full.', nextStep: 'Free it.', values: { detail: '/var/lib is full.' } },
  ];
  expect(summary({ notices }).notices).toEqual([{ message: 'Not saved.', nextStep: 'Free it.' }]);
});
