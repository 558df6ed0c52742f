import { describe, expect, test } from 'vitest';
import { planHygiene } from '../../../shared/control/hygiene-timing.ts';
import { controlSettingsSchema } from '../../../shared/control/settings.ts';
import { cheapQuarters } from '../../../shared/control/tariff/cheap-hours.ts';
import { MONDAY_S } from '../../support/study-cases.ts';
import { dayAheadTariff, NIGHT_TARIFF, PEAK_TARIFF } from '../../support/tariff-cases.ts';

const HOUR_S = 3600;
const DAY_S = 24 * HOUR_S;
const withPeriods = (...periods) => ({ ...NIGHT_TARIFF, periods });

test.each([
  ['a night rate', NIGHT_TARIFF, 7],
  ['a peak', PEAK_TARIFF, 19],
  ['one price', withPeriods(), 24],
  ['hourly prices', dayAheadTariff(2, MONDAY_S, 2), 8],
  ['three rates', withPeriods({ start: '00:30', end: '04:30', pricePerKWh: 0.1 }, PEAK_TARIFF.periods[0]), 4],
  [
    'a free hour, too short to fill a tank',
    withPeriods({ start: '13:00', end: '14:00', pricePerKWh: 0 }, PEAK_TARIFF.periods[0]),
    19,
  ],
])('the cheap hours of %s', (_, tariff, hours) => {
  expect(cheapQuarters(tariff, 'UTC', MONDAY_S, 96).filter(Boolean)).toHaveLength(4 * hours);
});

describe('the hygiene cycle', () => {
  const cheapSaturday = withPeriods(
    { start: '10:00', end: '16:00', pricePerKWh: 0.05, weekdays: [6] },
    NIGHT_TARIFF.periods[0],
  );
  const hoursFromMonday = (atH, { hygiene = {}, before = null, ...given }) => {
    const settings = controlSettingsSchema.parse({ mixingValve: true, hygiene: { enabled: true, ...hygiene } });
    const usual = { settings, tariff: cheapSaturday, lastS: null, awayUntilS: null, heatingS: 3 * HOUR_S };
    return (planHygiene(before, MONDAY_S + atH * HOUR_S, { ...usual, ...given }).startS - MONDAY_S) / HOUR_S;
  };

  test("takes the week's cheapest hours, and keeps to them", () => {
    expect(hoursFromMonday(0, {})).toBe(5 * 24 + 10);
    expect(hoursFromMonday(6 * 24, { lastS: MONDAY_S + (5 * 24 + 12) * HOUR_S })).toBe(12 * 24 + 12);
  });

  test('comes within a week of the last, even where cheaper hours lie just beyond', () => {
    expect(hoursFromMonday(0, { lastS: MONDAY_S - 2.5 * DAY_S })).toBe(4 * 24 + 5);
  });

  test('is not put off for ever once overdue', () => {
    const before = { startS: 0, latestS: MONDAY_S + 12 * HOUR_S };
    expect(hoursFromMonday(12, { before, lastS: MONDAY_S - 9 * DAY_S })).toBe(12);
  });

  test('keeps a time that was set, unless the tank has just been as hot', () => {
    const hygiene = { weekday: 2, startsAt: '03:00' };
    expect(hoursFromMonday(0, { hygiene })).toBe(27);
    expect(hoursFromMonday(27, { hygiene, lastS: MONDAY_S + 20 * HOUR_S })).toBe(27 + 7 * 24);
  });

  test('waits out an absence, and runs in the last night before the return', () => {
    expect(hoursFromMonday(0, { awayUntilS: MONDAY_S + (15 * 24 + 18) * HOUR_S })).toBe(15 * 24 + 4);
  });
});
