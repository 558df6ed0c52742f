import { type Log, rowAtOrAfter, type SensorSeries } from '../../log/log.ts';
import { clamp } from '../../numerics/basics.ts';
import type { LayeredParameters } from '../../tank/parameters.ts';
import { isSameSensor } from '../refined/readings.ts';
import type { StretchTraces } from '../traces.ts';
import { hoursAt, type LogPlace, secondsAt } from './timeline.ts';

/** Temperatures by height, then by time. NaN where there are none. */
export interface HeatMap {
  hours: number[];
  heightFractions: number[];
  measuredC: number[][];
  layeredC: number[][] | null;
}

interface ProfilePoint {
  height: number;
  valueC: number;
}

const COLUMNS = 600;
const ROWS = 32;
const USUAL_HEIGHTS = { lower: 0.1, middle: 0.35, upper: 0.8 };

function heightOf(sensor: SensorSeries, log: Log, layered: LayeredParameters | undefined): number {
  const further = log.sensors.filter(({ role }) => role === 'tank');
  return (
    sensor.heightFraction ??
    layered?.sensors.find((fitted) => isSameSensor(fitted, sensor))?.heightFraction ??
    (sensor.role === 'tank' ? (further.indexOf(sensor) + 1) / (further.length + 1) : USUAL_HEIGHTS[sensor.role])
  );
}

/** Straight between the points, and level beyond the outer ones. */
function atHeight(points: ProfilePoint[], height: number): number {
  const above = points.findIndex((point) => point.height >= height);
  if (above <= 0) return points.at(above)?.valueC ?? Number.NaN;
  const [low, high] = [points[above - 1], points[above]];
  return low.valueC + ((height - low.height) / (high.height - low.height)) * (high.valueC - low.valueC);
}

export function heatMap(
  logs: Log[],
  places: LogPlace[],
  stretches: StretchTraces[],
  layered?: LayeredParameters,
): HeatMap {
  const last = places.at(-1);
  const endH = last ? hoursAt(last, last.endS) : 0;
  const hours = Array.from({ length: COLUMNS }, (_, column) => (endH * (column + 0.5)) / COLUMNS);
  const heightFractions = Array.from({ length: ROWS }, (_, row) => (row + 0.5) / ROWS);
  const blank = (): number[][] => heightFractions.map(() => hours.map(() => Number.NaN));
  const paint = (
    map: number[][],
    place: LogPlace,
    timeS: ArrayLike<number>,
    pointsAt: (row: number) => ProfilePoint[],
  ): void => {
    hours.forEach((atH, column) => {
      const atS = secondsAt(place, atH);
      if (!(atS >= timeS[0] && atS <= timeS[timeS.length - 1])) return;
      const points = pointsAt(clamp(rowAtOrAfter(timeS, atS), 0, timeS.length - 1));
      for (const [row, height] of heightFractions.entries()) map[row][column] = atHeight(points, height);
    });
  };

  const measuredC = blank();
  logs.forEach((log, index) => {
    const placed = log.sensors
      .map((sensor) => ({ sensor, height: heightOf(sensor, log, layered) }))
      .sort((first, second) => first.height - second.height);
    paint(measuredC, places[index], log.timeS, (row) =>
      placed
        .map(({ sensor, height }) => ({ height, valueC: sensor.temperatureC[row] }))
        .filter(({ valueC }) => Number.isFinite(valueC)),
    );
  });
  if (!layered) return { hours, heightFractions, measuredC, layeredC: null };

  const layeredC = blank();
  for (const { profile, logIndex } of stretches) {
    if (!profile) continue;
    paint(layeredC, places[logIndex], profile.timeS, (row) =>
      profile.heightFraction.map((height, layer) => ({ height, valueC: profile.temperatureC[row][layer] })),
    );
  }
  return { hours, heightFractions, measuredC, layeredC };
}
