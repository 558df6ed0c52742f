import { expect, it } from 'vitest';
import { DISPLAY_UNITS, formatDuration } from '../../../shared/tank/display.ts';
import { parsePowerW, parseTemperatureC, parseVolumeM3 } from '../../../shared/tank/units.ts';

it.each([
  [parseVolumeM3, '189.3L', 0.1893],
  [parseVolumeM3, '189,3 l', 0.1893],
  [parseVolumeM3, '50gal', 0.18927059],
  [parseVolumeM3, '0.17m3', 0.17],
  [parseTemperatureC, '70F', 21.11111111],
  [parseTemperatureC, '-5 °C', -5],
  [parsePowerW, '4.5kW', 4500],
])('reads %o %s', (parse, text, expected) => expect(parse(text)).toBeCloseTo(expected, 7));

it.each([
  [parseVolumeM3, '189', /with its unit/],
  [parseVolumeM3, '50constructor', /with its unit/],
  [parseVolumeM3, '189m3', /out of range/],
  [parsePowerW, '4,500W', /two ways/],
  [parseTemperatureC, 'warm', /not a temperature/],
])('refuses %o %s', (parse, text, message) => expect(() => parse(text)).toThrow(message));

it('shows US units, and never NaN', () => {
  const { temperature, difference, volume } = DISPLAY_UNITS.us;
  expect([temperature.format(55), difference.format(1), volume.format(0.1893), volume.format(Number.NaN)]).toEqual([
    '131.0 °F',
    '1.80 °F',
    '50.0 gal',
    '–',
  ]);
  expect([45, 59.7, 3599, 11_100].map(formatDuration)).toEqual(['45 s', '1 min', '1 h', '3 h 5 min']);
});
