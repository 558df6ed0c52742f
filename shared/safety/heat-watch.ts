import type { ElementName } from '../heater/heater.ts';
import { clamp } from '../numerics/basics.ts';
import { heatCapacityJPerK } from '../procedure/plans.ts';
import type { Alarm } from '../procedure/vocabulary.ts';
import { HOUR_S } from '../time.ts';
import type { GuardConfig } from './config.ts';
import { hottestSensor, nodeC, type SensorState } from './sensors.ts';
import { heatingW, type SwitchState } from './switches.ts';

/** Two steps of a 1 °F probe, so that flicker is neither a rise nor a fall. */
const CHANGE_K = 1;
/** Probes lag, and warm water may take minutes to reach one. */
const LEAST_BURN_S = 360;
/** The heat that must show on some sensor, as the rise that it would give the whole tank. */
const MUST_SHOW_K = { upper: 2, lower: 3 };
const COLDEST_INLET_C = 5;
/** Without a meter, water this warm that stops rising has reached the heater's own thermostat. */
export const THERMOSTATS_OPEN_FROM_C = 38;

const SETTLES_AFTER_HEAT_S = 900;
const SETTLES_AFTER_DRAW_S = HOUR_S;
/** A warm room or conduction from above may lift the hottest sensor this fast. */
const DRIFT_K_PER_S = 1 / HOUR_S;
const UNEXPLAINED_RISE_K = 3;

/** The heating since a sensor last answered it. */
export interface Burn {
  energyJ: number;
  heatedS: number;
  /** When the water was last seen to answer, to be disturbed, or to be left unheated. */
  sinceS: number;
  lowsC: (number | null)[];
  highsC: (number | null)[];
  /** A sensor has risen since the last draw, so no cold water is hidden below it. */
  answered: boolean;
}

export interface Moment {
  timeS: number;
  stepS: number;
  sensors: SensorState[];
  switches: SwitchState[];
  flowing: boolean;
}

export function newBurn({ timeS, sensors }: Pick<Moment, 'timeS' | 'sensors'>, answered = false): Burn {
  const nowC = sensors.map(({ temperatureC }) => temperatureC);
  return { energyJ: 0, heatedS: 0, sinceS: timeS, lowsC: nowC, highsC: nowC, answered };
}

/** Energy counts across short off-times, so that pulsing an element cannot hide a dead probe. */
export function followBurn(config: GuardConfig, burn: Burn, moment: Moment): Burn {
  const nowC = moment.sensors.map(({ temperatureC }) => temperatureC);
  const fell = nowC.some((value, index) => value !== null && (burn.highsC[index] ?? value) - value >= CHANGE_K);
  if (nowC.some((value, index) => value !== null && value - (burn.lowsC[index] ?? value) >= CHANGE_K)) {
    return newBurn(moment, !fell && burn.heatedS > 0);
  }
  const powerW = moment.switches.reduce((total, state) => total + heatingW(config, state), 0);
  const longIdle = powerW === 0 && moment.timeS - burn.sinceS - burn.heatedS > SETTLES_AFTER_DRAW_S;
  if (fell || moment.flowing || longIdle || (powerW === 0 && burn.heatedS === 0)) return newBurn(moment);
  const extremes = (pick: typeof Math.min, earlier: Burn['lowsC']): Burn['lowsC'] =>
    nowC.map((value, index) => (value === null ? earlier[index] : pick(value, earlier[index] ?? value)));
  return {
    ...burn,
    energyJ: burn.energyJ + powerW * moment.stepS,
    heatedS: burn.heatedS + (powerW > 0 ? moment.stepS : 0),
    lowsC: extremes(Math.min, burn.lowsC),
    highsC: extremes(Math.max, burn.highsC),
  };
}

/** Cold water between an element and the sensor above it must be warmed before that sensor stirs. */
function hiddenColdK(sensors: SensorState[], upperOnly: boolean): number {
  const [lowerC, middleC, upperC] = [nodeC(sensors, 'lower'), nodeC(sensors, 'middle'), nodeC(sensors, 'upper')];
  const aboveC = (upperOnly ? upperC : (middleC ?? upperC)) ?? 0;
  const belowC = (upperOnly ? (middleC ?? lowerC) : lowerC) ?? COLDEST_INLET_C;
  const share = upperOnly ? 0.25 : middleC === null ? 0.8 : 0.45;
  return share * Math.max(0, aboveC - belowC);
}

