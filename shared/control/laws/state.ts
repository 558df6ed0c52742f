import * as z from 'zod';
import { ELEMENTS } from '../../heater/heater.ts';
import { learnedDrawsSchema, nothingLearned } from '../draws/forecast.ts';
import { habitsSchema, noHabits } from '../draws/habits.ts';
import { hygienePlanSchema } from '../hygiene-timing.ts';
import { plannerStateSchema } from '../planner/planner.ts';
import { IDLE_THERMOSTAT } from '../thermostat.ts';
import { liveInRoundSchema } from './live-in.ts';
import { scheduleSchema } from './schedule-law.ts';

const eachElement = <Value extends z.ZodType>(value: Value): z.ZodObject<{ lower: Value; upper: Value }> =>
  z.object({ lower: value, upper: value });

const numbers = z.array(z.number());

const pulseSchema = z.object({ element: z.enum(ELEMENTS), fromS: z.number(), untilS: z.number(), powerW: z.number() });

const planSchema = z.object({
  law: z.enum(['one-node', 'three-node', 'planner']),
  startS: z.number(),
  stepS: z.number(),
  /** Each step's mean. */
  powerW: eachElement(numbers),
  /** The top node at the start, and after each step. */
  outletC: numbers,
  pricePerKWh: numbers,
  flowLMin: numbers,
  /** How an MPC's first step is switched. */
  pulses: z.array(pulseSchema),
});

/** Running totals over part of an hour, from which the drift check learns. */
const tallySchema = z.object({
  startS: z.number(),
  /** Lower, middle and upper. */
  startC: numbers.length(3),
  heatJ: z.number(),
  /** Null once the flow meter has missed a reading. */
  drawnL: z.number().nullable(),
  /** The time integral of each node's excess over the room. */
  excessKS: numbers.length(3),
});

const comparisonSchema = z.object({ observed: z.number(), expected: z.number() });

const driftSchema = z.object({
  /** The model that the sums are about. */
  modelKey: z.string(),
  /** Whether the water above the lower element has been one mixed, unheated body since the last tally. */
  resting: z.boolean(),
  coolingK: comparisonSchema,
  warmingK: comparisonSchema,
  energyKWh: eachElement(comparisonSchema),
});

const hygieneSchema = z.object({
  /** A change of `about` starts the planning anew, and one of `key` reviews it. */
  plan: hygienePlanSchema.extend({ about: z.string(), key: z.string() }).nullable().default(null),
  /** For how long the water has been at the cycle's target, whatever heated it. */
  heldS: z.number().default(0),
  running: z.object({ startedS: z.number(), heating: z.boolean() }).nullable(),
  last: z.object({ endedS: z.number(), completed: z.boolean() }).nullable(),
});

export const lawStateSchema = z.object({
  version: z.literal(1, 'this control state comes from a newer TankFit; update this one'),
  thermostat: eachElement(z.boolean()),
  /** The upper element is rescuing the outlet for a law that does not use it. */
  backstop: z.boolean(),
  /** The step and the setup of the last solve, whether or not it gave a plan. */
  plannedFor: z.object({ startS: z.number(), setupKey: z.string() }).nullable(),
  plan: planSchema.nullable(),
  hourTally: tallySchema.pick({ startS: true, drawnL: true }).nullable(),
  driftTally: tallySchema.nullable(),
  /** The MPCs' hourly litres out of the tank, and the planner's draws. */
  learned: learnedDrawsSchema,
  habits: habitsSchema.default(noHabits),
  planner: plannerStateSchema.nullable().default(null),
  schedule: scheduleSchema.nullable().default(null),
  liveIn: liveInRoundSchema.nullable().default(null),
  drift: driftSchema,
  hygiene: hygieneSchema,
});

/** Plain JSON. Times are Unix seconds. */
export type LawState = z.output<typeof lawStateSchema>;
export type Plan = z.output<typeof planSchema>;
export type Pulse = z.output<typeof pulseSchema>;
export type Tally = z.output<typeof tallySchema>;
export type DriftState = z.output<typeof driftSchema>;
export type Comparison = z.output<typeof comparisonSchema>;
export type HygieneState = z.output<typeof hygieneSchema>;

export function noDrift(modelKey: string): DriftState {
  const none: Comparison = { observed: 0, expected: 0 };
  return { modelKey, resting: false, coolingK: none, warmingK: none, energyKWh: { lower: none, upper: none } };
}

export function initialLawState(): LawState {
  return {
    version: 1,
    thermostat: IDLE_THERMOSTAT,
    backstop: false,
    plannedFor: null,
    plan: null,
    hourTally: null,
    driftTally: null,
    learned: nothingLearned(),
    habits: noHabits(),
    planner: null,
    schedule: null,
    liveIn: null,
    drift: noDrift(''),
    hygiene: { plan: null, heldS: 0, running: null, last: null },
  };
}
