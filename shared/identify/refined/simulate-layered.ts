import { withCompressor } from '../../log/compressor-runs.ts';
import type { Log } from '../../log/log.ts';
import type { LayeredParameters } from '../../tank/parameters.ts';
import { USUAL_INLET_C } from '../../tank/surroundings.ts';
import { layerEdges } from '../../tank/tank-model.ts';
import { tankModelOf } from '../../tank/two-element-tank.ts';
import { profileThrough, type StartPoint, sourceBetween, USUAL_HALF_WIDTH } from './initial-profile.ts';
import { firstReadingC, isSameSensor } from './readings.ts';
import { LayeredRun } from './run-layers.ts';
import { atRows, timeGrid } from './time-grid.ts';

export interface LayerProfile {
  /** On the stretch's own clock. */
  timeS: number[];
  /** The centre of each layer, bottom to top, as the share of the tank's water below it. */
  heightFraction: number[];
  /** One array of layers for each time. */
  temperatureC: Float64Array[];
}

export interface LayeredPrediction {
  /** Row for row, in the order of the stretch's `sensors`. NaN for a sensor that the parameters do not know. */
  predictedC: Float64Array[];
  profile: LayerProfile;
}

const MOST_PROFILE_TIMES = 1000;

/**
 * Runs free from `startC`, or else from a stretch's first readings, driven by its power, ambient, flow and inlet.
 * Nothing is fitted.
 */
export function simulateLayered(tank: LayeredParameters, stretch: Log, startC?: Float64Array): LayeredPrediction {
  const model = tankModelOf(tank);
  const edges = layerEdges(model);
  const heightFraction = edges.slice(1).map((top, layer) => (edges[layer] + top) / 2);
  const profile: LayerProfile = { timeS: [], heightFraction, temperatureC: [] };
  const unknown = (): Float64Array => new Float64Array(stretch.timeS.length).fill(Number.NaN);
  const start = startC ?? startFromReadings(tank, stretch);
  if (start?.length !== heightFraction.length) return { predictedC: stretch.sensors.map(unknown), profile };

  const grid = timeGrid(tank.heatPump ? withCompressor(stretch) : stretch);
  const run = new LayeredRun(grid, model);
  const stride = Math.ceil(grid.edgesS.length / MOST_PROFILE_TIMES);
  run.begin(model, start);
  run.runWater({ flowLMin: grid.flowLMin, inletC: tank.inletC ?? USUAL_INLET_C }, (edge, layersC) => {
    if (edge % stride !== 0 && edge < grid.edgesS.length - 1) return;
    profile.timeS.push(stretch.timeS[0] + grid.edgesS[edge]);
    profile.temperatureC.push(layersC.slice());
  });
  run.readProbes(model);
  const predictedC = stretch.sensors.map((series) => {
    const sensor = tank.sensors.findIndex((known) => isSameSensor(known, series));
    return sensor < 0 ? unknown() : atRows(grid.edgesS, run.readingsC[sensor], stretch.timeS);
  });
  return { predictedC, profile };
}

/** The water at each sensor that has a reading when a stretch starts, from the bottom up. */
export function firstWater(tank: LayeredParameters, stretch: Log): Pick<StartPoint, 'height' | 'waterC'>[] {
  return tank.sensors
    .map((known) => {
      const series = stretch.sensors.find((candidate) => isSameSensor(candidate, known));
      const readingC = series ? firstReadingC(stretch.timeS, series.temperatureC) : Number.NaN;
      return { height: known.heightFraction, waterC: readingC - known.offsetK };
    })
    .filter(({ waterC }) => Number.isFinite(waterC))
    .sort((one, other) => one.height - other.height);
}

function startFromReadings(tank: LayeredParameters, stretch: Log): Float64Array | undefined {
  const model = tankModelOf(tank);
  const points = firstWater(tank, stretch).map(({ height, waterC }, index, all) => ({
    height,
    waterC,
    shift: 0,
    halfWidth: USUAL_HALF_WIDTH,
    source: sourceBetween(model, all[index - 1]?.height ?? height, height),
  }));
  return points.length > 0 ? profileThrough(model, layerEdges(model), points) : undefined;
}
