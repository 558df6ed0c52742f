import { clamp } from '../numerics/basics.ts';
import type { Alarm } from '../procedure/vocabulary.ts';
import { HOUR_S } from '../time.ts';
import { hottestSensor, type SensorState } from './sensors.ts';

const SETTLES_AFTER_HEAT_S = 900;
const SETTLES_AFTER_DRAW_S = HOUR_S;
const DRAW_FALL_K = 2;
/** A warm room or conduction from above may lift the hottest sensor this fast. */
const DRIFT_K_PER_S = 1 / HOUR_S;
const UNEXPLAINED_RISE_K = 3;
/** The excess that is remembered, so that the alarm ends within the hour once the rise has. */
const LARGEST_EXCESS_K = 4;

/** Lower sensors climb for hours after the heat is off, but the hottest water cannot. */
export interface IdleWatch {
  watchedFromS: number;
  /** Follows the hottest sensor no faster than an unheated tank can warm. */
  expectedC: number | null;
  /** The hottest water that may still lie above the sensors, and warm them from there. */
  hiddenC: number | null;
  sensorCount: number;
}

export const newIdleWatch = (timeS: number): IdleWatch => ({
  watchedFromS: timeS + SETTLES_AFTER_HEAT_S,
  expectedC: null,
  hiddenC: null,
  sensorCount: 0,
});

/** Hot water over a cold sensor warms it by this share of their difference in an hour, at most. */
const WARMING_FROM_ABOVE_PER_S = 0.25 / HOUR_S;

export function followIdleWatch(
  watch: IdleWatch,
  timeS: number,
  stepS: number,
  sensors: SensorState[],
  heating: boolean,
): IdleWatch {
  const hottestC = hottestSensor(sensors)?.temperatureC;
  if (hottestC === undefined) return watch;
  const hiddenC = Math.max(hottestC, (watch.hiddenC ?? hottestC) - DRIFT_K_PER_S * stepS);
  const sensorCount = sensors.filter(({ temperatureC }) => temperatureC !== null).length;
  const from = (afterS: number): IdleWatch => ({ watchedFromS: timeS + afterS, expectedC: null, hiddenC, sensorCount });
  if (heating || sensorCount !== watch.sensorCount) return from(SETTLES_AFTER_HEAT_S);
  if (timeS < watch.watchedFromS || watch.expectedC === null) return { ...watch, expectedC: hottestC, hiddenC };
  if (hottestC < watch.expectedC - DRAW_FALL_K) return from(SETTLES_AFTER_DRAW_S);
  const driftK = DRIFT_K_PER_S * stepS;
  const fromAboveK = WARMING_FROM_ABOVE_PER_S * (hiddenC - hottestC) * stepS;
  const followedC = watch.expectedC + clamp(hottestC - watch.expectedC, -driftK, driftK + fromAboveK);
  return { ...watch, expectedC: Math.max(followedC, hottestC - LARGEST_EXCESS_K), hiddenC };
}

export function idleAlarms({ expectedC }: IdleWatch, sensors: SensorState[]): Alarm[] {
  const hottest = hottestSensor(sensors);
  const risen = hottest && expectedC !== null && hottest.temperatureC - expectedC >= UNEXPLAINED_RISE_K;
  return risen ? [{ code: 'rise-when-off', ...hottest }] : [];
}
