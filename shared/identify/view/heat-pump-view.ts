import { DRAW_FROM_L_MIN } from '../../log/segments.ts';
import { runsOf } from '../../log/statistics.ts';
import { clamp, mean } from '../../numerics/basics.ts';
import type { LayeredParameters } from '../../tank/parameters.ts';
import { RIG_PROBES, warmings } from '../heat-pump/gain.ts';
import { isSameSensor } from '../refined/readings.ts';
import type { StretchTraces } from '../traces.ts';
import { hoursAt, type LogPlace } from './timeline.ts';

/** What the plots of a heat pump's fit need beyond the temperatures. */
export interface HeatPumpView {
  /** Metered or estimated, in hours of the axis. */
  draws: [fromH: number, toH: number][];
  /** The COP that the probes show by themselves, half an hour at a time. Empty where they are too few. */
  measured: { waterC: number; cop: number }[];
}

const WINDOW_S = 1800;
const MOST_POINTS = 1000;

function measuredCops(stretch: StretchTraces, tank: LayeredParameters, volumeM3: number): HeatPumpView['measured'] {
  const { sensors, compressorW, timeS, ambientC } = stretch;
  if (!compressorW || !ambientC || !tank.heatPump || sensors.length < RIG_PROBES) return [];
  const [bottom, top] = tank.heatPump.span;
  const heights = sensors.map(
    (series) => tank.sensors.find((known) => isSameSensor(known, series))?.heightFraction ?? 1,
  );
  const distances = heights.map((height) => Math.abs(height - clamp(height, bottom, top)));
  const atCondenser = sensors.filter((_, probe) => distances[probe] === Math.min(...distances));
  return warmings(stretch, compressorW, volumeM3, WINDOW_S).map(({ from, to, heatJ, electricJ }) => {
    const meanC = (some: typeof sensors): number =>
      mean(some.map(({ temperatureC }) => temperatureC[(from + to) >> 1]));
    const lostJ = tank.UA * (meanC(sensors) - ambientC[from]) * (timeS[to] - timeS[from]);
    return { waterC: meanC(atCondenser), cop: (heatJ + lostJ) / electricJ };
  });
}

export function heatPumpView(
  stretches: StretchTraces[],
  places: LogPlace[],
  tank: LayeredParameters,
  volumeM3: number,
): HeatPumpView {
  const draws = stretches.flatMap(({ timeS, flowLMin = [], logIndex }) =>
    runsOf(timeS.length - 1, (row) => flowLMin[row] > DRAW_FROM_L_MIN).map(([from, to]): [number, number] => [
      hoursAt(places[logIndex], timeS[from]),
      hoursAt(places[logIndex], timeS[to]),
    ]),
  );
  const measured = stretches
    .flatMap((stretch) => measuredCops(stretch, tank, volumeM3))
    .filter(({ waterC, cop }) => Number.isFinite(waterC + cop));
  return { draws, measured: measured.filter((_, index) => index % Math.ceil(measured.length / MOST_POINTS) === 0) };
}
