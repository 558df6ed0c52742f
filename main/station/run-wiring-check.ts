import { METER_LATE_BY_S } from '../../shared/estimate/switch-response.ts';
import type { ElementName, Reading } from '../../shared/heater/heater.ts';
import { describeLease, isDisproved, type LeaseVerdict } from '../../shared/procedure/lease-trial.ts';
import { hasOneSwitch, switchesOf } from '../../shared/procedure/plans.ts';
import type { WiringCheck, WiringCheckItem } from '../../shared/procedure/vocabulary.ts';
import {
  elementSubject,
  excuseForNoPower,
  judgeProtections,
  judgePulse,
  judgeSensors,
  type Pulse,
} from '../../shared/procedure/wiring-check.ts';
import { alarmNotice, describeAlarm } from '../../shared/procedure/wording.ts';
import { ALL_OFF } from '../../shared/safety/guard.ts';
import { areSensorsReady, hottestSensor } from '../../shared/safety/sensors.ts';
import { hasPower, isConfirmedOff } from '../../shared/safety/switches.ts';
import { expectedElementW } from '../../shared/tank/tank-spec.ts';
import { type CheckContext, isStuck, tickUntil } from './check-context.ts';
import type { GuardedHeater } from './guarded-heater.ts';
import { tryLease } from './lease-trial.ts';

/** Long enough for a meter that reports every ten seconds. A link that says it is slower is given its time. */
const PATIENCE_S = 11;
/** A meter that shows "off" within this time is prompt. */
const PROMPT_WITHIN_S = 4;

/** What the pulses so far have shown of the meter. */
type MeterPace = 'unknown' | 'prompt' | 'slow';

interface Trial {
  element: ElementName;
  items: WiringCheckItem[];
  /** It should have drawn power, and none showed. */
  silent: boolean;
  patienceS: number;
  pace: MeterPace;
}

/** Sensors first, then each element for a moment, then the device's timers. The heater is already taken over. */
export async function runWiringCheck(context: CheckContext): Promise<WiringCheck> {
  const { clock, signal } = context;
  const startMs = clock.nowMs();
  const items = await checkSensors(context);
  items.push(...(await checkElements(context, items)));
  const leases = await checkLeases(context, items);
  items.push(...leases.items);
  if (signal.aborted)
    items.push({
      subject: 'Wiring check',
      outcome: 'fail',
      code: 'check-incomplete',
      message: 'It was stopped before its end.',
    });
  const passed = items.every(({ outcome }) => outcome !== 'fail');
  const durationS = (clock.nowMs() - startMs) / 1000;
  return { at: new Date(startMs).toISOString(), passed, durationS, ...leases, items };
}

async function checkSensors(context: CheckContext): Promise<WiringCheckItem[]> {
  const { guarded, clock, signal } = context;
  const startMs = clock.nowMs();
  const isManual = guarded.config.heater.switching === 'manual';
  const isOff = (): boolean => isManual || guarded.state.switches.every(isConfirmedOff);
  let faults: string[] | undefined;
  let protections: Reading['protections'];
  await tickUntil(context, ALL_OFF, METER_LATE_BY_S, (reading) => {
    faults = reading?.faults;
    protections = reading?.protections;
    const { sensors } = guarded.state;
    const waited = clock.nowMs() - startMs >= (guarded.config.heater.reportsWithinS ?? PATIENCE_S) * 1000;
    return signal.aborted || (isOff() ? areSensorsReady(sensors) || waited : isStuck(guarded));
  });
  const items = [
    ...judgeSensors(guarded.config, guarded.state.sensors, faults),
    ...judgeProtections(guarded.config, protections),
  ];
  if (isOff() || signal.aborted) return items;
  const message = 'The elements are not confirmed off. Switch the breaker off and look for a stuck relay.';
  return [...items, { subject: 'Heater', outcome: 'fail', code: 'check-not-off', message }];
}

function obstacleToSwitching({ guarded, signal }: CheckContext, items: WiringCheckItem[]): string | null {
  const { config, state } = guarded;
  if (signal.aborted) return 'the check was stopped';
  if (config.heater.switching === 'manual') return 'this heater is switched by hand';
  if (items.some(({ outcome }) => outcome === 'fail') || !state.switches.every(isConfirmedOff))
    return 'mend the fault above first';
  return (hottestSensor(state.sensors)?.temperatureC ?? 0) >= config.tank.limitC ? 'the tank is above the limit' : null;
}

const mustDraw = ({ config, state }: GuardedHeater, element: ElementName): boolean =>
  excuseForNoPower(config, element, state.sensors) === null;

const paceOf = (trials: Trial[]): MeterPace => trials.findLast(({ pace }) => pace !== 'unknown')?.pace ?? 'unknown';

/** A dead element and a slow meter look alike. The long wait is spent only where no element can tell them apart. */
function patienceFor(guarded: GuardedHeater, [element, ...later]: ElementName[], earlier: Trial[]): number {
  const { reportsWithinS, hasPromptMeters } = guarded.config.heater;
  if (reportsWithinS !== undefined) return reportsWithinS;
  const pace = paceOf(earlier);
  if (pace === 'prompt' || !mustDraw(guarded, element)) return PATIENCE_S;
  if (pace === 'slow') return METER_LATE_BY_S;
  if (hasPromptMeters) return earlier.some(({ silent }) => silent) ? PROMPT_WITHIN_S : PATIENCE_S;
  return later.some((other) => mustDraw(guarded, other)) ? PATIENCE_S : METER_LATE_BY_S;
}

