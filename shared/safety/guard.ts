import { type Health, healthAfterGap, initialHealth, judgeHealth } from '../estimate/health.ts';
import type { Observation } from '../estimate/observation.ts';
import { NO_RESPONSE } from '../estimate/switch-response.ts';
import type { ElementName, ElementPowers, Reading } from '../heater/heater.ts';
import type { Alarm } from '../procedure/vocabulary.ts';
import { type GuardConfig, LEASE_S, STALE_S } from './config.ts';
import { followLimit, isWatchedAndUnderLimit, type LimitWatch, overLimit, waterAboveC } from './over-temperature.ts';
import { followIdleWatch, type IdleWatch, idleAlarms, newIdleWatch } from './rise-when-off.ts';
import { areSensorsReady, followSensors, initialSensors, type SensorState, sensorAlarms } from './sensors.ts';
import {
  followSwitches,
  initialSwitches,
  isConfirmedOff,
  protectionAlarms,
  type SwitchState,
  switchAlarms,
} from './switches.ts';
import { healthAlarms, observationOf } from './verdicts.ts';

/** Looks further apart than this are a gap: the computer slept, or its clock was set. */
const GAP_S = 90;
const CLEARS_AFTER_S = 60;

export const ALL_OFF: ElementPowers = { lower: 0, upper: 0 };

export interface Look {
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
  /** As in the last reading. It stops no heat. */
  fallbackProblem?: string;
  /** This look came after a gap. */
  afterGap: boolean;
  sensors: SensorState[];
  switches: SwitchState[];
  limitWatch: LimitWatch;
  idleWatch: IdleWatch;
  /** The last look as the guard believes it, and the judgement of it. That can add reasons to stop, and remove none. */
  seen: Observation;
  health: Health;
  /** While there is any, nothing heats. */
  trips: { alarm: Alarm; lastSeenS: number }[];
}

export function initialGuard(config: GuardConfig, timeS: number): GuardState {
  const sensors = initialSensors(config.heater);
  const switches = initialSwitches(config, timeS);
  return {
    timeS,
    silentSinceS: null,
    deafSinceS: null,
    afterGap: false,
    sensors,
    switches,
    limitWatch: [],
    idleWatch: newIdleWatch(timeS),
    seen: observationOf(config, { timeS, stepS: 0 }, sensors, switches, null),
    health: initialHealth(config.installation),
    trips: [],
  };
}

/** The first half of a tick: takes in one look at the heater, and trips where it must. */
export function observeHeater(config: GuardConfig, before: GuardState, look: Look): GuardState {
  const { timeS, reading } = look;
  const { inService, installation } = config;
  const afterGap = timeS < before.timeS || timeS - before.timeS > GAP_S;
  const state = afterGap ? restartWatches(config, before, timeS) : before;
  const stepS = timeS - state.timeS;
  const sensors = followSensors(state.sensors, timeS, reading);
  const switches = followSwitches(config, state.switches, timeS, reading);
  const heating = switches.some(({ commandedW }) => commandedW > 0);
  const silentSinceS = reading ? null : (state.silentSinceS ?? timeS);
  const deafSinceS = look.commandProblem === undefined ? null : (state.deafSinceS ?? state.timeS);
  const limitWatch = followLimit(config, state.limitWatch, sensors);
  const idleWatch = followIdleWatch(state.idleWatch, timeS, stepS, sensors, heating);
  const seen = observationOf(config, { timeS, stepS }, sensors, switches, reading);
  const health = judgeHealth(installation, state.health, seen, inService);

  const alarms = [
    ...switchAlarms(config, switches, timeS, reading !== null && deafSinceS === null),
    ...idleAlarms(idleWatch, sensors),
  ];
  // A test needs every sensor for its fit. A household needs hot water, which one sensor above the heat can guard.
  if (silentSinceS === null && (!inService || waterAboveC(config, sensors, 0) === null)) {
    alarms.push(...sensorAlarms(sensors, timeS, reading?.faults?.join(' ')));
  }
  if (timeS - Math.min(silentSinceS ?? timeS, deafSinceS ?? timeS) >= STALE_S) {
    alarms.push({ code: 'link-lost', detail: look.linkProblem ?? look.commandProblem });
  }
  const tooHot = heating && overLimit(config, limitWatch, sensors);
  if (tooHot) alarms.push(tooHot);
  if (!inService) {
    alarms.push(...protectionAlarms(switches), ...healthAlarms(config, health, switches, timeS));
    if (afterGap) alarms.push({ code: 'interrupted' });
  }
  const trips = latch(config, state.trips, alarms, timeS);
  return {
    timeS,
    silentSinceS,
    deafSinceS,
    fallbackProblem: reading?.fallbackProblem,
    afterGap,
    sensors,
    switches,
    limitWatch,
    idleWatch,
    seen,
    health,
    trips,
  };
}

/** Nothing that was known before a gap still holds, and any lease has run out or must be ended. */
function restartWatches(config: GuardConfig, { trips, health, limitWatch }: GuardState, timeS: number): GuardState {
  return {
    ...initialGuard(config, timeS),
    limitWatch,
    health: healthAfterGap(config.installation, health),
    trips: trips.map(({ alarm }) => ({ alarm, lastSeenS: timeS })),
  };
}

function latch(config: GuardConfig, trips: GuardState['trips'], alarms: Alarm[], timeS: number): GuardState['trips'] {
  const kept = trips.filter(({ alarm, lastSeenS }) => {
    const repeated = alarms.some(
      ({ code, sensor, element }) => code === alarm.code && sensor === alarm.sensor && element === alarm.element,
    );
    return !repeated && !(config.inService && timeS - lastSeenS >= CLEARS_AFTER_S);
  });
  return [...kept, ...alarms.map((alarm) => ({ alarm, lastSeenS: timeS }))];
}

export const trippedAlarms = ({ trips }: GuardState): Alarm[] => trips.map(({ alarm }) => alarm);

/** The alarms whose cause was still there at the last look. */
export const standingAlarms = ({ trips, timeS }: GuardState): Alarm[] =>
  trips.filter(({ lastSeenS }) => lastSeenS === timeS).map(({ alarm }) => alarm);

/** Forgets the trips. One whose cause remains returns at the next look, before anything can heat. */
export function rearmGuard(state: GuardState): GuardState {
  const responses = state.health.responses.map((response) => (response.failure ? NO_RESPONSE : response));
  return { ...state, trips: [], health: { ...state.health, responses } };
}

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
  if (trips.length > 0 || lookIsOld || overLimit(config, state.limitWatch, sensors)) return ALL_OFF;
  if (!config.inService && !areSensorsReady(sensors)) return ALL_OFF;
  const asked = { ...ALL_OFF };
  for (const [index, { element, protection }] of switches.entries()) {
    if (protection !== null || (config.inService && !isWatchedAndUnderLimit(config, sensors, index))) continue;
    const powerW = switches.length === 1 ? Math.max(wantedW.lower || 0, wantedW.upper || 0) : wantedW[element] || 0;
    asked[element] = Math.max(0, powerW);
  }
  if (config.tank.simultaneous || switches.length === 1) return asked;
  // The upper element comes first, as with stock thermostats.
  const element = asked.upper > 0 ? 'upper' : 'lower';
  const otherIsOff = switches.every((other) => other.element === element || isConfirmedOff(other));
  return otherIsOff ? { ...ALL_OFF, [element]: asked[element] } : ALL_OFF;
}
