import { clamp, sum } from '../../numerics/basics.ts';
import { waterVolumeM3 } from '../../tank/tank-spec.ts';
import { HOUR_S } from '../../time.ts';
import { BASELINE_S, planSteps, type Rig } from '../plans.ts';
import type { Instruction, TestStatus } from '../test-runner.ts';
import { isHeatingPhase } from '../vocabulary.ts';
import { awaitsThermostat, heatingLimitS, targetC, watchedSensor } from './heating.ts';
import {
  BASELINE_LIMIT_S,
  FLUSH_LIMIT_S,
  FLUSH_VOLUMES,
  isDisturbed,
  restElapsedS,
  restLimitS,
} from './quiet-phases.ts';
import { riseKPerS } from './sample.ts';
import { hasEnded, phaseOf, type TestState } from './state.ts';

const TAP_L_MIN = 10;
/** The bottom of a tank stays lukewarm all through a test. */
const LUKEWARM_FOR_S = 4 * HOUR_S;
/** Until then the probes' lag makes the slope too shallow to go by. */
const SLOPE_SETTLES_S = 300;

export const flushL = ({ tank }: Rig): number => FLUSH_VOLUMES * waterVolumeM3(tank) * 1000;
const elapsedS = ({ timeS, phases }: TestState): number => timeS - phases[0].startS;

export function testInstruction(rig: Rig, state: TestState, handBackInS: number | null): Instruction {
  const { mode, flush } = state;
  if (mode === 'paused') return { code: 'paused', handBackInS };
  if (mode !== 'running') return { code: mode, hotCycleAdvised: elapsedS(state) >= LUKEWARM_FOR_S };
  const phase = phaseOf(state);
  if (phase === 'start-check')
    return flush
      ? { code: 'flush', cause: flush.cause, spreadK: flush.spreadK, flushL: flushL(rig) }
      : { code: 'reading' };
  if (phase === 'baseline') return { code: 'baseline' };
  if (phase === 'rest') return { code: isDisturbed(state) ? 'rest-disturbed' : 'rest' };
  return { code: 'heat', phase, targetC: targetC(rig, state) };
}

export function testSteps(rig: Rig, state: TestState): TestStatus['steps'] {
  const startC = (state.start ?? state.trail.at(-1))?.temperatures.lower ?? undefined;
  const steps = planSteps(state.plan, rig, startC);
  const present = steps.findIndex(({ phase }) => phase === phaseOf(state));
  return steps.map(({ phase, expectedS }, index) => {
    const run = index <= present ? state.phases.findLast((entry) => entry.phase === phase) : undefined;
    const notRun = index < present || hasEnded(state) ? 'skipped' : 'to-come';
    return {
      phase,
      state: run ? (run.endS === null ? 'active' : 'done') : notRun,
      expectedS: phase === 'rest' ? expectedRestS(state) : expectedS,
      startS: run?.startS ?? null,
      endS: run?.endS ?? null,
    };
  });
}

const expectedRestS = ({ restGoalS, accurateAtRestS }: TestState): number =>
  Math.min(restGoalS, accurateAtRestS ?? restGoalS);

interface Wait {
  remainingS: number;
  limitS: number;
  reason: string;
}

function presentWait(rig: Rig, state: TestState, expectedS: number): Wait {
  const { activeS, quietS } = state.step;
  const phase = phaseOf(state);
  if (isHeatingPhase(phase)) return heatingWait(rig, state, expectedS);
  if (phase === 'baseline') {
    const reason = "Ten quiet minutes show the sensors' offsets.";
    return { remainingS: BASELINE_S - quietS, limitS: BASELINE_LIMIT_S - activeS, reason };
  }
  if (phase === 'rest') {
    const settlingS = Math.max(0, (state.step.disturbedUntilS ?? 0) - state.timeS);
    const early = expectedS < state.restGoalS;
    return {
      remainingS: expectedS - quietS + settlingS,
      limitS: restLimitS(state) - restElapsedS(state),
      reason: early ? 'The chosen accuracy is expected by then.' : 'The slow cooling shows the heat loss.',
    };
  }
  return {
    remainingS: state.flush ? Math.max(60, (flushL(rig) / TAP_L_MIN) * 60 - activeS) : 0,
    limitS: FLUSH_LIMIT_S - activeS,
    reason: state.flush ? 'The tank must be evenly cool.' : 'Every sensor must answer, with the elements off.',
  };
}

function heatingWait(rig: Rig, state: TestState, expectedS: number): Wait {
  const { activeS } = state.step;
  const sensor = watchedSensor(rig, state);
  const nowC = state.trail.at(-1)?.temperatures[sensor] ?? null;
  const slopeKPerS = activeS >= SLOPE_SETTLES_S ? riseKPerS(state, sensor) : 0;
  const bySlopeS =
    nowC !== null && slopeKPerS > 0 ? (targetC(rig, state) - nowC) / slopeKPerS : Number.POSITIVE_INFINITY;
  // Behind one relay the watched sensor hardly moves until the upper zone is done.
  const remainingS = bySlopeS < 1.5 * expectedS ? bySlopeS : Math.max(60, expectedS - activeS);
  const reason = awaitsThermostat(rig, state)
    ? 'The upper thermostat must be satisfied before it feeds the lower element.'
    : `The ${sensor} sensor must reach the aim. How fast it rises shows the heated volume.`;
  return { remainingS, limitS: heatingLimitS(rig, state) - activeS, reason };
}

export function testProgress(rig: Rig, state: TestState): TestStatus['progress'] {
  if (hasEnded(state)) return null;
  const steps = testSteps(rig, state);
  const wait = presentWait(rig, state, steps.find((step) => step.state === 'active')?.expectedS ?? 0);
  const stepLimitS = Math.max(0, wait.limitS);
  const stepRemainingS = clamp(wait.remainingS, 0, stepLimitS);
  const remainingS = stepRemainingS + sum(steps.map((step) => (step.state === 'to-come' ? step.expectedS : 0)));
  const doneS = elapsedS(state);
  const fraction = doneS / Math.max(1, doneS + remainingS);
  return { fraction, elapsedS: doneS, remainingS, stepRemainingS, stepLimitS, reason: wait.reason };
}
