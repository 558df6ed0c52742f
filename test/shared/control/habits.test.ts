import { expect, test } from 'vitest';
import { DRAW_SIZES_L, drawChances, learnHabits, noHabits } from '../../../shared/control/draws/habits.ts';
import { MONDAY_S } from '../../support/study-cases.ts';

const HOUR_S = 3600;
const DAY_S = 24 * HOUR_S;

/** `litresAt(weekday, hour)` is what each minute draws; Monday is 0. */
function learned(days, litresAt, zone = 'UTC', from = noHabits()) {
  let habits = from;
  for (let atS = 0; atS < days * DAY_S; atS += 60) {
    habits = learnHabits(habits, MONDAY_S + atS, litresAt(Math.floor(atS / DAY_S) % 7, (atS % DAY_S) / HOUR_S), zone);
  }
  return habits;
}

function expectedL(habits, day, fromH, toH, zone = 'UTC') {
  const chancesAt = drawChances(habits, 200, zone);
  let litres = 0;
  for (let hour = fromH; hour < toH; hour += 0.25) {
    for (const [size, chance] of chancesAt(MONDAY_S + day * DAY_S + hour * HOUR_S).entries())
      litres += chance * DRAW_SIZES_L[size];
  }
  return litres;
}

const showerAt = (atH, hour) => (hour >= atH && hour < atH + 0.16 ? 10 : 0);

test('before any learning, a day holds the stated use', () => {
  expect(expectedL(noHabits(), 0, 0, 24)).toBeCloseTo(200, 6);
});

test('weekdays and weekends are learned apart', () => {
  const habits = learned(42, (day, hour) => showerAt(day < 5 ? 5 : 11, hour));
  expect(expectedL(habits, 1, 3, 7)).toBeGreaterThan(75);
  expect(expectedL(habits, 1, 9, 13)).toBeLessThan(10);
  expect(expectedL(habits, 5, 9, 13)).toBeGreaterThan(65);
  expect(expectedL(habits, 5, 3, 7)).toBeLessThan(20);
});

test('a bath is kept as one large draw, not as a trickle', () => {
  const habits = learned(28, (_, hour) => showerAt(20, hour));
  const [basin, , , , bath] = drawChances(habits, 0, 'UTC')(MONDAY_S + 20 * HOUR_S);
  expect(bath).toBeGreaterThan(0.1);
  expect(basin).toBe(0);
});

test("habits follow the household's clock, and old ones fade", () => {
  const zone = 'Asia/Tokyo';
  const before = learned(21, (_, hour) => showerAt(12, hour), zone);
  expect(before.weekday[2 * 21].draws[4]).toBeGreaterThan(5);
  const after = learned(70, (_, hour) => showerAt(3, hour), zone, before);
  expect(expectedL(after, 1, 11, 13, zone)).toBeLessThan(expectedL(before, 1, 11, 13, zone) / 5);
});

test('an open tap never makes the chances add up to more than one', () => {
  const chances = drawChances(
    learned(3, () => 30),
    5000,
    'UTC',
  )(MONDAY_S + 7 * HOUR_S);
  expect(chances.reduce((total, chance) => total + chance)).toBeCloseTo(1, 9);
});
