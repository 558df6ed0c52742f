import { METER_LATE_BY_S } from '../../shared/estimate/switch-response.ts';
import {
  ELEMENTS,
  type ElementName,
  type Heater,
  type HeaterSnapshot,
  type Reading,
} from '../../shared/heater/heater.ts';
import type { HandBackOutcome } from '../../shared/procedure/hand-back.ts';
import { heatingFromW } from '../../shared/safety/config.ts';
import type { TankSpec } from '../../shared/tank/tank-spec.ts';
import type { Clock } from '../system/clock.ts';

interface Restoration {
  heater: Heater;
  snapshot: HeaterSnapshot;
  tank: TankSpec;
  clock: Clock;
  /** How long "off" may still take to show. 0 where the caller has waited already. */
  patienceS?: number;
}

/** An element that was found off and shows on, where that would put both on or belie "it is off". */
function leftRunning({ heater, snapshot, tank }: Restoration, reading: Reading): 'stuck' | 'still-on' | null {
  const { elements } = heater.info;
  const foundOpen = elements.filter((element) => !snapshot.switchedOn[element]);
  const isRunning = (element: ElementName): boolean =>
    reading.switchedOn[element] === true ||
    (reading.powerW[element] ?? reading.powerW.total ?? 0) >= heatingFromW(tank);
  if (!foundOpen.some(isRunning)) return null;
  if (foundOpen.length === elements.length) return 'still-on';
  return tank.simultaneous || tank.wiring !== 'independent' ? null : 'stuck';
}

/** The hand-back, with the elements already told to switch off. Rejects where the heater does not answer. */
export async function restoreHeater(restoration: Restoration): Promise<HandBackOutcome> {
  const { heater, snapshot, clock, patienceS = METER_LATE_BY_S } = restoration;
  if (heater.info.switching === 'manual') return 'restored';
  for (const untilMs = clock.nowMs() + patienceS * 1000; ; ) {
    const fault = leftRunning(restoration, await heater.read());
    if (!fault) break;
    if (clock.nowMs() >= untilMs) {
      await heater.handBack({ ...snapshot, switchedOn: { lower: false, upper: false } });
      return fault;
    }
    for (const element of ELEMENTS) await heater.switchOff(element);
    await clock.sleep(1000);
  }
  await heater.handBack(snapshot);
  const found = heater.info.elements.map((element) => snapshot.switchedOn[element]);
  if (found.includes(null)) return 'unknown';
  return found.includes(true) ? 'restored' : 'off';
}
