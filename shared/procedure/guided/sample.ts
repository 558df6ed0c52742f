import type { GuardConfig } from '../../safety/config.ts';
import { type GuardState, trippedAlarms } from '../../safety/guard.ts';
import { areSensorsReady, hottestSensor, nodeC } from '../../safety/sensors.ts';
import { heatingW, isConfirmedOff } from '../../safety/switches.ts';
import { isThermostatOpen, probeAlarms } from '../../safety/verdicts.ts';
import type { Alarm } from '../vocabulary.ts';
import type { Temperatures, TestState } from './state.ts';

/** One look at the heater, as the guard believes it. */
export interface TestSample {
  timeS: number;
  /** The heater answered, and every sensor has a believed value. */
  complete: boolean;
  afterGap: boolean;
  temperatures: Temperatures;
  /** Between the warmest and the coolest of all the tank's sensors. */
  spreadK: number;
  heatingW: number;
  commandedOn: boolean;
  /** A switch that was told to close says that it is open. */
  refused: boolean;
  confirmedOff: boolean;
  /** An element without a meter has stopped warming the water: its own thermostat has opened. */
  stalled: boolean;
  drawing: boolean;
  /** Sensors that have come off the tank, or are stuck. */
  faultySensors: Alarm[];
  alarms: Alarm[];
}

export function sampleFromGuard(config: GuardConfig, guard: GuardState, timeS: number): TestSample {
  const { sensors, switches, afterGap, health } = guard;
  const hottest = hottestSensor(sensors)?.temperatureC ?? null;
  const coolestC = Math.min(...sensors.map(({ temperatureC }) => temperatureC ?? Number.POSITIVE_INFINITY));
  return {
    timeS,
    complete: guard.silentSinceS === null && areSensorsReady(sensors),
    afterGap,
    temperatures: {
      lower: nodeC(sensors, 'lower'),
      middle: nodeC(sensors, 'middle'),
      upper: nodeC(sensors, 'upper'),
      hottest,
    },
    spreadK: hottest === null ? 0 : hottest - coolestC,
    heatingW: switches.reduce((total, state) => total + heatingW(config, state), 0),
    commandedOn: switches.some(({ commandedW }) => commandedW > 0),
    refused: switches.some(({ commandedW, reportsOn }) => commandedW > 0 && reportsOn === false),
    confirmedOff: switches.every(isConfirmedOff),
    stalled: switches.some(({ commandedW }, index) => commandedW > 0 && isThermostatOpen(health.responses[index])),
    drawing: health.drawing,
    faultySensors: probeAlarms(config, health),
    alarms: trippedAlarms(guard),
  };
}

export const TRAIL_S = 300;
const TRAIL_STEP_S = 30;
const SLOPE_OVER_S = 120;

export function extendTrail(trail: TestState['trail'], sample: TestSample): TestState['trail'] {
  const { timeS, temperatures } = sample;
  const isDue = sample.complete && timeS - (trail.at(-1)?.timeS ?? Number.NEGATIVE_INFINITY) >= TRAIL_STEP_S;
  return isDue ? [...trail.filter((point) => timeS - point.timeS <= TRAIL_S), { timeS, temperatures }] : trail;
}

/** How fast a sensor has been rising lately; 0 where it has not. */
export function riseKPerS({ trail }: TestState, sensor: keyof Temperatures): number {
  const last = trail.at(-1);
  const first = trail.find((point) => (last?.timeS ?? 0) - point.timeS <= SLOPE_OVER_S);
  if (!last || !first || first === last) return 0;
  const [fromC, toC] = [first.temperatures[sensor], last.temperatures[sensor]];
  return fromC === null || toC === null ? 0 : Math.max(0, toC - fromC) / (last.timeS - first.timeS);
}
