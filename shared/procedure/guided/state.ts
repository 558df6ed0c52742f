import * as z from 'zod';
import { describeNotice, type Notice } from '../../notices/notice.ts';
import { DISPLAY_UNITS } from '../../tank/display.ts';
import { PLAN_FACTS, planSteps, type Rig } from '../plans.ts';
import { refitSchema, type StartOptions } from '../test-runner.ts';
import { ACCURACIES, type Alarm, alarmSchema, PHASES, type Phase, PLANS } from '../vocabulary.ts';

const reading = z.number().nullable();
const temperaturesSchema = z.object({ lower: reading, middle: reading, upper: reading, hottest: reading });
export type Temperatures = z.output<typeof temperaturesSchema>;

/** What the present step has seen so far. */
const stepSchema = z.object({
  /** Running time, without pauses and gaps. */
  activeS: z.number(),
  /** The part of a baseline or a rest that counts. */
  quietS: z.number(),
  energyJ: z.number(),
  /** Power has shown since the step began or was resumed. */
  powered: z.boolean().default(false),
  /** How long the switch has been closed with nothing flowing. */
  unpoweredS: z.number(),
  /** How long a sensor has been warmer than the one above it. */
  invertedS: z.number(),
  /** The point from which the heated volume is measured, once the probes' lag has passed. */
  warming: z.object({ energyJ: z.number(), upperC: z.number() }).nullable(),
  disturbedUntilS: z.number().nullable(),
  /** Those that have been noted. */
  faultySensors: z.array(z.string()).default([]),
});
export type Step = z.output<typeof stepSchema>;

/** Plain JSON, so that a test can be stored and resumed. Times are on the axis of the samples. */
export const testStateSchema = z.object({
  plan: z.enum(PLANS),
  accuracy: z.enum(ACCURACIES),
  mode: z.enum(['running', 'paused', 'finished', 'stopped']),
  timeS: z.number(),
  /** The steps begun so far; the last is the present one. */
  phases: z.array(z.object({ phase: z.enum(PHASES), startS: z.number(), endS: z.number().nullable() })).min(1),
  step: stepSchema,
  /** The tank when the heating began. */
  start: z.object({ temperatures: temperaturesSchema, uniform: z.boolean() }).nullable(),
  /** Why the tank should be flushed first. `isNeeded`: without that there is no room to heat it. */
  flush: z
    .object({ cause: z.enum(['stratified', 'hot']), spreadK: z.number(), isNeeded: z.boolean().optional() })
    .nullable(),
  heatingS: z.number(),
  restGoalS: z.number(),
  refits: z.array(refitSchema),
  /** The length of rest at which the chosen accuracy is expected. */
  accurateAtRestS: z.number().nullable(),
  /** The last few minutes, oldest first. */
  trail: z.array(z.object({ timeS: z.number(), temperatures: temperaturesSchema })),
  /** Why the test is paused or was stopped. */
  alarms: z.array(alarmSchema),
  notes: z.array(z.object({ timeS: z.number(), code: z.string(), message: z.string() })),
});
export type TestState = z.output<typeof testStateSchema>;

const NEW_STEP: Step = {
  activeS: 0,
  quietS: 0,
  energyJ: 0,
  powered: false,
  unpoweredS: 0,
  invertedS: 0,
  warming: null,
  disturbedUntilS: null,
  faultySensors: [],
};

const MOST_NOTES = 200;

export function startTest({ plan, accuracy }: Pick<StartOptions, 'plan' | 'accuracy'>, timeS: number): TestState {
  return {
    plan,
    accuracy,
    mode: 'running',
    timeS,
    phases: [{ phase: 'start-check', startS: timeS, endS: null }],
    step: NEW_STEP,
    start: null,
    flush: null,
    heatingS: 0,
    restGoalS: PLAN_FACTS[plan].restS,
    refits: [],
    accurateAtRestS: null,
    trail: [],
    alarms: [],
    notes: [],
  };
}

export const phaseOf = ({ phases }: TestState): Phase => phases[phases.length - 1].phase;

export const hasEnded = ({ mode }: TestState): boolean => mode === 'finished' || mode === 'stopped';

export const withStep = (state: TestState, change: Partial<Step>): TestState => ({
  ...state,
  step: { ...state.step, ...change },
});

export function withNote(state: TestState, note: Notice): TestState {
  const { message, nextStep } = describeNotice(note, DISPLAY_UNITS.metric);
  const text = note.severity === 'info' ? message : `${message} ${nextStep}`;
  const notes = [...state.notes.slice(1 - MOST_NOTES), { timeS: state.timeS, code: note.code, message: text }];
  return { ...state, notes };
}

const closePhases = ({ phases, timeS }: TestState): TestState['phases'] =>
  phases.map((entry) => ({ ...entry, endS: entry.endS ?? timeS }));

export function enterPhase(state: TestState, phase: Phase): TestState {
  const phases = [...closePhases(state), { phase, startS: state.timeS, endS: null }];
  return { ...state, mode: 'running', phases, step: NEW_STEP, flush: null, alarms: [] };
}

export function endTest(state: TestState, mode: 'finished' | 'stopped', alarms: Alarm[] = []): TestState {
  return { ...state, mode, phases: closePhases(state), alarms };
}

export const pauseTest = (state: TestState, alarms: Alarm[]): TestState => ({ ...state, mode: 'paused', alarms });

export function nextPhase(rig: Rig, state: TestState): TestState {
  const phases = planSteps(state.plan, rig).map(({ phase }) => phase);
  const index = phases.indexOf(phaseOf(state));
  // The wiring may have been corrected during a pause, and then this phase is no longer in the plan.
  const next = index < 0 ? 'rest' : phases.at(index + 1);
  return next ? enterPhase(state, next) : endTest(state, 'finished');
}
