import * as z from 'zod';
import type { Reading } from '../heater/heater.ts';
import { describeNotice, type Notice, notice } from '../notices/notice.ts';
import { heatingFromW } from '../safety/config.ts';
import { meteredTotalW } from '../safety/switches.ts';
import { DISPLAY_UNITS } from '../tank/display.ts';
import type { Rig } from './plans.ts';

const switchState = z.boolean().nullable();

/** What the last hand-back came to. It is kept in the job, so that a restart does not turn a fault into "as found". */
export const handBackSchema = z.object({
  outcome: z.enum(['restored', 'off', 'unknown', 'stuck', 'still-on']),
  /** As the switches were found. */
  switchedOn: z.object({ lower: switchState, upper: switchState }),
});
export type HandBack = z.output<typeof handBackSchema>;
export type HandBackOutcome = HandBack['outcome'];

export const isRelayStuck = (outcome: HandBackOutcome): boolean => outcome === 'stuck' || outcome === 'still-on';

/** What a hand-back could not do, or left in a state that makes no hot water. */
export function handBackFault(outcome: HandBackOutcome): Notice | null {
  if (outcome === 'restored') return null;
  if (outcome === 'off' || outcome === 'unknown') return notice('heater-left-off', { values: { found: outcome } });
  return notice('relay-stuck', { values: { otherLeftOff: outcome === 'stuck' } });
}

/** For logs and the command line. A fault of the hand-back holds no quantity, so it needs no units. */
export function handBackFaultText(fault: Notice): string {
  const { message, nextStep } = describeNotice(fault, DISPLAY_UNITS.metric);
  return `${message} ${nextStep}`;
}

export interface HandedBackHeater {
  rig: Rig;
  /** Null where none is on record. */
  handBack: HandBack | null;
  reading: Reading | null;
  /** The practice tank has no household to go without hot water. */
  isOffExpected: boolean;
}

/**
 * The fault of the last hand-back, while it holds. A reading shows that a heater has been switched on since, but not that a
 * relay will open next time: that stands until the next hand-back, or until it is dismissed.
 */
export function standingFault({ rig, handBack, reading, isOffExpected }: HandedBackHeater): Notice | null {
  if (!handBack) return null;
  const { outcome, switchedOn: found } = handBack;
  const leftOff = rig.heater.elements.filter((element) => (outcome === 'off' ? true : found[element] === null));
  const isOnAgain = leftOff.some((element) => reading?.switchedOn[element] === true);
  if (!isRelayStuck(outcome) && (isOnAgain || (outcome === 'off' && isOffExpected))) return null;
  return handBackFault(outcome);
}

/** A slow meter may only be late, and is left to the guard of a test. */
function powerWhenOff({ tank, heater }: Rig, reading: Reading): Notice | null {
  if (!heater.hasPromptMeters) return null;
  const open = heater.elements.filter((element) => reading.switchedOn[element] === false);
  const element = open.find((name) => (reading.powerW[name] ?? 0) >= heatingFromW(tank));
  const allOpenW = open.length === heater.elements.length ? meteredTotalW(reading) : null;
  const powerW = (element ? reading.powerW[element] : allOpenW) ?? 0;
  if (powerW < heatingFromW(tank)) return null;
  return notice('power-when-off', { channel: element && `${element}Element`, values: { powerW } });
}

/** How a heater that the test does not hold stands now. */
export function heaterNow(heater: HandedBackHeater): Notice {
  const fault = standingFault(heater);
  const { rig, handBack, reading, isOffExpected } = heater;
  const urgent = fault?.severity === 'alarm' ? fault : ((reading && powerWhenOff(rig, reading)) ?? fault);
  if (urgent) return urgent;
  const totalW = (reading && meteredTotalW(reading)) ?? 0;
  const powerW = totalW >= heatingFromW(rig.tank) ? totalW : undefined;
  const { elements } = rig.heater;
  const states = elements.map((element) => reading?.switchedOn[element] ?? null);
  if (!isOffExpected && powerW === undefined && states.every((isOn) => isOn === false))
    return notice('heater-left-off');
  if (!handBack || states.includes(null)) return notice('heater-handed-back', { values: { powerW } });
  const switchedSince = elements.some((element, index) => handBack.switchedOn[element] !== states[index]);
  return switchedSince
    ? notice('heater-handed-back', { values: { powerW, switchedSince } })
    : notice('heater-as-found', { values: { powerW } });
}
