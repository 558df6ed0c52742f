import type { Estimate } from '../estimate/estimator.ts';
import { THERMOSTATS_OPEN_FROM_C } from '../estimate/health.ts';
import { type Notice, notice } from '../notices/notice.ts';
import { alarmNotice } from '../procedure/wording.ts';
import { type GuardState, trippedAlarms } from '../safety/guard.ts';
import { hottestSensor, sensorAlarms } from '../safety/sensors.ts';
import { protectionAlarms } from '../safety/switches.ts';
import { probeAlarms } from '../safety/verdicts.ts';
import { geometryOf, hasInterlock } from '../tank/installation.ts';
import { HOUR_S, MINUTE_S } from '../time.ts';
import type { RelayState } from './relays/rules.ts';
import type { ControlledTank } from './setup.ts';

/** Without a meter the element may be at fault instead, which the other element's heat soon shows. */
const UNANSWERED_FOR_S = { metered: 30 * MINUTE_S, unmetered: 75 * MINUTE_S };
/** A coarse probe in warm water may keep one value for hours. */
const WARM_UNANSWERED_FOR_S = 4 * HOUR_S;
/** In warm water, no heat may be a thermostat that is still open. That ends with the next draw. */
const WARM_NO_HEAT_FOR_S = 12 * HOUR_S;
const HAND_OVER_FAILED_FOR_S = 20 * MINUTE_S;
const THERMOSTAT_UNDER_LIMIT_K = 5;

function probeNotices(tank: ControlledTank, guard: GuardState, relays: RelayState): Notice[] {
  const { health, seen, timeS } = guard;
  const { model, switches } = tank.installation;
  const faults = probeAlarms(tank, health);
  if (faults.length > 1 && faults.length === model.probes.length) return [notice('sensors-frozen')];
  const silent = guard.silentSinceS === null ? sensorAlarms(guard.sensors, timeS) : [];
  const notices: Notice[] = [...silent, ...faults].map((alarm) => ({ ...alarmNotice(alarm), severity: 'warning' }));
  if (notices.length > 0) return notices;
  return relays.ceilings.flatMap(({ reachedAtS }, source) => {
    if (reachedAtS === null) return [];
    const [probe] = geometryOf(tank.installation)[source].probesAbove;
    const meterW = seen.switchMeterW[switches.findIndex(({ sources }) => sources.includes(source))];
    const isWarm = (health.signs[probe].readingC ?? 0) >= health.warmC;
    const patienceS = isWarm ? WARM_UNANSWERED_FOR_S : UNANSWERED_FOR_S[meterW === null ? 'unmetered' : 'metered'];
    return timeS - reachedAtS < patienceS ? [] : [notice('sensor-unanswering', { channel: model.probes[probe].name })];
  });
}

/** Behind an interlock, the lower element gets nothing while the upper thermostat calls, and that is no fault of its own. */
function heatNotices({ installation }: ControlledTank, { health }: GuardState, { interlock }: Estimate): Notice[] {
  const { switches } = installation;
  const stock = hasInterlock(installation);
  const top = health.responses[switches.length - 1];
  const notices = health.responses.flatMap(({ failure }, index): Notice[] => {
    if (!failure) return [];
    const { waterC } = failure;
    const channel = switches[index].sources.length > 1 ? undefined : `${switches[index].name}Element`;
    if (failure.kind === 'no-rise' && failure.metered) return [notice('no-rise', { channel })];
    const hasLasted = !stock && failure.atS - failure.sinceS > WARM_NO_HEAT_FOR_S;
    if (waterC >= THERMOSTATS_OPEN_FROM_C && !hasLasted) return [];
    const waitsForTop =
      stock &&
      index < switches.length - 1 &&
      !(interlock.satisfiedAtC !== null && failure.atS > top.closedAtS && top.failure);
    return waitsForTop ? [] : [notice('no-heat', { channel, values: { waterC } })];
  });
  const noneHeats = health.responses.every(
    ({ failure }) => failure !== null && failure.waterC < THERMOSTATS_OPEN_FROM_C,
  );
  return noneHeats ? notices.map((each) => ({ ...each, severity: 'alarm' })) : notices;
}

/** What the guard, the judge of health and the relay rules have found. */
export function faultNotices(
  tank: ControlledTank,
  guard: GuardState,
  relays: RelayState,
  estimate: Estimate,
): Notice[] {
  const { limitC } = tank.installation;
  const notices = [...trippedAlarms(guard), ...protectionAlarms(guard.switches)].map(alarmNotice);
  const isNew = ({ code, channel }: Notice): boolean =>
    !notices.some((each) => each.code === code && each.channel === channel);
  notices.push(...probeNotices(tank, guard, relays).filter(isNew), ...heatNotices(tank, guard, estimate));
  if (relays.handOverFailed && guard.timeS - relays.handOverFailed.sinceS >= HAND_OVER_FAILED_FOR_S) {
    notices.push(notice('thermostat-too-high', { values: { limitC, settingC: limitC - THERMOSTAT_UNDER_LIMIT_K } }));
  }
  if (guard.fallbackProblem) notices.push(notice('fallback-unset', { values: { detail: guard.fallbackProblem } }));
  const hottest = hottestSensor(guard.sensors);
  if (hottest && hottest.temperatureC >= limitC) {
    notices.push(
      notice('found-over-limit', { channel: hottest.sensor, values: { temperatureC: hottest.temperatureC, limitC } }),
    );
  }
  return notices;
}
