import { THERMOSTATS_OPEN_FROM_C } from '../estimate/switch-response.ts';
import type { ElementName, Reading } from '../heater/heater.ts';
import type { WiringCheckCode } from '../notices/entries/wiring.ts';
import { hottestSensor, isPlausibleWaterC, nodeC, type SensorState } from '../safety/sensors.ts';
import { expectedElementW } from '../tank/tank-spec.ts';
import { capitalised } from '../text.ts';
import { hasOneSwitch, type Rig, switchesOf } from './plans.ts';
import type { WiringCheckItem } from './vocabulary.ts';

/** Whatever did not pass names its entry in Help. */
export type Judgement =
  | { outcome: 'pass'; message: string }
  | { outcome: 'warn' | 'fail' | 'skipped'; code: WiringCheckCode; message: string };

/** No domestic tank is hotter, but a cold one in °F reads this high. */
const HOTTEST_LIKELY_C = 80;
const INVERSION_K = 4;
const RATING_TOLERANCE = 0.15;
/** A 240 V element on a 208 V supply. */
const LOW_SUPPLY_SHARE = 0.75;

const LATE_METER_ADVICE = ' If the meter is slow, set "reportsWithinS" in the profile.';

export function judgeSensors(rig: Rig, sensors: SensorState[], faults: string[] = []): WiringCheckItem[] {
  return sensors.map((sensor) => ({
    subject: sensor.role === 'tank' ? sensor.name : `${capitalised(sensor.name)} sensor`,
    temperatureC: Number.isFinite(sensor.rawC) ? Number(sensor.rawC) : undefined,
    ...judgeSensor(rig, sensor, sensors, faults),
  }));
}

function judgeSensor({ tank }: Rig, { role, rawC }: SensorState, all: SensorState[], faults: string[]): Judgement {
  if (rawC === null) {
    const message = ['It gives no fresh reading. Check its cable and its channel.', ...faults].join(' ');
    return { outcome: role === 'tank' ? 'warn' : 'fail', code: 'check-no-reading', message };
  }
  if (!isPlausibleWaterC(rawC)) {
    return {
      outcome: 'fail',
      code: 'check-fault-value',
      message: "This is a probe's fault value, not the water. Check its wiring and supply.",
    };
  }
  const fahrenheit = 'If the water is not that hot, the device sends °F where °C is expected.';
  if (rawC > HOTTEST_LIKELY_C)
    return { outcome: 'fail', code: 'check-too-hot', message: `This is too hot for a water heater. ${fahrenheit}` };
  if (rawC >= tank.limitC)
    return { outcome: 'warn', code: 'check-too-hot', message: `This is above the test's limit. ${fahrenheit}` };
  const above = role === 'lower' ? (['middle', 'upper'] as const) : role === 'middle' ? (['upper'] as const) : [];
  const cooler = above.find((other) => rawC - (nodeC(all, other) ?? rawC) > INVERSION_K);
  if (!cooler) return { outcome: 'pass', message: 'Present and plausible.' };
  return {
    outcome: 'fail',
    code: 'check-sensors-swapped',
    message: `It is warmer than the ${cooler} sensor above it. They may be swapped.`,
  };
}

/** What was seen while one switch was closed for a moment. */
export interface Pulse {
  element: ElementName;
  closed: boolean;
  /** The most that was measured; null without a meter. */
  powerW: number | null;
  powered: boolean;
  /** Power showed on the other element while this one was switched. */
  otherPowered: boolean;
  confirmedOff: boolean;
  /** It was short, and the other element showed no power either. */
  meterMayBeLate: boolean;
}

export const elementSubject = (rig: Rig, element: ElementName): string =>
  hasOneSwitch(rig) ? 'Heater' : `${capitalised(element)} element`;

/** A switch that its device has opened to protect itself. Closing it again would only repeat the fault. */
export function judgeProtections(rig: Rig, protections: Reading['protections'] = {}): WiringCheckItem[] {
  return switchesOf(rig).flatMap((element): WiringCheckItem[] => {
    const cause = protections[element];
    if (cause === undefined) return [];
    const message = `The device opened its switch on its own protection (${cause}). Compare its rating and limits with the element's, mend the cause, then clear the fault on the device.`;
    return [{ subject: elementSubject(rig, element), outcome: 'fail', code: 'check-protection', message }];
  });
}

export function judgePulse(rig: Rig, pulse: Pulse, sensors: SensorState[]): WiringCheckItem {
  return {
    subject: elementSubject(rig, pulse.element),
    powerW: pulse.powerW ?? undefined,
    ...judge(rig, pulse, sensors),
  };
}

function judge(rig: Rig, pulse: Pulse, sensors: SensorState[]): Judgement {
  if (!pulse.confirmedOff) {
    return {
      outcome: 'fail',
      code: 'check-not-off',
      message: '"Off" was not confirmed. Switch the breaker off and look for a stuck relay.',
    };
  }
  if (pulse.otherPowered) {
    return {
      outcome: 'fail',
      code: 'check-other-element',
      message: 'The other element came on. The switches or meters are swapped or joined.',
    };
  }
  if (pulse.powered) return judgePower(Number(pulse.powerW) / expectedElementW(rig.tank));
  if (!pulse.closed)
    return {
      outcome: 'fail',
      code: 'check-not-closed',
      message: 'Its switch did not close. Check its channel and its device.',
    };
  if (pulse.powerW === null) {
    return {
      outcome: 'warn',
      code: 'power-unmeasured',
      message: 'It switches on and off. No power is measured, so the rating will be assumed.',
    };
  }
  return (
    excuseForNoPower(rig, pulse.element, sensors) ?? {
      outcome: 'fail',
      code: 'check-no-power',
      message: `No power flowed. Check the breaker, the high-limit cut-out and the element.${pulse.meterMayBeLate ? LATE_METER_ADVICE : ''}`,
    }
  );
}

/** Null where a closed switch must draw power. */
export function excuseForNoPower(rig: Rig, element: ElementName, sensors: SensorState[]): Judgement | null {
  if (rig.tank.wiring === 'interlocked' && element === 'lower') {
    return {
      outcome: 'skipped',
      code: 'check-no-power',
      message: 'It switches, but is fed only once the upper thermostat is satisfied.',
    };
  }
  const waterC = nodeC(sensors, element === 'upper' ? 'upper' : 'middle') ?? hottestSensor(sensors)?.temperatureC;
  if ((waterC ?? 0) < THERMOSTATS_OPEN_FROM_C) return null;
  return {
    outcome: 'warn',
    code: 'check-no-power',
    message: 'No power flowed. The water is warm, so its thermostat may be satisfied.',
  };
}

function judgePower(share: number): Judgement {
  const measured = `It draws ${Math.round(100 * share)}% of the stated power`;
  if (Math.abs(share - 1) <= RATING_TOLERANCE) return { outcome: 'pass', message: `${measured}, and switches off.` };
  if (share > 1.6) {
    return {
      outcome: 'fail',
      code: 'check-power-differs',
      message: `${measured}. Check the rating, and that one switch does not feed both elements.`,
    };
  }
  const onLowSupply = Math.abs(share - LOW_SUPPLY_SHARE) < 0.05;
  const advice = onLowSupply ? ', as a 240 V element does on 208 V' : '. Check the rating and the meter';
  return {
    outcome: 'warn',
    code: 'check-power-differs',
    message: `${measured}${advice}. The fit uses the measured power.`,
  };
}
