import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { localMidnightS } from '../../../shared/control/local-time.ts';
import { hasPriceAt, meanPrice, priceAt, stepPrices } from '../../../shared/control/tariff/prices.ts';
import { readTariff } from '../../../shared/control/tariff/read-tariff.ts';
import { PAPER_TARIFF } from '../../../shared/control/tariff/tariff.ts';
import { fixture, lacksPublicData, publicData } from '../../support/paths.ts';
import { MONDAY_S } from '../../support/study-cases.ts';

const DENVER = 'America/Denver';
const at = (iso) => Date.parse(iso) / 1000;
const read = (text, timeZone = 'UTC') => readTariff(text, 'prices.csv', { timeZone, zeroS: MONDAY_S });
const seasonal = read(readFileSync(fixture('formats/tariff-v1.json'), 'utf8'));

describe('time of use', () => {
  test.each([
    ['2026-07-15T16:00-06:00', 0.5],
    ['2026-07-15T15:59:59-06:00', 0.2],
    ['2026-07-15T21:00-06:00', 0.2],
    ['2026-07-19T17:00-06:00', 0.2],
    ['2026-09-30T20:00-06:00', 0.5],
    ['2026-10-01T20:00-06:00', 0.2],
    ['2026-12-31T08:00-07:00', 0.4],
    ['2027-01-01T08:00-07:00', 0.4],
    ['2026-07-18T03:00-06:00', -0.05],
    ['2026-07-17T03:00-06:00', 0.2],
    ['2026-01-10T06:30-07:00', 0.4],
  ])('%s costs %d', (iso, price) => {
    expect(priceAt(seasonal, DENVER, at(iso))).toBe(price);
  });

  test('a step that straddles a change gets the mean', () => {
    expect(meanPrice(seasonal, DENVER, at('2026-01-06T06:00-07:00'), 600)).toBeCloseTo(0.3, 12);
  });

  test.each([
    ['2026-03-08T12:00Z', 23, 16],
    ['2026-11-01T12:00Z', 25, 18],
  ])('the peak follows the wall clock on %s', (iso, hours, peakAfterHours) => {
    const midnightS = localMidnightS(at(iso), DENVER);
    expect(localMidnightS(at(iso), DENVER, 1) - midnightS).toBe(hours * 3600);
    const peak = stepPrices(PAPER_TARIFF, DENVER, midnightS, 3600, hours).map((price) => price > 0.46);
    expect([peak.indexOf(true), peak.lastIndexOf(true)]).toEqual([peakAfterHours, peakAfterHours + 2]);
  });

  test('a zone may be off the hour', () => {
    expect(priceAt(PAPER_TARIFF, 'Asia/Kathmandu', at('2026-01-05T11:15Z'))).toBe(0.47);
    expect(priceAt(PAPER_TARIFF, 'Asia/Kathmandu', at('2026-01-05T11:14Z'))).toBe(0.21);
  });
});

describe('a price series', () => {
  const day = read(`time,price\n${Array.from({ length: 24 }, (_, hour) => `${hour * 3600},${hour - 5}`).join('\n')}`);

  test('repeats its nearest day outside its span, and says that it is guessing', () => {
    for (const days of [-3, 0, 1, 40]) {
      const timeS = MONDAY_S + days * 86_400 + 2.5 * 3600;
      expect(priceAt(day, 'UTC', timeS)).toBe(-3);
      expect(meanPrice(day, 'UTC', timeS, 3600)).toBeCloseTo(-2.5, 9);
      expect(hasPriceAt(day, timeS)).toBe(days === 0);
    }
  });

  test('reads local dates through a repeated hour, semicolons and prices per MWh', () => {
    const text =
      'Start;EUR/MWh\n2026-10-25 01:00;80,5\n2026-10-25 02:00;-12\n2026-10-25 02:00;30\n2026-10-25 03:00;40\n';
    const { slots } = read(text, 'Europe/Berlin');
    expect(slots.map(({ startS }) => startS - at('2026-10-24T23:00Z'))).toEqual([0, 3600, 7200, 10_800]);
    expect(slots.map(({ pricePerKWh }) => pricePerKWh)).toEqual([0.0805, -0.012, 0.03, 0.04]);
  });

  test.skipIf(lacksPublicData).each([
    ['prices_hourly.csv', 1440, 0.466],
    ['prices_time_of_use.csv', 240, 0.34116],
  ])('reads %s', (name, count, priceAtSix) => {
    const tariff = read(readFileSync(publicData(`schedules/${name}`), 'utf8'));
    expect(tariff.slots).toHaveLength(count);
    expect(priceAt(tariff, 'UTC', MONDAY_S + 6 * 3600)).toBe(priceAtSix);
    expect(hasPriceAt(tariff, MONDAY_S + 60 * 86_400 - 1)).toBe(true);
  });
});

test('a version in quotes is that version', () => {
  expect(read(JSON.stringify({ ...PAPER_TARIFF, version: '1' }))).toEqual(PAPER_TARIFF);
});

test.each([
  ['', /holds no values/],
  ['time,watts\n0,1', /there is no column of prices/],
  ['time,price\n0,0.2\n\n3600,free', /line 4: "free" is not a price/],
  ['time,price\n0,0,2', /line 2: 3 cells stand under 2 names/],
  ['time,price\n5/1/2026,0.2', /day first or month first/],
  ['time,cost,duration\n0,0.2,7200\n3600,0.2,3600', /line 2: .*overlaps/],
  [JSON.stringify({ ...PAPER_TARIFF, version: 2 }), /newer TankFit/],
  [JSON.stringify({ ...PAPER_TARIFF, version: 'one' }), /"version": expected 1/],
  [JSON.stringify({ ...PAPER_TARIFF, periods: [{ pricePerKWh: 1, start: '5pm', end: '20:00' }] }), /24-hour time/],
  [JSON.stringify({ ...PAPER_TARIFF, periods: [{ ...PAPER_TARIFF.periods[0], weekday: [1] }] }), /weekday/],
])('bad tariff %# is refused with its cause', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
