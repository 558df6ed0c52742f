import { METER_LATE_BY_S, THERMOSTATS_OPEN_FROM_C } from '../../estimate/switch-response.ts';
import { notice } from '../../notices/notice.ts';
import { clamp } from '../../numerics/basics.ts';
import { elementsIn, heatingTargetC, planSteps, QUICK_HEATING_S, QUICK_UPPER_S, type Rig } from '../plans.ts';
import { checkOrder, followOrder } from './order-check.ts';
import { riseKPerS, type TestSample } from './sample.ts';
import {
  endTest,
  enterPhase,
  nextPhase,
  pauseTest,
  phaseOf,
  type Temperatures,
  type TestState,
  withNote,
  withStep,
} from './state.ts';

/** A probe goes on climbing after the heat stops: about this long as a rule, and this long at worst. */
const USUAL_LAG_S = 60;
const WORST_LAG_S = 300;
const POWER_DROPPED_FOR_S = 20;
const TECHNICIAN_SWITCHES_WITHIN_S = 900;
/** How far past its aim the lower element may go to catch an upper zone that overshot. */
const CATCH_UP_K = 2;
/** Leaves time to switch off within the quick plan's hour. */
const SWITCHING_S = 10;

/** The sensor that says when this phase has reached its aim. */
export function watchedSensor({ heater }: Rig, state: TestState): keyof Temperatures {
  const phase = phaseOf(state);
  const warmsMiddle = phase !== 'heat-upper' && phase !== 'heat-both' && heater.elements.includes('lower');
  if (warmsMiddle && heater.nodeSensors.includes('middle')) return 'middle';
  return heater.nodeSensors.includes('upper') ? 'upper' : 'hottest';
}

export function targetC(rig: Rig, state: TestState): number {
  return heatingTargetC(state.start?.temperatures[watchedSensor(rig, state)] ?? rig.tank.limitC, rig.tank);
}

/** Behind an interlock the lower element is fed only once the upper thermostat is satisfied. */
export const awaitsThermostat = ({ tank }: Rig, state: TestState): boolean =>
  tank.wiring === 'interlocked' && phaseOf(state) === 'heat-upper';

export function heatingLimitS(rig: Rig, state: TestState): number {
  const phase = phaseOf(state);
  if (state.plan === 'quick') {
    const leftS = QUICK_HEATING_S - SWITCHING_S - (state.heatingS - state.step.activeS);
    return phase === 'heat-upper' && !awaitsThermostat(rig, state) ? Math.min(leftS, QUICK_UPPER_S) : leftS;
  }
  const usualS = planSteps(state.plan, rig, 0).find((step) => step.phase === phase)?.expectedS ?? 0;
  return 2.5 * usualS + 1800;
}

export function stepHeating(rig: Rig, before: TestState, sample: TestSample, stepS: number): TestState {
  const waiting = sample.commandedOn && sample.heatingW === 0;
  const counted = withStep(
    { ...before, heatingS: before.heatingS + stepS },
    {
      energyJ: before.step.energyJ + (sample.commandedOn ? sample.heatingW * stepS : 0),
      powered: before.step.powered || (sample.commandedOn && sample.heatingW > 0),
      unpoweredS: waiting ? before.step.unpoweredS + stepS : 0,
    },
  );
  if (!sample.complete) return counted;
  const state = followOrder(rig, counted, sample, stepS);
  const mismatch = checkOrder(rig, state, sample);
  if (mismatch) return endTest(state, 'stopped', [mismatch]);
  if (isAtCeiling(rig, state, sample)) return endAtCeiling(rig, state, sample);
  if (hasReachedAim(rig, state, sample)) return nextPhase(rig, state);
  if (sample.stalled) return endByThermostat(rig, state);
  if (hasLostPower(rig, state)) return endWithoutPower(rig, state, sample);
  if (state.step.activeS < heatingLimitS(rig, state)) return state;
  const timedOut = withNote(state, notice('heating-time-limit'));
  return nextPhase(rig, state.plan === 'quick' ? state : timedOut);
}

function ahead(state: TestState, sample: TestSample, sensor: keyof Temperatures, byS: number): number {
  return (sample.temperatures[sensor] ?? Number.NEGATIVE_INFINITY) + byS * riseKPerS(state, sensor);
}

function isAtCeiling({ tank }: Rig, state: TestState, sample: TestSample): boolean {
  const [hottestC, middleC] = [ahead(state, sample, 'hottest', 0), sample.temperatures.middle];
  // Until the zones merge, the lower element adds nothing to a top that the upper one left near the limit.
  const isApart = phaseOf(state) === 'heat-lower' && middleC !== null && hottestC - middleC > 2 * CATCH_UP_K;
  if (isApart) return hottestC >= tank.limitC - 0.3;
  return hottestC >= tank.limitC - 1 || ahead(state, sample, 'hottest', USUAL_LAG_S) >= tank.limitC - 0.5;
}

function hasReachedAim(rig: Rig, state: TestState, sample: TestSample): boolean {
  if (awaitsThermostat(rig, state)) return false;
  const sensor = watchedSensor(rig, state);
  if (ahead(state, sample, sensor, WORST_LAG_S) >= rig.tank.limitC) return true;
  const aimC = targetC(rig, state);
  if (sensor !== 'middle') return ahead(state, sample, sensor, USUAL_LAG_S) >= aimC;
  const mergedC = clamp(sample.temperatures.upper ?? aimC, aimC, aimC + CATCH_UP_K);
  return ahead(state, sample, sensor, 0) >= Math.min(mergedC, heatingTargetC(rig.tank.limitC, rig.tank));
}

function endAtCeiling(rig: Rig, state: TestState, { temperatures: { middle, upper } }: TestSample): TestState {
  const beforeHandOver = rig.tank.wiring !== 'independent' && (upper ?? 0) - (middle ?? upper ?? 0) > 10;
  const severity = beforeHandOver ? 'warning' : 'info';
  return enterPhase(withNote(state, notice('near-limit', { severity, values: { beforeHandOver } })), 'rest');
}

function endByThermostat(rig: Rig, state: TestState): TestState {
  if (awaitsThermostat(rig, state)) return nextPhase(rig, state);
  return nextPhase(rig, withNote(state, notice('thermostat-opened')));
}

function hasLostPower({ heater }: Rig, { step }: TestState): boolean {
  if (step.powered) return step.unpoweredS >= POWER_DROPPED_FOR_S;
  return step.unpoweredS >= (heater.switching === 'manual' ? TECHNICIAN_SWITCHES_WITHIN_S : METER_LATE_BY_S);
}

/** No thermostat opens on cold water, so that is a dead element, an open cut-out or a switch that did not close. */
function endWithoutPower(rig: Rig, state: TestState, sample: TestSample): TestState {
  const sensor = phaseOf(state) === 'heat' ? 'hottest' : watchedSensor(rig, state);
  // Some devices report themselves off once they reach their own target.
  const didClose = state.step.powered || !sample.refused;
  if (didClose && ahead(state, sample, sensor, 0) >= THERMOSTATS_OPEN_FROM_C) return endByThermostat(rig, state);
  const elements = elementsIn(phaseOf(state), rig);
  const element = phaseOf(state) !== 'heat' && elements.length === 1 ? elements[0] : undefined;
  return pauseTest(state, [{ code: 'no-power', element }]);
}
