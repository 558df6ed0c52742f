import type { Log } from '../../log/log.ts';
import type { LayeredParameters } from '../../tank/parameters.ts';
import { layerEdges } from '../../tank/tank-model.ts';
import { tankModelOf } from '../../tank/two-element-tank.ts';
import { elementBetween, type StartPoint, USUAL_HALF_WIDTH } from './initial-profile.ts';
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

/** Runs free from `startC`, or else from a stretch's first readings, driven by its power and ambient. Nothing is fitted. */
export function simulateLayered(tank: LayeredParameters, stretch: Log, startC?: Float64Array): LayeredPrediction {
  const edges = layerEdges(tankModelOf(tank));
  const heightFraction = edges.slice(1).map((top, layer) => (edges[layer] + top) / 2);
  const profile: LayerProfile = { timeS: [], heightFraction, temperatureC: [] };
  const unknown = (): Float64Array => new Float64Array(stretch.timeS.length).fill(Number.NaN);
  const start = startC ?? startFromReadings(tank, stretch, edges);
  if (start.length === 0) return { predictedC: stretch.sensors.map(unknown), profile };

  const grid = timeGrid(stretch);
  const run = new LayeredRun(grid, tank.sensors.length);
  const stride = Math.ceil(grid.edgesS.length / MOST_PROFILE_TIMES);
  run.runWater(tank, start, (edge, layersC) => {
    if (edge % stride !== 0 && edge < grid.edgesS.length - 1) return;
    profile.timeS.push(stretch.timeS[0] + grid.edgesS[edge]);
    profile.temperatureC.push(layersC.slice());
  });
  run.readSensors(tank);
  const predictedC = stretch.sensors.map((series) => {
    const sensor = tank.sensors.findIndex((known) => isSameSensor(known, series));
    return sensor < 0 ? unknown() : atRows(grid.edgesS, run.readingsC[sensor], stretch.timeS);
  });
  return { predictedC, profile };
}

function startFromReadings(tank: LayeredParameters, stretch: Log, edges: number[]): StartPoint[] {
  const points = tank.sensors
    .map((known, sensor) => {
      const series = stretch.sensors.find((candidate) => isSameSensor(candidate, known));
      const readingC = series ? firstReadingC(stretch.timeS, series.temperatureC) : Number.NaN;
      return { sensor, height: known.heightFraction, waterC: readingC - known.offsetK };
    })
    .filter(({ waterC }) => Number.isFinite(waterC))
    .sort((one, other) => one.height - other.height);
  return points.map(({ sensor, height, waterC }, index) => ({
    sensor,
    waterC,
    shift: 0,
    halfWidth: USUAL_HALF_WIDTH,
    element: elementBetween(edges, points[index - 1]?.height ?? height, height),
  }));
}
