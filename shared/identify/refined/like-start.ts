import { type Log, rowAtOrAfter } from '../../log/log.ts';
import { mean } from '../../numerics/basics.ts';
import { pointAt, temperatureAt } from '../../tank/layers.ts';
import type { LayeredParameters } from '../../tank/parameters.ts';
import { layerEdges } from '../../tank/tank-model.ts';
import { tankModelOf } from '../../tank/two-element-tank.ts';
import { firstReadingC, isSameSensor } from './readings.ts';
import type { FittedTrace } from './refined-fit.ts';
import { firstWater } from './simulate-layered.ts';

/** Readings this close to the last of a fitted stretch go on from it. */
const CONTINUES_WITHIN_K = 0.4;
const ALIKE_WITHIN_K = 2.5;

/**
 * A few probes do not say where a tank in use has its thermocline, but its own past does. This gives the fitted
 * layers of the moment whose readings were most like the first of `next`, moved to agree with those.
 */
export function likeStart(
  tank: LayeredParameters,
  stretches: Log[],
  traces: FittedTrace[],
  next: Log,
): Float64Array | undefined {
  let best: { missK: number; layersC?: Float64Array } = { missK: ALIKE_WITHIN_K };
  stretches.forEach(({ sensors, timeS }, index) => {
    const pairs = next.sensors.flatMap((series) => {
      const pastC = sensors.find((known) => isSameSensor(known, series))?.temperatureC;
      return pastC ? [{ pastC, firstC: firstReadingC(next.timeS, series.temperatureC) }] : [];
    });
    const { profile } = traces[index];
    profile.timeS.forEach((atS, moment) => {
      const row = Math.min(timeS.length - 1, rowAtOrAfter(timeS, atS));
      const missK = Math.sqrt(mean(pairs.map(({ pastC, firstC }) => (pastC[row] - firstC) ** 2)));
      const merit = row === timeS.length - 1 && missK < CONTINUES_WITHIN_K ? missK - CONTINUES_WITHIN_K : missK;
      if (merit < best.missK) best = { missK: merit, layersC: profile.temperatureC[moment] };
    });
  });
  return best.layersC && movedToReadings(tank, best.layersC, next);
}

/** Each layer moves as the probe whose water is most like its own. */
function movedToReadings(tank: LayeredParameters, layersC: Float64Array, next: Log): Float64Array {
  const edges = layerEdges(tankModelOf(tank));
  const probes = firstWater(tank, next).map(({ height, waterC }) => {
    const pastC = temperatureAt(layersC, pointAt(edges, height));
    return { pastC, moveK: waterC - pastC };
  });
  return layersC.map((layerC) => {
    const weights = probes.map(({ pastC }) => 1 / (1 + (pastC - layerC) ** 2));
    return layerC + mean(probes.map(({ moveK }, probe) => moveK * weights[probe])) / mean(weights);
  });
}
