import { clamp } from '../../numerics/basics.ts';
import { pointAt, temperatureAt } from '../../tank/layers.ts';
import { sourceHeight, type TankModel } from '../../tank/tank-model.ts';

/** The water at one height when a stretch starts, and the thermocline between it and the point below. */
export interface StartPoint {
  height: number;
  waterC: number;
  /** The thermocline's distance from where it is expected, as a share of the gap between the two points. */
  shift: number;
  /** The thermocline's half-thickness, as a share of the tank's height. */
  halfWidth: number;
  /** The source at which the thermocline is expected; midway between the points where there is none. */
  source?: number;
}

export const USUAL_HALF_WIDTH = 0.1;
const MATCHING_SWEEPS = 3;

/** A source leaves a thermocline at its own height, so that is where one is looked for first. */
export function sourceBetween(model: TankModel, belowHeight: number, aboveHeight: number): number | undefined {
  const heights = model.sources.map((source) => sourceHeight(model, source));
  const between = heights.filter((height) => belowHeight < height && height <= aboveHeight);
  return between.length > 0 ? heights.indexOf(Math.max(...between)) : undefined;
}

/** Plateaus joined by smooth steps, one plateau for each point. `points` run from bottom to top. */
export function profileThrough(model: TankModel, edges: number[], points: StartPoint[]): Float64Array {
  const layersC = new Float64Array(edges.length - 1);
  const steps = points.slice(1).map(({ height: high, source, shift, halfWidth }, below) => {
    const low = points[below].height;
    const expected = source === undefined ? (low + high) / 2 : sourceHeight(model, model.sources[source]);
    return smoothStep(
      edges,
      clamp(expected + shift * (high - low), Math.min(low, high), Math.max(low, high)),
      halfWidth,
    );
  });
  const probePoints = points.map(({ height }) => pointAt(edges, height));
  const plateausC = points.map(({ waterC }) => waterC);
  for (let sweep = 0; ; sweep++) {
    layersC.fill(plateausC[0]);
    steps.forEach((step, below) => {
      const riseK = plateausC[below + 1] - plateausC[below];
      for (let i = 0; i < layersC.length; i++) layersC[i] += riseK * step[i];
    });
    if (sweep === MATCHING_SWEEPS) return layersC;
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
  for (let i = 0; i < edges.length - 1; i++) {
    averages.push((integral(edges[i + 1]) - integral(edges[i])) / (edges[i + 1] - edges[i]));
  }
  return averages;
}
