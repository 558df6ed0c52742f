import type { Alarm } from '../procedure/vocabulary.ts';
import { geometryOf } from '../tank/installation.ts';
import type { GuardConfig } from './config.ts';
import { hottestSensor, type SensorState } from './sensors.ts';

/** More than one step of a 1 °F probe. */
const RISE_K = 0.6;

/** For each sensor, its lowest reading since it was last well under the limit, or since it was found over it. */
export type LimitWatch = (number | null)[];

export function followLimit({ tank }: GuardConfig, before: LimitWatch, sensors: SensorState[]): LimitWatch {
  return sensors.map(({ temperatureC }, index) => {
    const lowestC = before[index] ?? temperatureC;
    if (temperatureC === null || lowestC === null) return lowestC;
    return Math.max(tank.limitC - 2 * RISE_K, Math.min(lowestC, temperatureC));
  });
}

/**
 * A sensor that forbids all heat. In service, water that was found over the limit and is getting no hotter forbids only
 * the element just below it, so that the cold water beneath can still be heated.
 */
export function overLimit({ tank, inService }: GuardConfig, watch: LimitWatch, sensors: SensorState[]): Alarm | null {
  const hot = sensors.filter(
    ({ temperatureC }, index) =>
      temperatureC !== null &&
      temperatureC >= tank.limitC &&
      (!inService || temperatureC >= (watch[index] ?? temperatureC) + RISE_K),
  );
  const hottest = hottestSensor(hot);
  return hottest && { code: 'over-temperature', ...hottest };
}

/** The believed reading nearest above a source. Null where no sensor above it has one. */
export function waterAboveC({ installation }: GuardConfig, sensors: SensorState[], source: number): number | null {
  for (const probe of geometryOf(installation)[source].probesAbove) {
    const { name } = installation.model.probes[probe];
    const waterC = sensors.find((sensor) => sensor.name === name)?.temperatureC ?? null;
    if (waterC !== null) return waterC;
  }
  return null;
}

/**
 * Whether a sensor watches a switch's water, and finds it under the limit. Stock thermostats feed the lower element only
 * after the upper, so there a sensor above the lower one must do for both.
 */
export function isWatchedAndUnderLimit(config: GuardConfig, sensors: SensorState[], index: number): boolean {
  const { switches, wiring, limitC } = config.installation;
  return switches[index].sources.every((source) => {
    const waterC =
      waterAboveC(config, sensors, source) ?? (wiring === 'independent' ? null : waterAboveC(config, sensors, 0));
    return waterC !== null && waterC < limitC;
  });
}
