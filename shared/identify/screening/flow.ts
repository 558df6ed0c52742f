import type { Finding } from '../../log/finding.ts';
import { NODE_ROLES, sensorWithRole } from '../../log/log.ts';
import { clamp, mean, sum } from '../../numerics/basics.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { HOUR_S } from '../../time.ts';
import { finding } from '../findings/catalogue.ts';
import { topSensor } from '../node-sensors.ts';
import { type Minutes, markRows, type Phase, phasesOf } from './minutes.ts';

/** A poorly insulated small tank takes about 40 hours. */
const SHORTEST_TIME_CONSTANT_S = 15 * HOUR_S;
const SHORTEST_REST_S = HOUR_S / 3;
const CLEAR_STEP_K = 5;
const SETTLING_S = 900;
const SHORTEST_PLATEAU_S = 2700;
const PLATEAU_HEAT_K = 10;

/** The top of a still tank cools only by its loss. */
function topCoolsTooFast(minutes: Minutes, { from, to }: Phase): boolean {
  const topC = topSensor(minutes)?.temperatureC;
  if (!topC || !minutes.ambientC || minutes.sensors.length < 2) return false;
  const excessK = Math.abs(topC[from] - minutes.ambientC[from]) + 2;
  const fallK = topC[from] - topC[to - 1];
  const restS = (to - from) * minutes.binS;
  return fallK > 3 + excessK * -Math.expm1(-restS / SHORTEST_TIME_CONSTANT_S);
}

/**
 * Conduction blurs the boundary between hot water and cold but does not move it, so a probe above it stays about
 * halfway between the two, once their loss is allowed for. Flow carries the boundary past the probe.
 */
function boundaryRises(minutes: Minutes, { from, to }: Phase): boolean {
  const [lowerC, middleC, upperC] = NODE_ROLES.map((role) => sensorWithRole(minutes, role)?.temperatureC);
  const first = from + Math.ceil(SETTLING_S / minutes.binS);
  const last = Math.min(to - 1, from + Math.floor((24 * HOUR_S) / minutes.binS));
  if (!lowerC || !middleC || !upperC || !minutes.ambientC || first >= last) return false;
  const roomC = mean(minutes.ambientC.subarray(first, last));
  const kept = clamp((upperC[last] - roomC) / (upperC[first] - roomC), 0, 1);
  const stepK = kept * (middleC[first] - lowerC[first]);
  const coldC = roomC + kept * (lowerC[first] - roomC);
  return stepK > CLEAR_STEP_K && middleC[last] - coldC < 0.2 * stepK;
}

/** Conduction that cools the middle ever faster must by then be warming the bottom, unless fresh water keeps it cold. */
function bottomStaysCold(minutes: Minutes, { from, to }: Phase): boolean {
  const [lowerC, middleC, upperC] = NODE_ROLES.map((role) => sensorWithRole(minutes, role)?.temperatureC);
  if (!lowerC || !middleC || !upperC || !minutes.ambientC || (to - from) * minutes.binS < 6 * HOUR_S) return false;
  const [first, half, last] = [from + Math.ceil(SETTLING_S / minutes.binS), (from + to) >> 1, to - 1];
  const gapK = (bin: number): number => upperC[bin] - middleC[bin];
  const lateFallK = gapK(last) - gapK(half);
  const isColdEnough = lowerC[last] < minutes.ambientC[last] + 2;
  return (
    lateFallK > Math.max(3, gapK(half) - gapK(first)) && isColdEnough && lowerC[last] - lowerC[half] < 0.03 * lateFallK
  );
}

/** The heat of a metered element has to show somewhere. */
function heatVanishes(minutes: Minutes, { from, to }: Phase, volumeM3: number): boolean {
  if (minutes.powerSource !== 'measured' || !sensorWithRole(minutes, 'middle') || !sensorWithRole(minutes, 'upper'))
    return false;
  let heatK = 0;
  for (let bin = to - 2; bin >= from; bin--) {
    heatK +=
      ((minutes.powerLowerW[bin] + minutes.powerUpperW[bin]) * minutes.binS) / (volumeM3 * WATER_HEAT_CAPACITY_J_M3_K);
    if (heatK < PLATEAU_HEAT_K || (to - bin) * minutes.binS < SHORTEST_PLATEAU_S) continue;
    const endsC = minutes.sensors.map(({ temperatureC }) => temperatureC[to - 1]);
    // Until it is as hot as the top, the water between two probes can take up heat unseen.
    const roomK = Math.max(...endsC) - Math.min(...endsC);
    const givenJ =
      (sum(minutes.powerLowerW.subarray(from, to)) + sum(minutes.powerUpperW.subarray(from, to))) * minutes.binS;
    if (givenJ < roomK * volumeM3 * WATER_HEAT_CAPACITY_J_M3_K) return false;
    return minutes.sensors.every(({ temperatureC }) => temperatureC[to - 1] - temperatureC[bin] < 0.2 * PLATEAU_HEAT_K);
  }
  return false;
}

/** A draw is over within minutes. Flow shows as heat that keeps leaving the tank with no draw to explain it. */
export function findContinuousFlow(minutes: Minutes, volumeM3: number): Finding[] {
  const found = phasesOf(minutes).find((phase) =>
    phase.elements === 0
      ? (phase.to - phase.from) * minutes.binS >= SHORTEST_REST_S &&
        (topCoolsTooFast(minutes, phase) || boundaryRises(minutes, phase) || bottomStaysCold(minutes, phase))
      : heatVanishes(minutes, phase, volumeM3),
  );
  if (!found) return [];
  const sign =
    found.elements === 0
      ? 'Cold water keeps rising through the resting tank'
      : 'The tank stops warming while an element runs';
  const message = `${sign} in ${minutes.name}, so water seems to be flowing all the time.`;
  return [finding('continuous-flow', message, [markRows(minutes, found)])];
}
