import type { Finding } from '../../log/finding.ts';
import { sensorWithRole } from '../../log/log.ts';
import { finding } from '../findings/catalogue.ts';
import { topSensor } from '../node-sensors.ts';
import { type Minutes, markRows, type Phase, phasesOf } from './minutes.ts';

const HOUR_S = 3600;
/** A poorly insulated small tank takes about 40 hours. */
const SHORTEST_TIME_CONSTANT_S = 15 * HOUR_S;
const SHORTEST_REST_S = HOUR_S / 3;
const CLEAR_STEP_K = 5;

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
 * Conduction blurs the boundary between hot water and cold but does not move it, so a probe above it stays at least
 * halfway up. Flow carries the boundary past the probe.
 */
function boundaryRises(minutes: Minutes, { from, to }: Phase): boolean {
  const [lowerC, middleC, upperC] = (['lower', 'middle', 'upper'] as const).map(
    (role) => sensorWithRole(minutes, role)?.temperatureC,
  );
  if (!lowerC || !middleC || !upperC) return false;
  const share = (bin: number): number => (middleC[bin] - lowerC[bin]) / (upperC[bin] - lowerC[bin]);
  const last = to - 1;
  const isLayered = middleC[from] - lowerC[from] > CLEAR_STEP_K && upperC[last] - lowerC[last] > CLEAR_STEP_K;
  return isLayered && share(last) < Math.min(0.08, 0.15 * share(from));
}

/** A draw is over within minutes. Flow shows as a rest in which the tank empties of heat and no draw explains it. */
export function findContinuousFlow(minutes: Minutes): Finding[] {
  const rest = phasesOf(minutes).find(
    (phase) =>
      phase.elements === 0 &&
      (phase.to - phase.from) * minutes.binS >= SHORTEST_REST_S &&
      (topCoolsTooFast(minutes, phase) || boundaryRises(minutes, phase)),
  );
  if (!rest) return [];
  const message = `Cold water keeps rising through the tank during the rest in ${minutes.name}, so water seems to be flowing all the time.`;
  return [finding('continuous-flow', message, [markRows(minutes, rest)])];
}
