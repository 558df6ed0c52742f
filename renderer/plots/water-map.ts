import type { Data } from 'plotly.js';
import { quantile } from '../../shared/numerics/basics.ts';
import { WATER_COLORSCALE } from './colors.ts';

export interface ColorRange {
  zmin: number;
  zmax: number;
}

/** Wide enough that a uniform tank's noise shows as no pattern. */
export function colorRangeOf(shown: number[][]): ColorRange {
  const values = shown.flat();
  const zmin = quantile(values, 0.001) || 0;
  return { zmin, zmax: Math.max(zmin + 4, quantile(values, 0.999) || 0) };
}

/** The water's temperature, in the units shown, over time and height. */
export function waterMapTrace(
  { hours, heightFractions }: { hours: number[]; heightFractions: number[] },
  trace: ColorRange & { name: string; z: number[][]; yaxis?: string },
): Data {
  return {
    type: 'heatmap',
    x: hours,
    y: heightFractions.map((fraction) => 100 * fraction),
    ...trace,
    colorscale: WATER_COLORSCALE,
    showscale: false,
    // An unsmoothed map needs an inline style too.
    zsmooth: 'fast',
    zhoverformat: '.1f',
    hoverongaps: false,
  } as Data;
}
