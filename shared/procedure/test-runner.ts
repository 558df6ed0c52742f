import * as z from 'zod';
import { ELEMENTS, type HeaterInfo, type Reading } from '../heater/heater.ts';
import type { SampleTable } from '../job/samples.ts';
import { NODE_ROLES } from '../log/log.ts';
import { noticeSchema } from '../notices/notice.ts';
import { tankSpecSchema } from '../tank/tank-spec.ts';
import {
  ACCURACIES,
  type Alarm,
  alarmSchema,
  CHECKLIST_IDS,
  PHASES,
  PLANS,
  type WiringCheck,
  wiringCheckSchema,
} from './vocabulary.ts';

export const checkOptionsSchema = z.object({ confirmed: z.array(z.enum(CHECKLIST_IDS)).max(CHECKLIST_IDS.length) });
export type CheckOptions = z.output<typeof checkOptionsSchema>;

export const startOptionsSchema = checkOptionsSchema.extend({ plan: z.enum(PLANS), accuracy: z.enum(ACCURACIES) });
export type StartOptions = z.output<typeof startOptionsSchema>;

export const testCommandSchema = z.enum([
  'switched',
  'resume',
  'go-on',
  'skip-to-rest',
  'rest-longer',
  'finish',
  'hand-back',
  'stop',
  'dismiss',
]);
export type TestCommand = z.output<typeof testCommandSchema>;

const value = z.number().nullable();
const flag = z.boolean().nullable();
const interval = z.tuple([z.number(), z.number()]);

export const heaterInfoSchema: z.ZodType<HeaterInfo> = z.object({
  id: z.string(),
  name: z.string(),
  simulated: z.boolean(),
  switching: z.enum(['leased', 'unleased', 'manual']),
  leaseTimers: z.partialRecord(z.enum(ELEMENTS), z.object({ fixedS: z.number().optional() })).optional(),
  renewWithinS: z.number().optional(),
  reportsWithinS: z.number().optional(),
  hasPromptMeters: z.boolean().optional(),
  modulating: z.boolean(),
  powerSteps: z.number().optional(),
  leastPowerW: z.number().optional(),
  elements: z.array(z.enum(ELEMENTS)),
  metering: z.enum(['per-element', 'total', 'none']),
  nodeSensors: z.array(z.enum(NODE_ROLES)),
  tankSensors: z.array(z.object({ name: z.string(), heightFraction: z.number().optional() })),
  hasAmbient: z.boolean(),
  hasInlet: z.boolean(),
  hasFlow: z.boolean(),
  assignments: z.record(z.string(), z.string()).optional(),
});

export const readingSchema: z.ZodType<Reading> = z.object({
  nodesC: z.object({ lower: value, middle: value, upper: value }),
  tankC: z.array(value),
  ambientC: value,
  inletC: value,
  flowLMin: value,
  powerW: z.object({ lower: value, upper: value, total: value }),
  switchedOn: z.object({ lower: flag, upper: flag }),
  protections: z.partialRecord(z.enum(ELEMENTS), z.string()).optional(),
  fallbackProblem: z.string().optional(),
  faults: z.array(z.string()).optional(),
});

/** "Off" is shown only once a reading has confirmed it. `no-power` is a closed switch behind an open thermostat. */
const elementStateSchema = z.enum(['off', 'switching-on', 'on', 'no-power', 'switching-off', 'unknown']);
export type ElementState = z.output<typeof elementStateSchema>;

/** `describeInstruction` words it in the user's units. */
const instructionSchema = z.discriminatedUnion('code', [
  z.object({ code: z.enum(['ready', 'checking', 'reading', 'baseline', 'rest', 'rest-disturbed', 'restore']) }),
  z.object({ code: z.literal('flush'), cause: z.enum(['stratified', 'hot']), flushL: z.number(), spreadK: z.number() }),
  z.object({ code: z.literal('heat'), phase: z.enum(PHASES), targetC: z.number() }),
  z.object({ code: z.literal('switch'), element: z.enum([...ELEMENTS, 'heater']), on: z.boolean() }),
  z.object({ code: z.literal('paused'), handBackInS: value, unsavedS: z.number().optional() }),
  z.object({ code: z.enum(['finished', 'stopped']), hotCycleAdvised: z.boolean(), unsavedS: z.number().optional() }),
]);
export type Instruction = z.output<typeof instructionSchema>;

