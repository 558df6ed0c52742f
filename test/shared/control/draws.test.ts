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
import { readDrawFile, readDraws } from '../../../shared/control/draws/read-draws.ts';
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

describe('however its times are written, a file gives the same litres in the same hour', () => {
  const readHours = (text) => {
    const { profiles, notes } = readDrawFile(text, 'draws.csv', 'Europe/Berlin');
    return { hours: hourlyLitres(profiles[0]), notes: notes.map(({ code }) => code) };
  };

  test('spreadsheet dates', () => {
    const { hours } = readHours(readFileSync(fixture('cases/draws-serial-dates.csv'), 'utf8'));
    expect([hours.length, hours[6], hours[18], sum(hours)]).toEqual([24, 60, 90, 150]);
  });

  test.each([
    ['Draws in flat 2\n\nDatum;Uhrzeit;Durchfluss [l/min]\n05.01.2026;06:30;7,5\n05.01.2026;06:38;0'],
    ['time\tflow L/h\n1/5/2026 6:30 AM\t450\n1/5/2026 6:38 AM\t0'],
    ['flow_L_min,time_h\n7.5,6.5\n0,6.633333333'],
    ['time,flow_L_min\n0.27083333,7.5\n0.27638889,0'],
    ['time,flow_L_min\n2026-01-05T06:30-05:00,7.5\n2026-01-05T06:38-05:00,0'],
    ['time,flow_L_min\n2026-01-05T05:30Z,7.5\n2026-01-05T05:38Z,0'],
    ['time,flow_L_min\n4 Mar 2026 06:30,7.5\n4 Mar 2026 06:38,0'],
    ['start,duration_min,flow_L_min\n06:30,8,7.5'],
    ['time,flow_L_min\n06:30,7.5\n06:38,0\n23:59,0'],
    ['time,flow_L_min\n06:38,0\n06:30,7.5\n00:10,0'],
  ])('%j', (text) => {
    const { hours } = readHours(text);
    expect([hours.length, hours[6], sum(hours)]).toEqual([24, expect.closeTo(60, 3), expect.closeTo(60, 3)]);
  });

  test.each([
    ['2026-01-05', '2026-01-07'],
    ['1/5/2026', '1/7/2026'],
    ['5.1.2026', '7.1.2026'],
    ['Mon', 'Wed'],
  ])('a day without rows between %s and %s is a day without a draw', (first, last) => {
    const rows = [first, last].map((day) => `${day} 06:30,7.5\n${day} 06:38,0`);
    const { hours, notes } = readHours(`time,flow_L_min\n${rows.join('\n')}`);
    expect([hours.length, hours[6], hours[54], sum(hours)]).toEqual([72, 60, 60, 120]);
    expect(notes).toContain('draw-gap');
  });

  test('a quiet day and a regular list of changes are no gaps', () => {
    expect(readHours('time,flow_L_min\n00:00,0\n23:30,6\n23:40,0').hours[23]).toBe(60);
    const changes = Array.from({ length: 11 }, (_, step) => `${360 + 10 * step},${step % 2 ? 0 : 1}`);
    expect(sum(readHours(`time_min,flow_L_min\n${changes.join('\n')}\n520,0`).hours)).toBe(110);
  });

  test("a logger's last flow does not run on through its outage", () => {
    const minutes = [...Array(20).keys(), 600, 601, 602].map((minute) => `${minute},${minute === 19 ? 6 : 0}`);
    expect(sum(readHours(`time_min,flow_L_min\n${minutes.join('\n')}`).hours)).toBe(6);
  });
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
  ['time_s,flow_L_min\n0,1\n30,lots\n60,0', /line 3: "lots" is not a flow/],
  ['time,flow_L_min\n6.5,7\n6.6,0', /may be days, hours or minutes/],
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
