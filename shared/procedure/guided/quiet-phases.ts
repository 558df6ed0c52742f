import { NODE_ROLES, type NodeRole } from '../../log/log.ts';
import { notice } from '../../notices/notice.ts';
import { HOUR_S } from '../../time.ts';
import { BASELINE_S, heatingTargetC, type Rig } from '../plans.ts';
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

/** Cooling alone takes hours to do this; a tap does it in minutes, and at the bottom first. */
const DRAW_FALL_K = { lower: 1, middle: 2.5, upper: 2.5 };
const SETTLES_S = 600;
/** A sensor that sat in an element's plume falls for this long after the heat stops. */
const PLUME_FADES_S = 1500;

export function stepStartCheck(rig: Rig, state: TestState, sample: TestSample): TestState {
  const { hottest } = sample.temperatures;
  if (!sample.complete || !sample.confirmedOff || hottest === null) return state;
  const isHot = hottest > WARMEST_INLET_C && heatingTargetC(hottest, rig.tank) - hottest < LEAST_RISE_K;
  const cause = sample.spreadK > UNIFORM_WITHIN_K ? 'stratified' : isHot ? 'hot' : null;
  if (cause === null) return nextPhase(rig, state);
  if (state.step.activeS >= FLUSH_LIMIT_S) return goOnUnflushed(rig, state);
  return { ...state, flush: { cause, spreadK: sample.spreadK } };
}

export function goOnUnflushed(rig: Rig, state: TestState): TestState {
  return nextPhase(rig, withNote(state, notice('not-flushed')));
}

function isDrawing(
  { trail }: TestState,
  { flowing, temperatures }: TestSample,
  roles: readonly NodeRole[] = NODE_ROLES,
): boolean {
  const fell = roles.some((role) => {
    const nowC = temperatures[role];
    // Two earlier readings must agree, so that one wild reading is no draw.
    const higher = trail.filter(
      (point) => nowC !== null && (point.temperatures[role] ?? nowC) - nowC >= DRAW_FALL_K[role],
    );
    return higher.length >= 2;
  });
  return flowing || fell;
}

export function stepBaseline(rig: Rig, before: TestState, sample: TestSample, stepS: number): TestState {
  if (!sample.complete) return before;
  const state = withStep(before, { quietS: isDrawing(before, sample) ? 0 : before.step.quietS + stepS });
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
  let state = before;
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

/** Early in the rest, only a bottom sensor that the heating left cold has no other cause to fall. */
function rolesThatShowDraws({ step, start }: TestState, { temperatures }: TestSample): readonly NodeRole[] {
  if (step.activeS >= PLUME_FADES_S) return NODE_ROLES;
  return (temperatures.lower ?? 0) - (start?.temperatures.lower ?? 0) < UNIFORM_WITHIN_K ? ['lower'] : [];
}

function disturbanceOf(state: TestState, sample: TestSample): 'draw' | 'heat' | null {
  // At first the heating's own last watts are still on a late meter, and its sharp layers are evening out.
  const isSettling = state.step.activeS < TRAIL_S;
  if (isDrawing(state, sample, rolesThatShowDraws(state, sample))) return 'draw';
  const isHeated = sample.heatingW > 0 || sample.alarms.some(({ code }) => code === 'rise-when-off');
  return isHeated && !isSettling ? 'heat' : null;
}
