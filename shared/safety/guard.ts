import type { ElementName, ElementPowers, Reading } from '../heater/heater.ts';
import type { Alarm } from '../procedure/vocabulary.ts';
import { type GuardConfig, LEASE_S, STALE_S } from './config.ts';
import {
  type Burn,
  type Calm,
  calmAlarms,
  followBurn,
  followCalm,
  judgeBurn,
  type Moment,
  newBurn,
  newCalm,
  type Suspension,
  stillSuspended,
  suspendElements,
} from './heat-watch.ts';
import {
  areSensorsReady,
  followSensors,
  hottestSensor,
  initialSensors,
  isSpared,
  type SensorState,
  sensorAlarms,
} from './sensors.ts';
import { followSwitches, initialSwitches, isConfirmedOff, type SwitchState, switchAlarms } from './switches.ts';

/** Looks further apart than this are a gap: the computer slept, or its clock was set. */
const GAP_S = 90;
const FLOWING_FROM_L_MIN = 0.2;
const CLEARS_AFTER_S = 60;

export const ALL_OFF: ElementPowers = { lower: 0, upper: 0 };

export interface Observation {
  timeS: number;
  /** Null where the heater did not answer. */
  reading: Reading | null;
  linkProblem?: string;
  /** Why the last tick's commands failed. Sensors and switches may be on different devices. */
  commandProblem?: string;
}

export type SwitchCommand =
  { action: 'off'; element: ElementName } | { action: 'on'; element: ElementName; leaseS: number; powerW: number };

export interface GuardState {
  timeS: number;
  silentSinceS: number | null;
  deafSinceS: number | null;
  /** This look came after a gap. */
  afterGap: boolean;
  flowing: boolean;
  sensors: SensorState[];
  switches: SwitchState[];
  burn: Burn;
  calm: Calm;
  /** An element without a meter has stopped warming the water: its own thermostat has opened. */
  stalled: boolean;
  /** In service only. A test pauses, or ends its step, instead. */
  suspensions: Suspension[];
  /** While there is any, nothing heats. */
  trips: { alarm: Alarm; lastSeenS: number }[];
}

export function initialGuard(config: GuardConfig, timeS: number): GuardState {
  const sensors = initialSensors(config.heater);
  return {
    timeS,
    silentSinceS: null,
    deafSinceS: null,
    afterGap: false,
    flowing: false,
    sensors,
    switches: initialSwitches(config, timeS),
    burn: newBurn({ timeS, sensors }),
    calm: newCalm(timeS),
    stalled: false,
    suspensions: [],
    trips: [],
  };
}

/** The first half of a tick: takes in one look at the heater, and trips where it must. */
export function observeHeater(config: GuardConfig, before: GuardState, observation: Observation): GuardState {
  const { timeS, reading } = observation;
  const afterGap = timeS < before.timeS || timeS - before.timeS > GAP_S;
  const state = afterGap ? restartWatches(config, before, timeS) : before;
  const sensors = followSensors(state.sensors, timeS, reading);
  const switches = followSwitches(config, state.switches, timeS, reading);
  const flowing = (reading?.flowLMin ?? 0) > FLOWING_FROM_L_MIN;
  const moment: Moment = { timeS, stepS: timeS - state.timeS, sensors, switches, flowing };
  const silentSinceS = reading ? null : (state.silentSinceS ?? timeS);
  const deafSinceS = observation.commandProblem === undefined ? null : (state.deafSinceS ?? state.timeS);
  const burn = followBurn(config, state.burn, moment);
  const calm = followCalm(state.calm, moment);
  const burnVerdict = judgeBurn(config, burn, moment);

  const alarms = [
    ...switchAlarms(config, switches, timeS, reading !== null && deafSinceS === null),
    ...calmAlarms(calm, sensors),
  ];
  if (silentSinceS === null) alarms.push(...sensorAlarms(needed(config, sensors), timeS, reading?.faults?.join(' ')));
  if (timeS - Math.min(silentSinceS ?? timeS, deafSinceS ?? timeS) >= STALE_S) {
    alarms.push({ code: 'link-lost', detail: observation.linkProblem ?? observation.commandProblem });
  }
  const tooHot = overLimit(config, sensors);
  if (tooHot && switches.some(({ commandedW }) => commandedW > 0)) alarms.push(tooHot);
  const noRise = typeof burnVerdict === 'object' ? burnVerdict : null;
  const suspensions = stillSuspended(state.suspensions, moment);
  const suspends = config.selfClearing && burnVerdict !== 'fine';
  alarms.push(...(noRise ? [noRise] : suspensions.flatMap(({ alarm }) => alarm ?? [])));
  if (suspends) suspensions.push(...suspendElements(moment, noRise));
  if (afterGap && !config.selfClearing) alarms.push({ code: 'interrupted' });

  return {
    timeS,
    silentSinceS,
    deafSinceS,
    afterGap,
    flowing,
    sensors,
    switches,
    burn: noRise || suspends ? newBurn(moment) : burn,
    calm,
    stalled: burnVerdict === 'stalled',
    suspensions,
    trips: latch(config, state.trips, alarms, timeS),
  };
}

