import { type Log, sensorWithRole } from './log.ts';
import { HEATING_FROM_W } from './segments.ts';

export type ElementPowers = Pick<Log, 'powerLowerW' | 'powerUpperW'>;
type Warming = Pick<Log, 'timeS' | 'sensors' | 'flowLMin'>;

/** The evidence, in kelvins, that a change of element within one run must earn. */
const SWITCH_COST_K = 1;

/**
 * Gives one meter's power to the element whose zone warms. The upper element warms only the upper sensor; the lower
 * one warms the middle sensor, and the upper one with it once the zones have merged. NaN stays NaN in both results.
 */
export function attributePower(log: Warming, totalW: Float64Array): ElementPowers {
  const powerLowerW = Float64Array.from(totalW);
  const powerUpperW = totalW.map((watts) => watts * 0);
  const upperC = sensorWithRole(log as Log, 'upper')?.temperatureC;
  const middleC = sensorWithRole(log as Log, 'middle')?.temperatureC;
  if (!upperC || !middleC) return { powerLowerW, powerUpperW };
  for (let from = 0, to = 0; from < totalW.length; from = to + 1) {
    for (to = from; totalW[to] >= HEATING_FROM_W; ) to++;
    // How far "the upper element is on" leads "the lower one is on", up to each step.
    const leadK = new Float64Array(to - from);
    for (let row = from, lead = 0; row < to; row++) {
      const evidenceK = upperC[row + 1] - upperC[row] - 2 * (middleC[row + 1] - middleC[row]);
      lead = Math.max(-SWITCH_COST_K, Math.min(SWITCH_COST_K, lead)) + (evidenceK || 0);
      leadK[row - from] = lead;
    }
    for (let row = to - 1, isUpper = leadK[row - from] > 0; row >= from; row--) {
      if (Math.abs(leadK[row - from]) > SWITCH_COST_K) isUpper = leadK[row - from] > 0;
      if (isUpper) [powerLowerW[row], powerUpperW[row]] = [0, totalW[row]];
    }
  }
  return { powerLowerW, powerUpperW };
}