/** One refit during the rest. Intervals are 95%, in m³ and W/K. */
export const refitSchema = z.object({
  restS: z.number(),
  V_m: interval.nullable(),
  V_u: interval.nullable(),
  UA: interval,
  /** Half the loss's interval as a share of the loss. */
  lossHalfWidth: z.number(),
});
export type Refit = z.output<typeof refitSchema>;

const unsavedSamplesSchema = z.object({
  rows: z.number(),
  durationS: z.number(),
  /** Where the whole log was put instead, when the job was closed without them. */
  copyPath: z.string().nullable(),
});
export type UnsavedSamples = z.output<typeof unsavedSamplesSchema>;

export const testStatusSchema = z.object({
  state: z.enum(['ready', 'checking', 'running', 'paused', 'finished', 'stopped']),
  heater: heaterInfoSchema,
  tank: tankSpecSchema,
  plan: z.enum(PLANS).nullable(),
  accuracy: z.enum(ACCURACIES).nullable(),
  phase: z.enum(PHASES).nullable(),
  /** Times are on the axis of the samples, so a plot can shade them. */
  steps: z.array(
    z.object({
      phase: z.enum(PHASES),
      state: z.enum(['done', 'active', 'to-come', 'skipped']),
      expectedS: z.number(),
      startS: value,
      endS: value,
    }),
  ),
  instruction: instructionSchema,
  progress: z
    .object({
      fraction: z.number(),
      elapsedS: z.number(),
      remainingS: z.number(),
      stepRemainingS: z.number(),
      /** The step ends by then, whatever happens. */
      stepLimitS: z.number(),
      /** What the step is waiting for. */
      reason: z.string(),
    })
    .nullable(),
  /** Null while the heater does not answer. */
  reading: readingSchema.nullable(),
  elements: z.object({ lower: elementStateSchema, upper: elementStateSchema }),
  /** Those in force. */
  alarms: z.array(alarmSchema),
  /** Why the test was paused or stopped, once that has passed or the heater has been handed back. */
  pastAlarms: z.array(alarmSchema).default([]),
  /** What happened along the way, such as a gap or a tap. Oldest first. */
  notes: z.array(z.string()),
  /** True from taking the heater over until handing it back: its thermostats are not making hot water. */
  heaterLeftOff: z.boolean(),
  /** Set where the hand-back left the heater making no hot water. */
  handBackNotice: z.string().nullable(),
  /** How the heater stands, while the test does not hold it. */
  heaterNow: noticeSchema.nullable().default(null),
  /** The commands that are open now, the likeliest first. */
  choices: z.array(testCommandSchema),
  refits: z.array(refitSchema),
  /** How much more rest the chosen accuracy needs; null where that is unknown or out of reach. */
  accuracyInS: value,
  /** How many rows `samples` can give. */
  rows: z.number(),
  /** Those of them that the disk has refused. */
  unsaved: unsavedSamplesSchema.nullable().default(null),
  /** The last wiring check, while it is about the heater as it is set up now. */
  check: wiringCheckSchema.nullable(),
  /** What has changed since the last wiring check, where that no longer holds. */
  checkOutdated: noticeSchema.nullable().default(null),
});
export type TestStatus = z.output<typeof testStatusSchema>;

/** Those in force, and those that paused or stopped the test. */
export const everyAlarm = ({ pastAlarms, alarms }: TestStatus): Alarm[] => [...pastAlarms, ...alarms];

export const MOST_ROWS_A_CALL = 20_000;

/**
 * A guided test, run in this process or on a controller. Everything is plain JSON and is polled. What cannot be done
 * now rejects with a `UserError`.
 */
export interface TestRunner {
  status(): Promise<TestStatus>;
  /** Rows from `fromRow` on, at most `MOST_ROWS_A_CALL`. */
  samples(fromRow: number): Promise<SampleTable>;
  /** Resolves with the result, which is also kept in the job. `stop` cuts it short. */
  checkWiring(options: CheckOptions): Promise<WiringCheck>;
  /** Resolves once the test is under way. */
  start(options: StartOptions): Promise<TestStatus>;
  /** One of `status.choices`. `stop` is always accepted, and so is `dismiss`, which forgets faults that have passed. */
  command(command: TestCommand): Promise<TestStatus>;
}
