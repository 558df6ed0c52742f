import type { Reading } from '../../heater/heater.ts';
import { notice } from '../../notices/notice.ts';
import { TAP_C } from '../../tank/layers.ts';
import { HOUR_S } from '../../time.ts';
import { BASELINE_S, heatingTargetC, type Rig } from '../plans.ts';
import { alarmNotice } from '../wording.ts';
import { type TestSample, TRAIL_S } from './sample.ts';
import { endTest, nextPhase, type TestState, withNote, withStep } from './state.ts';

export const FLUSH_LIMIT_S = HOUR_S;
export const BASELINE_LIMIT_S = 3 * BASELINE_S;
/** Flushing with this many tank volumes leaves a tank evenly cold. */
export const FLUSH_VOLUMES = 1.6;

/** Probes' offsets and steps alone can make this much. */
const UNIFORM_WITHIN_K = 2;
/** The volumes cannot be told from a smaller rise. */
const LEAST_RISE_K = 8;
/** Flushing cannot be relied on to cool a tank that is no warmer than this. */
const WARMEST_INLET_C = 28;

const SETTLES_S = 600;

/** A tank that is in service, as against one that was just filled. */
export const holdsHotWater = (nodesC: Reading['nodesC']): boolean =>
  Object.values(nodesC).some((valueC) => valueC !== null && valueC >= TAP_C);

/** With less room than this to heat in, a step ends as it begins. */
const LEAST_ROOM_K = 2;

/** Why a test cannot begin on this water as it is, in a metric sentence; null where it can. */
export function roomObstacle(
  { tank }: Rig,
  { middle, upper }: Record<'middle' | 'upper', number | null>,
): string | null {
  const waterC = middle ?? upper;
  if (waterC === null || heatingTargetC(waterC, tank) - waterC >= LEAST_ROOM_K) return null;
  return `The water is at ${waterC.toFixed(1)} °C and the test heats to ${heatingTargetC(waterC, tank).toFixed(1)} °C at most, so it would heat nothing.`;
}

export function stepStartCheck(rig: Rig, state: TestState, sample: TestSample): TestState {
  const { hottest } = sample.temperatures;
  if (!sample.complete || !sample.confirmedOff || hottest === null) return state;
  const isHot = hottest > WARMEST_INLET_C && heatingTargetC(hottest, rig.tank) - hottest < LEAST_RISE_K;
  const cause = sample.spreadK > UNIFORM_WITHIN_K ? 'stratified' : isHot ? 'hot' : null;
  if (cause === null) return nextPhase(rig, state);
  const isNeeded = roomObstacle(rig, sample.temperatures) !== null;
  if (state.step.activeS < FLUSH_LIMIT_S) return { ...state, flush: { cause, spreadK: sample.spreadK, isNeeded } };
  return isNeeded ? endTest(withNote(state, notice('no-room-to-heat')), 'stopped') : goOnUnflushed(rig, state);
}

export function goOnUnflushed(rig: Rig, state: TestState): TestState {
  return nextPhase(rig, withNote(state, notice('not-flushed')));
}

export function stepBaseline(rig: Rig, before: TestState, sample: TestSample, stepS: number): TestState {
  if (!sample.complete) return before;
  const state = withStep(before, { quietS: sample.drawing ? 0 : before.step.quietS + stepS });
  if (state.step.quietS < BASELINE_S && state.step.activeS < BASELINE_LIMIT_S) return state;
  const start = { temperatures: sample.temperatures, uniform: sample.spreadK <= UNIFORM_WITHIN_K };
  if (state.step.quietS >= BASELINE_S) return nextPhase(rig, { ...state, start });
  return nextPhase(rig, withNote({ ...state, start }, notice('baseline-disturbed')));
}

/** However often it is disturbed, a rest ends by then, so that the household gets its hot water back. */
export const restLimitS = ({ restGoalS }: TestState): number => 1.5 * restGoalS + 1800;

export const restElapsedS = ({ phases, timeS }: TestState): number => timeS - phases[phases.length - 1].startS;

export const isDisturbed = ({ step, timeS }: TestState): boolean =>
  step.disturbedUntilS !== null && timeS < step.disturbedUntilS;

export function stepRest(before: TestState, sample: TestSample, stepS: number): TestState {
  const disturbance = disturbanceOf(before, sample);
  let state = noteFaultySensors(before, sample);
  if (disturbance) {
    if (!isDisturbed(state)) {
      // It may have begun a few minutes before it showed.
      const quietS = Math.max(0, state.step.quietS - TRAIL_S);
      state = withStep(withNote(state, notice('rest-disturbed', { values: { by: disturbance } })), { quietS });
    }
    state = withStep(state, { disturbedUntilS: state.timeS + SETTLES_S });
  } else if (sample.complete && !isDisturbed(state)) {
    state = withStep(state, { quietS: state.step.quietS + stepS });
  }
  if (state.step.quietS >= state.restGoalS) return endTest(state, 'finished');
  if (restElapsedS(state) < restLimitS(state)) return state;
  return endTest(withNote(state, notice('rest-time-limit')), 'finished');
}

/** The rest goes on with the other sensors, and the fit leaves this one out from where it failed. */
function noteFaultySensors(state: TestState, { faultySensors }: TestSample): TestState {
  const fresh = faultySensors.filter(({ sensor }) => !state.step.faultySensors.includes(sensor ?? ''));
  if (fresh.length === 0) return state;
  const noted = fresh.reduce((test, alarm) => withNote(test, { ...alarmNotice(alarm), severity: 'warning' }), state);
  return withStep(noted, { faultySensors: [...state.step.faultySensors, ...fresh.map(({ sensor }) => sensor ?? '')] });
}

function disturbanceOf(state: TestState, sample: TestSample): 'draw' | 'heat' | null {
  // At first the heating's own last watts are still on a late meter, and its sharp layers are evening out.
  const isSettling = state.step.activeS < TRAIL_S;
  if (sample.drawing) return 'draw';
  const isHeated = sample.heatingW > 0 || sample.alarms.some(({ code }) => code === 'rise-when-off');
  return isHeated && !isSettling ? 'heat' : null;
}
