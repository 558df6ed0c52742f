import { INVERSION_K, PLUME_K } from '../../estimate/probe-faults.ts';
import type { NodeRole } from '../../log/log.ts';
import { heatCapacityJPerK, type Rig } from '../plans.ts';
import type { Alarm } from '../vocabulary.ts';
import type { TestSample } from './sample.ts';
import { phaseOf, type Temperatures, type TestState, withStep } from './state.ts';

const INVERTED_FOR_S = 60;
const WARMING_FROM_K = 2;
const JUDGED_AFTER_K = 4;
/** The upper element warms under half of a tank even where it stirs the water below; the lower one, most of it. */
const MOST_UPPER_SHARE = 0.58;

function invertedSensor({ heater }: Rig, state: TestState, { lower, middle, upper }: Temperatures): NodeRole | null {
  const exceeds = (belowC: number | null, aboveC: number | null, byK: number): boolean =>
    belowC !== null && aboveC !== null && belowC - aboveC > byK;
  if (exceeds(lower, middle, INVERSION_K) || exceeds(lower, upper, INVERSION_K)) return 'lower';
  // Stock thermostats run the upper element first, so the top of a cold tank must be the first to warm.
  const topIsCold = (upper ?? 0) - (state.start?.temperatures.upper ?? 0) < WARMING_FROM_K;
  const upperRuns =
    phaseOf(state) === 'heat-upper' || (phaseOf(state) === 'heat' && heater.elements.length > 1 && topIsCold);
  return exceeds(middle, upper, upperRuns ? INVERSION_K : PLUME_K) ? 'middle' : null;
}

function riseK({ start }: TestState, { temperatures }: TestSample, role: NodeRole): number | null {
  const [fromC, toC] = [start?.temperatures[role] ?? null, temperatures[role]];
  return fromC === null || toC === null ? null : toC - fromC;
}

export function followOrder(rig: Rig, state: TestState, sample: TestSample, stepS: number): TestState {
  const { upper } = sample.temperatures;
  const { invertedS, warming, energyJ } = state.step;
  const isWarming = upper !== null && (riseK(state, sample, 'upper') ?? 0) >= WARMING_FROM_K;
  return withStep(state, {
    invertedS: invertedSensor(rig, state, sample.temperatures) ? invertedS + stepS : 0,
    warming: warming ?? (isWarming ? { energyJ, upperC: upper } : null),
  });
}

/** A uniform tank cannot show the order of its probes or relays, but the first minutes of heating do. */
export function checkOrder(rig: Rig, state: TestState, sample: TestSample): Alarm | null {
  const sensor = invertedSensor(rig, state, sample.temperatures);
  if (sensor && state.step.invertedS >= INVERTED_FOR_S) return { code: 'sensors-swapped', sensor };
  const [middleK, upperK] = [riseK(state, sample, 'middle'), riseK(state, sample, 'upper')];
  const { warming, energyJ } = state.step;
  if (!state.start?.uniform || middleK === null || upperK === null || !warming) return null;
  const warmedK = (sample.temperatures.upper ?? 0) - warming.upperC;
  if (warmedK < JUDGED_AFTER_K) return null;

  const phase = phaseOf(state);
  if (phase === 'heat-upper') {
    const heatedShare = (energyJ - warming.energyJ) / warmedK / heatCapacityJPerK(rig.tank);
    return middleK > 0.7 * upperK && heatedShare > MOST_UPPER_SHARE
      ? { code: 'relays-swapped', element: 'upper' }
      : null;
  }
  const lowerAlone = phase === 'heat-lower' && !state.phases.some((entry) => entry.phase === 'heat-upper');
  return lowerAlone && middleK < upperK / 3 ? { code: 'relays-swapped', element: 'lower' } : null;
}
