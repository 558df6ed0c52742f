import type { LostHeat } from '../estimate/lost-heat.ts';
import { type Notice, notice, noticeKey } from '../notices/notice.ts';
import { alarmNotice } from '../procedure/wording.ts';
import { type GuardState, trippedAlarms } from '../safety/guard.ts';
import { hottestSensor, sensorAlarms } from '../safety/sensors.ts';
import { protectionAlarms } from '../safety/switches.ts';
import { probeAlarms } from '../safety/verdicts.ts';
import { geometryOf } from '../tank/installation.ts';
import { HOUR_S, MINUTE_S } from '../time.ts';
import type { RelayState } from './relays/rules.ts';
import type { ControlledTank } from './setup.ts';

/** Without a meter the element may be at fault instead, which the other element's heat soon shows. */
const UNANSWERED_FOR_S = { metered: 30 * MINUTE_S, unmetered: 75 * MINUTE_S };
/** A coarse probe in warm water may keep one value for hours. */
const WARM_UNANSWERED_FOR_S = 4 * HOUR_S;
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
    // While a lower element heats, its warm water will soon settle the matter.
    const isBeingTried =
      relays.switches.length > 1 && source > 0 && health.responses[0].failure === null && seen.commandedW[0] > 0;
    if (reachedAtS === null || isBeingTried) return [];
    const [probe] = geometryOf(tank.installation)[source].probesAbove;
    const meterW = seen.switchMeterW[switches.findIndex(({ sources }) => sources.includes(source))];
    const isWarm = (health.signs[probe].readingC ?? 0) >= health.warmC;
    const patienceS = isWarm ? WARM_UNANSWERED_FOR_S : UNANSWERED_FOR_S[meterW === null ? 'unmetered' : 'metered'];
    if (timeS - reachedAtS < patienceS) return [];
    // Without a meter, heat that shows on no probe at all has most likely not flowed.
    const showedNowhere = meterW === null && health.signs.every(({ roseAtS }) => roseAtS < reachedAtS);
    return [showedNowhere ? notice('no-heat') : notice('sensor-unanswering', { channel: model.probes[probe].name })];
  });
}

function heatNotices(
  { installation }: ControlledTank,
  { health }: GuardState,
  heatLost: (LostHeat | null)[],
): Notice[] {
  const severity = heatLost.every((lost) => lost !== null) ? 'alarm' : 'warning';
  return installation.switches.flatMap(({ name, sources }, index): Notice[] => {
    const { failure } = health.responses[index];
    const channel = sources.length > 1 ? undefined : `${name}Element`;
    if (failure?.kind === 'no-rise' && failure.metered) return [notice('no-rise', { channel })];
    const lost = heatLost[index];
    return lost ? [notice('no-heat', { channel: lost.isOwnFault ? channel : undefined, severity })] : [];
  });
}

/** What the guard, the judge of health and the relay rules have found. */
export function faultNotices(
  tank: ControlledTank,
  guard: GuardState,
  relays: RelayState,
  heatLost: (LostHeat | null)[],
): Notice[] {
  const { limitC } = tank.installation;
  const notices = [...trippedAlarms(guard), ...protectionAlarms(guard.switches)].map(alarmNotice);
  for (const found of [...heatNotices(tank, guard, heatLost), ...probeNotices(tank, guard, relays)]) {
    if (!notices.some((each) => noticeKey(each) === noticeKey(found))) notices.push(found);
  }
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