async function checkElements(context: CheckContext, sensorItems: WiringCheckItem[]): Promise<WiringCheckItem[]> {
  const { guarded } = context;
  const elements = switchesOf(guarded.config).toReversed();
  const trials: Trial[] = [];
  const skipped: WiringCheckItem[] = [];
  for (const [index, element] of elements.entries()) {
    const obstacle = obstacleToSwitching(context, sensorItems);
    const subject = elementSubject(guarded.config, element);
    if (obstacle)
      skipped.push({ subject, outcome: 'skipped', code: 'check-incomplete', message: `Not switched on: ${obstacle}.` });
    else trials.push(await tryElement(context, element, patienceFor(guarded, elements.slice(index), trials), trials));
  }
  const [first] = trials;
  const wasRushed = first?.silent && first.patienceS < METER_LATE_BY_S && paceOf(trials) === 'slow';
  if (wasRushed && !obstacleToSwitching(context, sensorItems)) {
    trials[0] = await tryElement(context, first.element, METER_LATE_BY_S, trials);
  }
  return [...trials.flatMap(({ items }) => items), ...skipped];
}

async function checkLeases(
  context: CheckContext,
  earlier: WiringCheckItem[],
): Promise<Pick<WiringCheck, 'items' | 'leasesHold'>> {
  const { guarded } = context;
  const { config } = guarded;
  const timers = Object.values(config.heater.leaseTimers ?? {});
  const items: WiringCheckItem[] = [];
  const verdicts: LeaseVerdict[] = [];
  for (const element of switchesOf(config)) {
    const timer = hasOneSwitch(config) ? timers.at(0) : config.heater.leaseTimers?.[element];
    if (!timer) continue;
    const subject = timers.length === 1 ? 'Switch-off timer' : `${elementSubject(config, element)}'s timer`;
    // Such a heater shows "on" by its power, which its own thermostat may end as well as its timer.
    const mayBeSatisfied = config.heater.modulating && !mustDraw(guarded, element);
    const obstacle = obstacleToSwitching(context, earlier) ?? (mayBeSatisfied ? 'the water is too warm to tell' : null);
    const verdict = obstacle ? null : await tryLease(context, element, timer);
    if (verdict) verdicts.push(verdict);
    items.push({
      subject,
      ...(verdict
        ? describeLease(verdict)
        : { outcome: 'skipped', code: 'check-incomplete', message: `Not tried: ${obstacle}.` }),
    });
  }
  if (verdicts.some(isDisproved)) return { items, leasesHold: false };
  const allHold = items.length > 0 && items.every(({ outcome }) => outcome === 'pass');
  return allHold ? { items, leasesHold: true } : { items };
}

async function tryElement(
  context: CheckContext,
  element: ElementName,
  patienceS: number,
  earlier: Trial[],
): Promise<Trial> {
  const { guarded, clock, units, signal } = context;
  const { config } = guarded;
  const pulse: Pulse = {
    element,
    closed: false,
    powerW: null,
    powered: false,
    otherPowered: false,
    confirmedOff: false,
    meterMayBeLate: patienceS < METER_LATE_BY_S && earlier.some(({ silent }) => silent),
  };
  let looksWithPower = 0;
  let protection: string | undefined;
  const isProtecting = (reading: Reading | null): boolean => {
    protection ??= reading?.protections?.[element];
    return protection !== undefined;
  };
  guarded.rearm();
  await tickUntil(context, { ...ALL_OFF, [element]: expectedElementW(config.tank) }, patienceS, (reading) => {
    if (isProtecting(reading)) return true;
    for (const state of guarded.state.switches) {
      if (state.element !== element) {
        pulse.otherPowered ||= hasPower(config, state) || state.reportsOn === true;
        continue;
      }
      pulse.closed ||= state.reportsOn !== false;
      pulse.powered ||= hasPower(config, state);
      if (state.measuredW !== null) pulse.powerW = Math.max(pulse.powerW ?? 0, state.measuredW);
    }
    // A meter's first figure may be an average over the moment of switching.
    if (pulse.powered) looksWithPower++;
    return looksWithPower >= 3 || guarded.alarms.length > 0 || (pulse.closed && config.heater.metering === 'none');
  });
  const alarms = guarded.alarms.filter(({ code }) => code !== 'both-elements-on');
  const isOff = (): boolean => guarded.state.switches.every(isConfirmedOff);
  const offAtMs = clock.nowMs();
  await tickUntil(context, ALL_OFF, METER_LATE_BY_S, (reading) => {
    isProtecting(reading);
    return isOff() || isStuck(guarded);
  });
  pulse.confirmedOff = isOff();
  const pace = clock.nowMs() - offAtMs <= PROMPT_WITHIN_S * 1000 ? 'prompt' : 'slow';
  const silent = pulse.closed && !pulse.powered && pulse.powerW !== null && mustDraw(guarded, element);
  const trial: Trial = { element, items: [], silent, patienceS, pace: pulse.powered ? pace : 'unknown' };
  if (signal.aborted && pulse.confirmedOff) return trial;
  if (protection !== undefined && pulse.confirmedOff) {
    return { ...trial, silent: false, items: judgeProtections(config, { [element]: protection }) };
  }
  const tripped = alarms.map((alarm): WiringCheckItem => {
    const { title, text } = describeAlarm(alarm, units);
    return { subject: title, outcome: 'fail', code: alarmNotice(alarm).code, message: text };
  });
  return { ...trial, items: [judgePulse(config, pulse, guarded.state.sensors), ...tripped] };
}
