import type { SensorRole } from '../../shared/log/log.ts';
import { clamp } from '../../shared/numerics/basics.ts';

/** Told apart with the common colour vision deficiencies, and legible on light and dark. */
export const SENSOR_COLORS: Record<SensorRole, string> = {
  lower: '#2b8fd6',
  middle: '#d9930d',
  upper: '#dc4f2f',
  tank: '#8d949c',
};
export const ELEMENT_COLORS = { lower: SENSOR_COLORS.middle, upper: SENSOR_COLORS.upper };
export const COMPRESSOR_COLOR = '#b565c9';
export const SERIES_COLORS = ['#2b8fd6', '#dc4f2f', '#12a07a', '#b565c9', '#d9930d', '#8d949c', '#56b4e9', '#cc79a7'];

export const SPAN_COLORS = {
  idle: 'rgba(140,148,156,0.10)',
  heating: 'rgba(240,120,40,0.14)',
  rest: 'rgba(60,140,220,0.08)',
  draw: 'rgba(18,160,122,0.20)',
  excluded: 'rgba(120,120,120,0.35)',
  heldOut: 'rgba(181,101,201,0.18)',
  finding: 'rgba(250,190,20,0.28)',
  peak: 'rgba(140,148,156,0.20)',
};

const WATER_RGB = [
  [52, 125, 205],
  [150, 205, 235],
  [250, 225, 160],
  [245, 150, 70],
  [205, 50, 40],
];
const COLDEST_C = 10;
const HOTTEST_C = 62;

/** Cold to hot, for heat maps. */
export const WATER_COLORSCALE: [number, string][] = WATER_RGB.map((rgb, index) => [
  index / (WATER_RGB.length - 1),
  `rgb(${rgb.join(',')})`,
]);

export function waterColor(temperatureC: number): string {
  const position = clamp((temperatureC - COLDEST_C) / (HOTTEST_C - COLDEST_C), 0, 1) * (WATER_RGB.length - 1);
  const below = Math.min(Math.floor(position), WATER_RGB.length - 2);
  const rgb = WATER_RGB[below].map((level, channel) =>
    Math.round(level + (position - below) * (WATER_RGB[below + 1][channel] - level)),
  );
  return `rgb(${rgb.join(',')})`;
}
