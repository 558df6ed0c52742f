import type { ControllerStatus } from '../../shared/api/controller-views.ts';
import type { ElementPowers } from '../../shared/heater/heater.ts';
import { ALL_OFF } from '../../shared/procedure/guard/guard.ts';
import { switchesOf } from '../../shared/procedure/plans.ts';
import type { TestStatus } from '../../shared/procedure/test-runner.ts';
import { describeAlarm, PHASE_TITLES } from '../../shared/procedure/wording.ts';
import { DISPLAY_UNITS } from '../../shared/tank/display.ts';
import { expectedElementW } from '../../shared/tank/tank-spec.ts';
import type { ControlLog } from './storage/control-log.ts';

/** What the controller is doing, and why. */
export type Situation = Pick<ControllerStatus, 'activity' | 'fallback' | 'reason' | 'warnings' | 'alarms' | 'reading'>;

export const UNEVENTFUL = { fallback: false, warnings: [], alarms: [], reading: null };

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

/** Logs each state, warning and alarm once, when it appears. */
export function newsReporter(log: ControlLog): (situation: Situation, drift: ControllerStatus['drift']) => void {
  let known = new Set<string>();
  return ({ activity, fallback, reason, warnings, alarms }, drift) => {
    const standing = new Set<string>();
    const report = (key: string, code: string, describe: () => string): void => {
      if (!known.has(key)) log.note(code, describe());
      standing.add(key);
    };
    for (const alarm of alarms) {
      report(`${alarm.code} ${alarm.sensor} ${alarm.element}`, alarm.code, () => {
        const { title, text } = describeAlarm(alarm, DISPLAY_UNITS.metric);
        return `${title}. ${text}`;
      });
    }
    report(reason, fallback ? 'fallback' : activity, () => reason);
    for (const warning of warnings) report(warning, 'warning', () => warning);
    if (drift.status === 'drifted') report(`drift ${drift.messages.length}`, 'drift', () => drift.messages.join(' '));
    known = standing;
  };
}
