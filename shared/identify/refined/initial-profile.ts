import { clamp } from '../../numerics/basics.ts';
import { pointAt, temperatureAt } from '../../tank/layers.ts';
import { LAYER_COUNT, LOWER_ELEMENT_LAYER, UPPER_ELEMENT_LAYER } from './layers.ts';

/** The water at one sensor when a stretch starts, and the thermocline between it and the sensor below. */
export interface StartPoint {
  /** An index into the tank's sensors. */
  sensor: number;
  waterC: number;
  /** The thermocline's distance from where it is expected, as a share of the gap between the two sensors. */
  shift: number;
  /** The thermocline's half-thickness, as a share of the tank's height. */
  halfWidth: number;
  /** The element at which the thermocline is expected; midway between the sensors where there is none. */
  element?: 'lower' | 'upper';
}

export const USUAL_HALF_WIDTH = 0.1;
const MATCHING_SWEEPS = 3;

/** An element leaves a thermocline at its own height, so that is where one is looked for first. */
export function elementBetween(edges: number[], belowHeight: number, aboveHeight: number): StartPoint['element'] {
  const isBetween = (layer: number): boolean => belowHeight < edges[layer] && edges[layer] <= aboveHeight;
  if (isBetween(UPPER_ELEMENT_LAYER)) return 'upper';
  return isBetween(LOWER_ELEMENT_LAYER) ? 'lower' : undefined;
}

/** Plateaus joined by smooth steps, one plateau for each point. `points` and `heights` run from bottom to top. */
export function fillProfile(layersC: Float64Array, edges: number[], points: StartPoint[], heights: number[]): void {
  const steps = points.slice(1).map((point, below) => {
    const [low, high] = [heights[below], heights[below + 1]];
    const element = point.element === 'upper' ? UPPER_ELEMENT_LAYER : LOWER_ELEMENT_LAYER;
    const expected = point.element ? edges[element] : (low + high) / 2;
    const centre = clamp(expected + point.shift * (high - low), Math.min(low, high), Math.max(low, high));
    return smoothStep(edges, centre, point.halfWidth);
  });
  const probePoints = heights.map((height) => pointAt(edges, height));
  const plateausC = points.map(({ waterC }) => waterC);
  for (let sweep = 0; ; sweep++) {
    layersC.fill(plateausC[0]);
    steps.forEach((step, below) => {
      const riseK = plateausC[below + 1] - plateausC[below];
      for (let i = 0; i < LAYER_COUNT; i++) layersC[i] += riseK * step[i];
    });
    if (sweep === MATCHING_SWEEPS) return;
    // A sensor inside a thermocline reads less than the plateau above it.
    for (let i = 0; i < points.length; i++) plateausC[i] += points[i].waterC - temperatureAt(layersC, probePoints[i]);
  }
}

/** Layer averages of a cubic step from 0 to 1. Averaging keeps them smooth in `centre` however sharp the step is. */
function smoothStep(edges: number[], centre: number, halfWidth: number): number[] {
  const integral = (height: number): number => {
    const x = clamp((height - centre + halfWidth) / (2 * halfWidth), 0, 1);
    return 2 * halfWidth * x * x * x * (1 - x / 2) + Math.max(0, height - centre - halfWidth);
  };
  const averages: number[] = [];
  for (let i = 0; i < LAYER_COUNT; i++) {
    averages.push((integral(edges[i + 1]) - integral(edges[i])) / (edges[i + 1] - edges[i]));
  }
  return averages;
}
