import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  daysOf,
  defaultDraws,
  gallonsPerDay,
  hourlyLitres,
  scaleDraws,
} from '../../../shared/control/draws/draw-profile.ts';
import { hourlyForecast, learnHour, nothingLearned } from '../../../shared/control/draws/forecast.ts';
import { readDraws } from '../../../shared/control/draws/read-draws.ts';
import { sum } from '../../../shared/numerics/basics.ts';
import { fixture, lacksPublicData, publicData } from '../../support/paths.ts';

const readFile = (path) => readDraws(readFileSync(path, 'utf8'), path);

test('the built-in day is the reference day', () => {
  const columns = readFile(fixture('simulated/draws/daily_draws.csv'));
  for (const [column, gallons] of [36, 54, 72].entries()) {
    const errors = defaultDraws(gallons).map((flowLMin, step) => Math.abs(flowLMin - columns[column][step]));
    expect(Math.max(...errors)).toBeLessThan(1e-4);
  }
});

test('scaling lengthens each draw and keeps its flow', () => {
  const scaled = scaleDraws(defaultDraws(36), 60);
  expect(gallonsPerDay(scaled)).toBeCloseTo(60, 9);
  expect(Math.max(...scaled)).toBeCloseTo(7, 9);
  expect(scaled.findIndex((flowLMin) => flowLMin > 0)).toBe(6.5 * 120);
});

test('a file may list only the changes, in other units', () => {
  const [profile] = readDraws('Time;Flow (gpm)\n06:00;2\n06:10;0\n18:30:15;1,5\n18:32:15;0\n', 'draws.csv');
  expect(gallonsPerDay(profile)).toBeCloseTo(23, 9);
  expect(hourlyLitres(profile)[18]).toBeCloseTo(3 * 3.785411784, 9);
});

test.skipIf(lacksPublicData).each([
  ['draws_uef_medium.csv', 2, 55],
  ['draws_dhwcalc_160L_28days.txt', 28, 43.2],
])('reads %s', (name, days, gallons) => {
  const profiles = readFile(publicData(`schedules/${name}`));
  expect(profiles.map(daysOf)).toEqual([days]);
  expect(gallonsPerDay(profiles[0])).toBeCloseTo(gallons, 1);
});

test.each([
  ['time_s,flow\n0,1', /line 1: .*unit in their heading/],
  ['time_s,flow_L_min\n0,1\n30,-2', /line 3: a flow must be from 0/],
  ['time_s,flow_L_min\n0,1\n0,2', /line 3: the time does not come after/],
  ['time_s,flow_L_min\n0,NaN', /line 2: "NaN" is not a flow/],
  ['time_s,flow_L_min\n0,0\n30,0', /no water is drawn/],
  ['time_s,flow_L_min\n0,1\n1e12,0', /more than 366 days/],
  ['1\n2\n3\n', /needs 1440 for each day/],
])('bad draw file %# is refused with its cause', (text, message) => {
  expect(() => readDraws(text, 'draws.csv')).toThrow(message);
});

describe('the forecast', () => {
  const afterDays = (days, litresAt) => {
    let learned = nothingLearned();
    for (let hour = 0; hour < days * 24; hour++)
      learned = learnHour(learned, hour % 24, litresAt(hour % 24, Math.floor(hour / 24)));
    return hourlyForecast(learned, 200);
  };

  test('starts as the default day, at the stated use', () => {
    const hours = afterDays(0);
    expect(sum(hours.map(({ meanL }) => meanL))).toBeCloseTo(200, 9);
    expect(hours[6].meanL).toBeCloseTo((200 * 41) / 133, 6);
  });

  test("becomes the household's own, with its spread", () => {
    const hours = afterDays(60, (hour, day) => (hour === 14 && day % 2 ? 80 : 0));
    expect(hours[14].meanL).toBeCloseTo(41, 0);
    expect(hours[14].spreadL).toBeCloseTo(40, 0);
    expect(hours[6].meanL).toBeLessThan(1);
  });

  test("takes an energy balance's negative hours off the others", () => {
    const hours = afterDays(200, (hour) => ({ 6: 90, 7: -30 })[hour] ?? 0);
    expect([hours[6].meanL, hours[7].meanL]).toEqual([expect.closeTo(60, 1), 0]);
  });
});
