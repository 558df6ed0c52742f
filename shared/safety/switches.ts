import { METER_LATE_BY_S } from '../estimate/switch-response.ts';
import type { ElementName, Reading } from '../heater/heater.ts';
import { switchesOf } from '../procedure/plans.ts';
import type { ElementState } from '../procedure/test-runner.ts';
import type { Alarm } from '../procedure/vocabulary.ts';
import { expectedElementW } from '../tank/tank-spec.ts';
import { type GuardConfig, heatingFromW, LEASE_S } from './config.ts';

const OFF_CONFIRMED_WITHIN_S = 20;
const TECHNICIAN_TAKES_S = 300;

export interface SwitchState {
  element: ElementName;
  /** 0 is off. */
  commandedW: number;
  commandedAtS: number;
  renewedAtS: number;
  reportsOn: boolean | null;
  measuredW: number | null;
  /** Why its device has opened it, on its own protection. */
  protection: string | null;
  /** Since when it should have been off and was not known to be; null where it is on, or confirmed off. */
  doubtedSinceS: number | null;
}

export function initialSwitches(config: GuardConfig, timeS: number): SwitchState[] {
  const unread = { commandedW: 0, reportsOn: null, measuredW: null, protection: null };
  const times = { commandedAtS: timeS, renewedAtS: timeS, doubtedSinceS: timeS };
  return switchesOf(config).map((element) => ({ element, ...unread, ...times }));
}

export const isConfirmedOff = (state: SwitchState): boolean => state.commandedW === 0 && state.doubtedSinceS === null;

export const hasPower = ({ tank }: GuardConfig, { measuredW }: SwitchState): boolean =>
  measuredW !== null && measuredW >= heatingFromW(tank);

/** What heats the water: measured where it can be, else the rating while the switch is closed. */
export function heatingW(config: GuardConfig, state: SwitchState): number {
  if (state.measuredW !== null) return hasPower(config, state) ? state.measuredW : 0;
  const closed = state.reportsOn ?? (state.commandedW > 0 && config.heater.switching !== 'manual');
  return closed ? (config.heater.modulating && state.commandedW) || expectedElementW(config.tank) : 0;
}

export function meteredTotalW({ powerW: { lower, upper, total } }: Reading): number | null {
  return total ?? (lower === null && upper === null ? null : (lower ?? 0) + (upper ?? 0));
}

/** One meter cannot say which element draws. Power that no closed switch explains counts against every open one. */
function measuredFor(config: GuardConfig, state: SwitchState, all: SwitchState[], reading: Reading): number | null {
  if (all.length === 1) return meteredTotalW(reading);
  const { total, [state.element]: own } = reading.powerW;
  if (own !== null || total === null) return own;
  const closed = all.filter(({ commandedW }) => commandedW > 0).length;
  if (closed === 0) return total;
  if (state.commandedW > 0) return total / closed;
  const ratedW = expectedElementW(config.tank);
  return total > 1.6 * ratedW ? total - ratedW : 0;
}

export function followSwitches(
  config: GuardConfig,
  switches: SwitchState[],
  timeS: number,
  reading: Reading | null,
): SwitchState[] {
  return switches.map((before) => {
    if (!reading) return { ...before, reportsOn: null, measuredW: null };
    const reportsOn = reading.switchedOn[before.element];
    const protection = reading.protections?.[before.element] ?? null;
    const state = { ...before, reportsOn, protection, measuredW: measuredFor(config, before, switches, reading) };
    if (state.commandedW > 0) return state;
    if (reportsOn || hasPower(config, state)) return { ...state, doubtedSinceS: state.doubtedSinceS ?? timeS };
    return showsOff(config, state, timeS) ? { ...state, doubtedSinceS: null } : state;
  });
}

/** With no word from the switch, "no power" may be a late meter or an open thermostat, so a lease is waited out. */
function showsOff(config: GuardConfig, state: SwitchState, timeS: number): boolean {
  const { switching } = config.heater;
  if (state.reportsOn === false) return true;
  if (switching === 'manual') return state.measuredW !== null;
  return timeS - state.commandedAtS > LEASE_S && (switching === 'leased' || state.measuredW !== null);
}

export function switchAlarms(config: GuardConfig, switches: SwitchState[], timeS: number, linkUp: boolean): Alarm[] {
  const manual = config.heater.switching === 'manual';
  const alarms: Alarm[] = [];
  for (const state of switches) {
    if (state.doubtedSinceS === null) continue;
    const element = switches.length > 1 ? state.element : undefined;
    const doubtedS = timeS - state.doubtedSinceS - (manual ? TECHNICIAN_TAKES_S : 0);
    const contradicted = state.reportsOn === true || !linkUp;
    if (doubtedS >= (contradicted ? OFF_CONFIRMED_WITHIN_S : METER_LATE_BY_S)) {
      const powerW = hasPower(config, state) ? state.measuredW : null;
      alarms.push(powerW === null ? { code: 'off-unconfirmed', element } : { code: 'power-when-off', element, powerW });
    }
  }
  const oneIsOn = switches.some(({ commandedW }) => commandedW > 0);
  if (!config.tank.simultaneous && oneIsOn && switches.some(({ doubtedSinceS }) => doubtedSinceS !== null)) {
    alarms.push({ code: 'both-elements-on' });
  }
  return alarms;
}

export function protectionAlarms(switches: SwitchState[]): Alarm[] {
  return switches.flatMap(({ element, protection }) =>
    protection === null ? [] : [{ code: 'switch-protection', element, detail: protection }],
  );
}

export function elementStateOf(config: GuardConfig, state: SwitchState, timeS: number): ElementState {
  const unread = state.reportsOn === null && state.measuredW === null;
  if (state.commandedW === 0) return state.doubtedSinceS !== null ? 'switching-off' : unread ? 'unknown' : 'off';
  if (unread) return 'unknown';
  if (heatingW(config, state) > 0) return 'on';
  return state.reportsOn && timeS - state.commandedAtS > OFF_CONFIRMED_WITHIN_S ? 'no-power' : 'switching-on';
}