const waterAboveC = (sensors: SensorState[], element: ElementName): number | null =>
  nodeC(sensors, element === 'upper' ? 'upper' : 'middle') ?? hottestSensor(sensors)?.temperatureC ?? null;

/** `stalled`: no rise, which on a heater without a meter is put down to its own thermostat. */
export function judgeBurn(config: GuardConfig, burn: Burn, { sensors, switches }: Moment): 'fine' | 'stalled' | Alarm {
  const on = switches.filter((state) => state.commandedW > 0 && heatingW(config, state) > 0);
  if (on.length === 0 || burn.heatedS < LEAST_BURN_S) return 'fine';
  const upperOnly = on.every(({ element }) => element === 'upper');
  const hiddenK = burn.answered && !config.selfClearing ? 0 : hiddenColdK(sensors, upperOnly);
  const mustShowK = MUST_SHOW_K[upperOnly ? 'upper' : 'lower'] * (config.selfClearing ? 2 : 1);
  if (burn.energyJ / heatCapacityJPerK(config.tank) < mustShowK + hiddenK) return 'fine';
  const waterC = waterAboveC(sensors, upperOnly ? 'upper' : 'lower') ?? 0;
  if (on.every(({ measuredW }) => measuredW === null) && waterC >= THERMOSTATS_OPEN_FROM_C) return 'stalled';
  return { code: 'no-rise', element: switches.length > 1 && on.length === 1 ? on[0].element : undefined };
}

/** An element that ran without a rise. Trying it again behind a frozen probe would add unseen heat each time. */
export interface Suspension {
  element: ElementName;
  sinceS: number;
  waterC: number | null;
  alarm: Alarm | null;
}

/** A cold tank behind an open breaker never changes either, so in the end the element is tried anyway. */
const LONGEST_SUSPENSION_S = 12 * HOUR_S;

export function suspendElements({ switches, sensors, timeS }: Moment, alarm: Alarm | null): Suspension[] {
  return switches
    .filter(({ commandedW }) => commandedW > 0)
    .map(({ element }) => ({ element, sinceS: timeS, waterC: waterAboveC(sensors, element), alarm }));
}

/** A suspension ends once the element's sensor shows that it is alive, as the water cools or is drawn. */
export function stillSuspended(suspensions: Suspension[], { sensors, timeS }: Moment): Suspension[] {
  return suspensions.filter(({ element, sinceS, waterC }) => {
    const nowC = waterAboveC(sensors, element);
    const hasMoved = nowC !== null && waterC !== null && Math.abs(nowC - waterC) >= CHANGE_K;
    return !hasMoved && Math.abs(timeS - sinceS) < LONGEST_SUSPENSION_S;
  });
}

/** Lower probes climb for hours after the heat is off, but the hottest water cannot. */
export interface Calm {
  watchedFromS: number;
  /** Follows the hottest sensor no faster than an unheated tank can warm. */
  expectedC: number | null;
}

export const newCalm = (timeS: number): Calm => ({ watchedFromS: timeS + SETTLES_AFTER_HEAT_S, expectedC: null });

export function followCalm(calm: Calm, { timeS, stepS, sensors, switches }: Moment): Calm {
  if (switches.some(({ commandedW }) => commandedW > 0)) return newCalm(timeS);
  const hottestC = hottestSensor(sensors)?.temperatureC;
  if (hottestC === undefined) return calm;
  if (timeS < calm.watchedFromS || calm.expectedC === null) return { ...calm, expectedC: hottestC };
  if (hottestC < calm.expectedC - 2 * CHANGE_K)
    return { watchedFromS: timeS + SETTLES_AFTER_DRAW_S, expectedC: hottestC };
  const driftK = DRIFT_K_PER_S * stepS;
  const followedC = calm.expectedC + clamp(hottestC - calm.expectedC, -driftK, driftK);
  // The excess is capped, so that the alarm ends within the hour once the rise has.
  return { ...calm, expectedC: Math.max(followedC, hottestC - UNEXPLAINED_RISE_K - CHANGE_K) };
}

export function calmAlarms({ expectedC }: Calm, sensors: SensorState[]): Alarm[] {
  const hottest = hottestSensor(sensors);
  const risen = hottest && expectedC !== null && hottest.temperatureC - expectedC >= UNEXPLAINED_RISE_K;
  return risen ? [{ code: 'rise-when-off', ...hottest }] : [];
}
