import { durationS } from './log.ts';
import type { Stretch } from './stretches.ts';

/** Times that were converted from hours or dates miss a whole step by rounding error. */
const TIME_TOLERANCE_S = 1e-3;

function countReadings(values: Float64Array): number {
  let count = 0;
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) count++;
  return count;
}

/** Interpolates. Missing readings are bridged over one step of the grid, or the sensor's own usual pause. */
function readingsAt(gridS: Float64Array, stepS: number, timeS: Float64Array, values: Float64Array): Float64Array {
  const result = new Float64Array(gridS.length).fill(Number.NaN);
  let usualPauseS: number | undefined;
  const mayBridge = (pauseS: number): boolean => {
    if (pauseS <= stepS) return true;
    usualPauseS ??= (timeS[timeS.length - 1] - timeS[0]) / countReadings(values);
    return pauseS <= 1.5 * usualPauseS;
  };
  let point = 0;
  let before = -1;
  for (let row = 0; row < timeS.length && point < gridS.length; row++) {
    if (Number.isNaN(values[row])) continue;
    for (; point < gridS.length && gridS[point] <= timeS[row] + TIME_TOLERANCE_S; point++) {
      if (gridS[point] >= timeS[row] - TIME_TOLERANCE_S) result[point] = values[row];
      else if (before >= 0 && (before === row - 1 || mayBridge(timeS[row] - timeS[before]))) {
        const share = (gridS[point] - timeS[before]) / (timeS[row] - timeS[before]);
        result[point] = values[before] + share * (values[row] - values[before]);
      }
    }
    before = row;
  }
  return result;
}

/** The mean over each step of a value that holds from one row to the next. */
function meansOver(gridS: Float64Array, stepS: number, timeS: Float64Array, values: Float64Array): Float64Array {
  const result = new Float64Array(gridS.length);
  let point = 0;
  for (let row = 0; row < timeS.length - 1; row++) {
    if (values[row] === 0) continue;
    while (point < gridS.length - 1 && gridS[point + 1] <= timeS[row]) point++;
    for (let step = point; step < gridS.length - 1 && gridS[step] < timeS[row + 1]; step++) {
      const overlapS = Math.min(timeS[row + 1], gridS[step + 1]) - Math.max(timeS[row], gridS[step]);
      result[step] += (values[row] * overlapS) / stepS;
    }
  }
  return result;
}

/**
 * The published fit's grid: even steps from the stretch's first row, with temperatures interpolated and power
 * averaged over each step. A trailing part step is dropped.
 */
export function onGrid(stretch: Stretch, stepS: number): Stretch {
  const { timeS } = stretch;
  const gridS = new Float64Array(Math.floor((durationS(stretch) + TIME_TOLERANCE_S) / stepS) + 1);
  for (let point = 0; point < gridS.length; point++) gridS[point] = timeS[0] + point * stepS;
  const readings = (values: Float64Array): Float64Array => readingsAt(gridS, stepS, timeS, values);
  return {
    ...stretch,
    timeS: gridS,
    sensors: stretch.sensors.map((sensor) => ({ ...sensor, temperatureC: readings(sensor.temperatureC) })),
    powerLowerW: meansOver(gridS, stepS, timeS, stretch.powerLowerW),
    powerUpperW: meansOver(gridS, stepS, timeS, stretch.powerUpperW),
    ambientC: stretch.ambientC && readings(stretch.ambientC),
    inletC: undefined,
  };
}
