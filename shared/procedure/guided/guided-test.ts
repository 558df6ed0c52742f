import type { ElementPowers } from '../../heater/heater.ts';
import { notice } from '../../notices/notice.ts';
import { ALL_OFF } from '../../safety/guard.ts';
import { expectedElementW } from '../../tank/tank-spec.ts';
import { elementsIn, type Rig } from '../plans.ts';
import type { Refit, TestCommand } from '../test-runner.ts';
import { isHeatingPhase } from '../vocabulary.ts';
import { stepHeating } from './heating.ts';
import { goOnUnflushed, stepBaseline, stepRest, stepStartCheck } from './quiet-phases.ts';
import { extendTrail, type TestSample } from './sample.ts';
import {
  endTest,
  enterPhase,
  hasEnded,
  nextPhase,
  pauseTest,
  phaseOf,
  type TestState,
  withNote,
  withStep,
} from './state.ts';

/** Where no heat is about to follow, an alarm is shown while it lasts and does not pause the test. */
export function ridesOutAlarms({ heater }: Rig, state: TestState): boolean {
  const phase = phaseOf(state);
  return phase === 'rest' || (phase === 'start-check' && state.step.activeS < (heater.reportsWithinS ?? 0));
}

/** The guided test: a state and a sample in, a state out. `wantedPowers` gives its commands. */
export function stepTest(rig: Rig, before: TestState, sample: TestSample): TestState {
  if (hasEnded(before)) return before;
  const { timeS, afterGap } = sample;
  let state: TestState = { ...before, timeS, trail: extendTrail(afterGap ? [] : before.trail, sample) };
  if (afterGap) state = withNote(state, notice('gap'));
  if (state.mode === 'paused') return state;
  if (sample.alarms.length > 0 && !ridesOutAlarms(rig, state)) return pauseTest(state, sample.alarms);

  const stepS = afterGap ? 0 : timeS - before.timeS;
  state = withStep(state, { activeS: state.step.activeS + stepS });
  switch (phaseOf(state)) {
    case 'start-check':
      return stepStartCheck(rig, state, sample);
    case 'baseline':
      return stepBaseline(rig, state, sample, stepS);
    case 'rest':
      return stepRest(state, sample, stepS);
    default:
      return stepHeating(rig, state, sample, stepS);
  }
}

export function wantedPowers(rig: Rig, state: TestState): ElementPowers {
  const wantedW = { ...ALL_OFF };
  if (state.mode !== 'running') return wantedW;
  for (const element of elementsIn(phaseOf(state), rig)) wantedW[element] = expectedElementW(rig.tank);
  return wantedW;
}

/** The commands that the procedure itself can take now, the likeliest first. */
export function testChoices(state: TestState): TestCommand[] {
  if (hasEnded(state)) return [];
  const phase = phaseOf(state);
  const heating = isHeatingPhase(phase);
  const hasHeated = state.start !== null;
  const open: [TestCommand, boolean][] = [
    ['resume', state.mode === 'paused'],
    ['go-on', heating || (state.mode === 'running' && state.flush !== null && !state.flush.isNeeded)],
    ['skip-to-rest', heating && hasHeated],
    ['rest-longer', phase === 'rest' && (state.accurateAtRestS ?? 0) > state.restGoalS],
    ['finish', hasHeated],
    ['stop', true],
  ];
  return open.flatMap(([command, isOpen]) => (isOpen ? [command] : []));
}

/** Refits are minutes apart, so a rest that is to reach an accuracy is given time for the one that shows it. */
const REST_LONGER_MARGIN = 1.1;

/** `command` is one of `testChoices`. */
export function commandTest(rig: Rig, before: TestState, command: TestCommand, timeS: number): TestState {
  const state = { ...before, timeS };
  switch (command) {
    case 'resume':
      // Nothing is known of a tank that was left alone, so its start is checked again.
      if (state.start === null) return enterPhase(state, 'start-check');
      return withStep(
        { ...state, mode: 'running', alarms: [], trail: [] },
        { powered: false, unpoweredS: 0, invertedS: 0 },
      );
    case 'go-on':
      if (phaseOf(state) === 'start-check') return goOnUnflushed(rig, state);
      return nextPhase(rig, withNote(state, notice('step-cut-short')));
    case 'skip-to-rest':
      return enterPhase(withNote(state, notice('step-cut-short')), 'rest');
    case 'rest-longer':
      return { ...state, restGoalS: REST_LONGER_MARGIN * (state.accurateAtRestS ?? state.restGoalS) };
    case 'finish':
      return endTest(withNote(state, notice('finished-early')), 'finished');
    case 'stop':
      return endTest(state, 'stopped', state.alarms);
    default:
      return state;
  }
}

/** `moreRestS` counts from the refit's own rest time: 0 once the accuracy is reached, null where it is out of reach. */
export function takeRefit(before: TestState, refit: Refit, moreRestS: number | null): TestState {
  if (before.mode !== 'running' || phaseOf(before) !== 'rest') return before;
  const state = { ...before, refits: [...before.refits, refit] };
  if (state.accuracy === 'planned') return state;
  if (moreRestS !== 0) return { ...state, accurateAtRestS: moreRestS === null ? null : refit.restS + moreRestS };
  const reached = withNote(state, notice('accuracy-reached'));
  return endTest({ ...reached, accurateAtRestS: refit.restS }, 'finished');
}

const FIRST_REFIT_S = 900;
const REFIT_EVERY_S = 1800;

/** The length of rest at which to refit next: less often as it grows, but when the accuracy is due. */
export function nextRefitAtRestS({ refits, accurateAtRestS }: TestState): number {
  const lastS = refits.at(-1)?.restS;
  if (lastS === undefined) return FIRST_REFIT_S;
  const regularS = lastS + Math.max(REFIT_EVERY_S, lastS / 3);
  return Math.max(lastS + FIRST_REFIT_S, Math.min(regularS, accurateAtRestS ?? regularS));
}
