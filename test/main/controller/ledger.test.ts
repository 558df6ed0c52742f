import { expect, test } from 'vitest';
import { Bookkeeper, costSoFar, daySummaries, emptyLedger } from '../../../main/controller/ledger.ts';
import { dailyHistoryCsv } from '../../../shared/control/daily-history.ts';
import { DEFAULT_CONTROL_SETTINGS } from '../../../shared/control/settings.ts';
import { tariffSchema } from '../../../shared/control/tariff/tariff.ts';
import { PRACTICE_TANK_SPEC } from '../../../shared/heater/practice-tank.ts';

const MIDNIGHT_S = Date.UTC(2026, 0, 5) / 1000;

const priced = (changes = {}, timeZone = 'UTC') => ({
  settings: { ...DEFAULT_CONTROL_SETTINGS, timeZone },
  tariff: tariffSchema.parse({
    kind: 'time-of-use',
    currency: 'EUR',
    basePricePerKWh: 0.1,
    periods: [{ start: '16:00', end: '22:00', pricePerKWh: 0.4 }],
    ...changes,
  }),
});

/** Books whole hours a minute at a time. `during(hour)` gives the power, the litres a minute and the outlet. */
function booked(during, { configuration = priced(), ledger = emptyLedger(), fromS = MIDNIGHT_S, hours = 24 } = {}) {
  const bookkeeper = new Bookkeeper(PRACTICE_TANK_SPEC);
  for (let minute = 0; minute < 60 * hours; minute++) {
    const interval = {
      startS: fromS + 60 * minute,
      durationS: 60,
      powerW: 0,
      drawnL: 0,
      outletC: 50,
      isShifting: true,
    };
    bookkeeper.book(ledger, { ...interval, ...during(minute / 60) }, configuration);
  }
  return { ledger, days: daySummaries(ledger, fromS + 3600 * hours, configuration.settings.timeZone) };
}

const within = (hour, from, forMinutes) => hour >= from && hour < from + forMinutes / 60 - 1e-9;

test('a day: energy, cost, the dear share, use, and what a thermostat would have paid', () => {
  const [day] = booked((hour) => ({
    powerW: within(hour, 2, 60) ? 3000 : within(hour, 17, 20) ? 3000 : 0,
    drawnL: within(hour, 18, 10) ? 11 : 0,
  })).days;
  expect(day).toMatchObject({ date: '2026-01-05', observedHours: 24, usedL: 110, coldDraws: 0, currency: 'EUR' });
  expect([day.energyKWh, day.cost, day.dearShare]).toEqual([4, 0.7, 0.25].map((value) => expect.closeTo(value, 9)));
  // Its one run follows the evening's draw, and so lies wholly in the dear hours.
  expect(day.thermostatCost).toBeCloseTo(4 * 0.4, 9);
});

test('a flat tariff has no dear hours and no saving; no tariff has no cost; no estimate has no use', () => {
  const during = (hour) => ({ powerW: within(hour, 17, 60) ? 3000 : 0, drawnL: within(hour, 7, 10) ? 10 : 0 });
  const [flat] = booked(during, { configuration: priced({ periods: [] }) }).days;
  expect([flat.dearShare, flat.thermostatCost]).toEqual([0, expect.closeTo(flat.cost, 9)]);
  const [bare] = booked((hour) => ({ ...during(hour), drawnL: null }), {
    configuration: { ...priced(), tariff: null },
  }).days;
  expect(dailyHistoryCsv({ days: [bare] }).split('\n')[1]).toBe('2026-01-05,24,3,,,,,,,');
});

test('a thermostat saves nothing over itself', () => {
  const [day] = booked((hour) => ({
    powerW: within(hour, 2, 60) ? 3000 : 0,
    drawnL: within(hour, 18, 10) ? 11 : 0,
    isShifting: false,
  })).days;
  expect(day.thermostatCost).toBeCloseTo(day.cost, 9);
});

test('cold water is counted by the draw, and a dribble is none', () => {
  const [day] = booked((hour) => ({
    drawnL: within(hour, 7, 5) || within(hour, 7.15, 5) || within(hour, 20, 2) ? 6 : within(hour, 12, 1) ? 1 : 0,
    outletC: 35,
  })).days;
  expect([day.coldDraws, day.coldL]).toEqual([2, 73]);
});

test('days are local, so that of a clock change has 23 hours', () => {
  const options = { configuration: priced({}, 'Europe/Berlin'), fromS: Date.UTC(2026, 2, 27, 23) / 1000, hours: 47 };
  expect(booked(() => ({}), options).days.map(({ date, observedHours }) => [date, observedHours])).toEqual([
    ['2026-03-28', 24],
    ['2026-03-29', 23],
  ]);
});

test('a new currency starts the total afresh and keeps the past days, whose text stays text', () => {
  const { ledger } = booked(() => ({ powerW: 100 }));
  const configuration = priced({ currency: '=A1' });
  const { days } = booked(() => ({ powerW: 1000 }), { ledger, configuration, fromS: MIDNIGHT_S + 86_400, hours: 1 });
  expect(days.map(({ currency, energyKWh }) => [currency, energyKWh.toFixed(1)])).toEqual([
    ['EUR', '2.4'],
    ['=A1', '1.0'],
  ]);
  expect(costSoFar(ledger, MIDNIGHT_S + 90_000, configuration).last30Days.cost).toBeCloseTo(0.1, 9);
  expect(dailyHistoryCsv({ days })).toContain(",'=A1,");
});
