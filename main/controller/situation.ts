import type { ControllerStatus } from '../../shared/api/controller-views.ts';
import type { ElementPowers } from '../../shared/heater/heater.ts';
import { noticeKey, noticeText, type StoredNotice, withWording } from '../../shared/notices/notice.ts';
import { switchesOf } from '../../shared/procedure/plans.ts';
import type { TestStatus } from '../../shared/procedure/test-runner.ts';
import { alarmNotice, PHASE_TITLES } from '../../shared/procedure/wording.ts';
import { ALL_OFF } from '../../shared/safety/guard.ts';
import { DISPLAY_UNITS } from '../../shared/tank/display.ts';
import { expectedElementW } from '../../shared/tank/tank-spec.ts';
import type { ControlLog } from './storage/control-log.ts';

/** What the controller is doing, and why. */
export interface Situation
  extends Pick<ControllerStatus, 'activity' | 'fallback' | 'reason' | 'alarms' | 'reading' | 'hotWaterL' | 'nextHeat'> {
  /** Those of `alarms` may be left out. */
  notices: StoredNotice[];
}

export const UNEVENTFUL = { fallback: false, alarms: [], notices: [], reading: null, hotWaterL: null, nextHeat: null };

const URGENCY = { alarm: 0, warning: 1, info: 2 };

/** The notices in force, the most urgent first, and the same in the `warnings` of release 0.1.0. */
export function inWords({ alarms, notices }: Situation): Pick<ControllerStatus, 'notices' | 'warnings'> {
  const ofAlarms = new Set(alarms.map(alarmNotice).map(noticeKey));
  const distinct = new Map([...alarms.map(alarmNotice), ...notices].map((each) => [noticeKey(each), each]));
  const described = [...distinct.values()]
    .map((each) => withWording(each, DISPLAY_UNITS.metric))
    .sort((first, second) => URGENCY[first.severity] - URGENCY[second.severity]);
  const asWarnings = described.filter((each) => each.severity !== 'info' && !ofAlarms.has(noticeKey(each)));
  return { notices: described, warnings: asWarnings.map(({ message }) => message) };
}

export function situationInTest({ state, phase, alarms, reading }: TestStatus): Situation {
  const step =
    phase && state === 'running' ? `A test has the heater. Step: ${PHASE_TITLES[phase]}.` : `The test is ${state}.`;
  const reason = state === 'checking' ? 'The wiring check is running.' : step;
  return { ...UNEVENTFUL, activity: 'test', reason, alarms, reading };
}

export function heatingInTest({ tank, heater, elements, reading }: TestStatus): ElementPowers {
  const heating = switchesOf({ tank, heater }).filter((element) => elements[element] === 'on');
  const totalW = reading?.powerW.total ?? heating.length * expectedElementW(tank);
  const powerW = { ...ALL_OFF };
  for (const element of heating) powerW[element] = reading?.powerW[element] ?? totalW / heating.length;
  return powerW;
}

/** Logs each state and notice once, when it appears. */
export function newsReporter(log: ControlLog): (situation: Situation) => void {
  let known = new Set<string>();
  return ({ activity, fallback, reason, alarms, notices }) => {
    const standing = new Set<string>();
    const report = (key: string, code: string, describe: () => string): void => {
      if (!known.has(key) && !standing.has(key)) log.note(code, describe());
      standing.add(key);
    };
    for (const each of [...alarms.map(alarmNotice), ...notices]) {
      report(noticeKey(each), each.code, () => noticeText(each, DISPLAY_UNITS.metric));
    }
    report(reason, fallback ? 'fallback' : activity, () => reason);
    known = standing;
  };
}
