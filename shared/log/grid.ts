import { durationS, rowAtOrAfter } from './log.ts';
import type { Stretch } from './stretches.ts';

/** Times that were converted from hours or dates miss a whole step by rounding error. */
const TIME_TOLERANCE_S = 1e-3;

function countReadings(values: Float64Array): number {
  let count = 0;
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) count++;
  return count;
}

/**
 * Interpolates. Missing readings are bridged over one step of the grid, or the sensor's own usual pause.
 * `rows` holds the first row at or after each point.
 */
function readingsAt(gridS: Float64Array, rows: Int32Array, timeS: Float64Array, values: Float64Array): Float64Array {
  const result = new Float64Array(gridS.length).fill(Number.NaN);
  let longestPauseS: number | undefined;
  const mayBridge = (pauseS: number): boolean => {
    longestPauseS ??= Math.max(
      gridS[1] - gridS[0] || 0,
      (1.5 * (timeS[timeS.length - 1] - timeS[0])) / countReadings(values),
    );
    return pauseS <= longestPauseS;
  };
  let before = -1;
  let after = -1;
  for (let point = 0; point < gridS.length; point++) {
    if (after < rows[point]) {
      for (before = rows[point] - 1; before > after && Number.isNaN(values[before]); ) before--;
      for (after = rows[point]; after < values.length && Number.isNaN(values[after]); ) after++;
    }
    if (after >= values.length) break;
    if (gridS[point] >= timeS[after] - TIME_TOLERANCE_S) result[point] = values[after];
    else if (before >= 0 && (before === after - 1 || mayBridge(timeS[after] - timeS[before]))) {
      const share = (gridS[point] - timeS[before]) / (timeS[after] - timeS[before]);
      result[point] = values[before] + share * (values[after] - values[before]);
    }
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
  const rows = new Int32Array(gridS.length);
  for (let point = 0; point < gridS.length; point++) {
    gridS[point] = timeS[0] + point * stepS;
    rows[point] = rowAtOrAfter(timeS, gridS[point] - TIME_TOLERANCE_S);
  }
  const readings = (values: Float64Array): Float64Array => readingsAt(gridS, rows, timeS, values);
  return {
    ...stretch,
    timeS: gridS,
    sensors: stretch.sensors.map((sensor) => ({ ...sensor, temperatureC: readings(sensor.temperatureC) })),
    powerLowerW: meansOver(gridS, stepS, timeS, stretch.powerLowerW),
    powerUpperW: meansOver(gridS, stepS, timeS, stretch.powerUpperW),
    compressorW: stretch.compressorW && meansOver(gridS, stepS, timeS, stretch.compressorW),
    ambientC: stretch.ambientC && readings(stretch.ambientC),
    inletC: stretch.flowLMin && stretch.inletC && readings(stretch.inletC),
    flowLMin: stretch.flowLMin && meansOver(gridS, stepS, timeS, stretch.flowLMin),
  };
}
