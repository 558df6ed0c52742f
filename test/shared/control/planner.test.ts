import { expect, test } from 'vitest';
import { learnHabits, noHabits } from '../../../shared/control/draws/habits.ts';
import { plannerStateSchema, stepPlanner } from '../../../shared/control/planner/planner.ts';
import { MONDAY_S } from '../../support/study-cases.ts';
import { NIGHT_TARIFF } from '../../support/tariff-cases.ts';

const HOUR_S = 3600;
const TANK = {
  volumeL: 200,
  lossWPerK: 2,
  sources: [
    { reach: 0.85, stepsW: [3000] },
    { reach: 0.3, stepsW: [3000] },
  ],
  topFirst: false,
  simultaneous: false,
  tapC: 40,
  fullC: 53,
};
const SETUP = { tank: TANK, tariff: NIGHT_TARIFF, settings: { timeZone: 'UTC', dailyUseL: 200, reserve: 'usual' } };

/** Two showers at 08:00 and two at 19:00, on every day of three weeks. */
const HABITS = Array.from({ length: 21 * 96 }).reduce(
  (habits, _, quarter) =>
    learnHabits(habits, MONDAY_S + 900 * quarter, [32, 33, 76, 77].includes(quarter % 96) ? 50 : 0, 'UTC'),
  noHabits(),
);

const water = (hotShare) => ({
  layersC: [12, 52],
  edges: [0, 1 - hotShare, 1],
  inletC: 12,
  doubtL: 0,
});

const planAt = (hour, hotShare, changes = {}) =>
  stepPlanner(null, MONDAY_S + hour * HOUR_S, water(hotShare), HABITS, { ...SETUP, ...changes });

const heatedHours = ({ forecast }) =>
  forecast.powerW.flatMap((powerW, step) =>
    powerW.some(Boolean) ? [(forecast.startS - MONDAY_S) / HOUR_S + step / 4] : [],
  );

test('fills the tank late in the cheap hours, and says when and why', () => {
  const state = planAt(0, 0.1);
  expect(state.powerW).toEqual([0, 0]);
  expect(state.forecast.next.reason).toBe('cheap');
  expect((state.forecast.next.atS - MONDAY_S) / HOUR_S).toBeGreaterThanOrEqual(2.5);
  expect(state.forecast.hotWaterL[28]).toBeGreaterThan(220);
});

test('holds a reserve only when a draw is likely before the next cheap heat', () => {
  expect(planAt(18.25, 0.05)).toMatchObject({ powerW: [0, 3000], forecast: { next: { reason: 'demand' } } });
  expect(planAt(22.5, 0.05).powerW).toEqual([0, 0]);
});

test('a larger reserve heats where a smaller one waits', () => {
  const heats = (reserve) =>
    [9, 11, 13, 15, 17, 20, 21, 22].filter(
      (hour) => planAt(hour, 0.05, { settings: { ...SETUP.settings, reserve } }).running,
    ).length;
  expect(heats('large')).toBeGreaterThan(heats('small'));
});

test('finds the one quarter hour in which it is paid to heat', () => {
  const slots = Array.from({ length: 200 }, (_, quarter) => ({
    startS: MONDAY_S + 900 * quarter,
    durationS: 900,
    pricePerKWh: quarter === 9 ? -0.5 : 0.3,
  }));
  const tariff = { version: 1, kind: 'series', currency: '$', slots };
  expect(heatedHours(planAt(0, 0.7, { tariff }))[0]).toBe(2.25);
});

test('a difference in price too small to pay for a closure does not split a charge', () => {
  const closures = (ripple) => {
    const slots = Array.from({ length: 200 }, (_, quarter) => ({
      startS: MONDAY_S + 900 * quarter,
      durationS: 900,
      pricePerKWh: quarter % 96 < 28 ? 0.12 + ripple * (quarter % 2) : 0.32,
    }));
    const hours = heatedHours(planAt(0, 0.1, { tariff: { version: 1, kind: 'series', currency: '$', slots } }));
    return hours.filter((hour) => hour < 7 && !hours.includes(hour - 0.25)).length;
  };
  expect(closures(0.004)).toBe(1);
  expect(closures(0.08)).toBeGreaterThan(5);
});

test('a source with steps is only ever asked for one of them', () => {
  const stepsW = [500, 1000, 1500, 2000, 2500, 3000, 3500];
  const tank = { ...TANK, sources: [{ reach: 0.85, stepsW }] };
  const asked = [5, 6, 6.75, 7.5, 18].flatMap((hour) =>
    [0.1, 0.5, 0.82].map((hot) => planAt(hour, hot, { tank }).powerW[0]),
  );
  expect(asked.filter((powerW) => powerW > 0).length).toBeGreaterThan(3);
  expect(asked.filter((powerW) => powerW > 0 && !stepsW.includes(powerW))).toEqual([]);
});

test('leaves the tank cold while the household is away, and is hot for its return', () => {
  const away = (untilH) => ({ away: { untilS: MONDAY_S + untilH * HOUR_S, backAtC: 50 } });
  expect(heatedHours(planAt(0, 0, away(200)))).toEqual([]);
  const returning = planAt(0, 0, away(14));
  expect(returning.forecast.next.reason).toBe('return');
  expect(returning.forecast.hotWaterL[56]).toBeGreaterThan(200);
});

test('its state survives JSON, and a new tariff is planned for within a minute', () => {
  const first = planAt(5, 0.1);
  const next = (state, changes = {}) =>
    stepPlanner(state, MONDAY_S + 5 * HOUR_S + 60, water(0.1), noHabits(), { ...SETUP, ...changes });
  expect(next(plannerStateSchema.parse(JSON.parse(JSON.stringify(first))))).toEqual(next(first));
  expect(next(first).powerW).toContain(3000);
  const tariff = { ...NIGHT_TARIFF, periods: [{ start: '05:00', end: '05:30', pricePerKWh: 5 }] };
  expect(next(first, { tariff }).powerW).toEqual([0, 0]);
});