/** Nothing that was known before a gap still holds, and any lease has run out or must be ended. */
function restartWatches(config: GuardConfig, { trips, suspensions }: GuardState, timeS: number): GuardState {
  return {
    ...initialGuard(config, timeS),
    suspensions,
    trips: trips.map(({ alarm }) => ({ alarm, lastSeenS: timeS })),
  };
}

/** A test needs every sensor for its fit. A household needs hot water, which the sensors above the elements can guard. */
function needed({ selfClearing }: GuardConfig, sensors: SensorState[]): SensorState[] {
  return selfClearing ? sensors.filter((sensor) => !isSpared(sensor)) : sensors;
}

function overLimit({ tank }: GuardConfig, sensors: SensorState[]): Alarm | null {
  const hottest = hottestSensor(sensors);
  return hottest && hottest.temperatureC >= tank.limitC ? { code: 'over-temperature', ...hottest } : null;
}

function latch(config: GuardConfig, trips: GuardState['trips'], alarms: Alarm[], timeS: number): GuardState['trips'] {
  const kept = trips.filter(({ alarm, lastSeenS }) => {
    const repeated = alarms.some(
      ({ code, sensor, element }) => code === alarm.code && sensor === alarm.sensor && element === alarm.element,
    );
    return !repeated && !(config.selfClearing && timeS - lastSeenS >= CLEARS_AFTER_S);
  });
  return [...kept, ...alarms.map((alarm) => ({ alarm, lastSeenS: timeS }))];
}

export const trippedAlarms = ({ trips }: GuardState): Alarm[] => trips.map(({ alarm }) => alarm);

/** The alarms whose cause was still there at the last look. */
export const standingAlarms = ({ trips, timeS }: GuardState): Alarm[] =>
  trips.filter(({ lastSeenS }) => lastSeenS === timeS).map(({ alarm }) => alarm);

/** Forgets the trips. One whose cause remains returns at the next look, before anything can heat. */
export const rearmGuard = (state: GuardState): GuardState => ({ ...state, trips: [], suspensions: [] });

/** The second half of a tick: grants as much of the wanted heat as is safe. "Off" commands come first. */
export function driveElements(
  config: GuardConfig,
  state: GuardState,
  wantedW: ElementPowers,
  timeS: number,
): { state: GuardState; commands: SwitchCommand[] } {
  const grantedW = grant(config, state, wantedW, timeS);
  const renewEveryS = Math.min(LEASE_S / 4, (config.heater.renewWithinS ?? Number.POSITIVE_INFINITY) / 4);
  const commands: SwitchCommand[] = [];
  const switches = state.switches.map((before): SwitchState => {
    const { element, commandedW } = before;
    const powerW = grantedW[element];
    if (powerW === 0) {
      if (!isConfirmedOff(before)) commands.unshift({ action: 'off', element });
      return commandedW === 0 ? before : { ...before, commandedW: 0, commandedAtS: timeS, doubtedSinceS: timeS };
    }
    const missed = before.reportsOn === false || state.deafSinceS !== null;
    const due = powerW !== commandedW || missed || timeS - before.renewedAtS >= renewEveryS;
    // A lease is never renewed blind.
    if (!due || state.silentSinceS !== null) return before;
    commands.push({ action: 'on', element, leaseS: LEASE_S, powerW });
    const commandedAtS = commandedW === 0 ? timeS : before.commandedAtS;
    return { ...before, commandedW: powerW, commandedAtS, renewedAtS: timeS, doubtedSinceS: null };
  });
  return { state: { ...state, switches }, commands: config.heater.switching === 'manual' ? [] : commands };
}

function grant(config: GuardConfig, state: GuardState, wantedW: ElementPowers, timeS: number): ElementPowers {
  const { switches, sensors, trips } = state;
  const lookIsOld = Math.abs(timeS - state.timeS) > STALE_S;
  if (trips.length > 0 || lookIsOld || !areSensorsReady(needed(config, sensors)) || overLimit(config, sensors))
    return ALL_OFF;
  const asked = { lower: Math.max(0, wantedW.lower || 0), upper: Math.max(0, wantedW.upper || 0) };
  if (switches.length === 1) {
    return state.suspensions.length > 0
      ? ALL_OFF
      : { ...ALL_OFF, [switches[0].element]: Math.max(asked.lower, asked.upper) };
  }
  for (const { element } of state.suspensions) asked[element] = 0;
  if (config.tank.simultaneous) return asked;
  // The upper element comes first, as with stock thermostats.
  const element = asked.upper > 0 ? 'upper' : 'lower';
  const otherIsOff = switches.every((other) => other.element === element || isConfirmedOff(other));
  return otherIsOff ? { ...ALL_OFF, [element]: asked[element] } : ALL_OFF;
}
