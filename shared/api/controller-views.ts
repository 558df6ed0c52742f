import * as z from 'zod';
import { overrideSchema } from '../control/override.ts';
import { nextHeatSchema } from '../control/planner/heating-forecast.ts';
import { CONTROL_LAWS, controlSettingsSchema } from '../control/settings.ts';
import { tariffSchema } from '../control/tariff/tariff.ts';
import { jobEventSchema, jobSchema } from '../job/job.ts';
import { MODEL_KEYS } from '../model-file/schema.ts';
import { describedNoticeSchema } from '../notices/notice.ts';
import { heaterInfoSchema, readingSchema, testStatusSchema } from '../procedure/test-runner.ts';
import { alarmSchema } from '../procedure/vocabulary.ts';
import { tankSpecSchema } from '../tank/tank-spec.ts';

// What a controller reports. Times ending in S are Unix seconds on the controller's clock.

export const modelIdSchema = z.string().regex(/^[0-9a-f]{16}$/, 'expected a model id of 16 hexadecimal digits');

/** It names a folder on the controller. */
export const jobIdSchema = z.string().regex(/^[\w-]{1,64}$/, 'expected up to 64 letters, digits and hyphens');

export const modelSummarySchema = z.object({
  id: modelIdSchema,
  name: z.string(),
  createdAt: z.string().nullable(),
  method: z.string(),
  simulated: z.boolean(),
  holds: z.array(z.enum(MODEL_KEYS)),
});
export type ModelSummary = z.output<typeof modelSummarySchema>;

/** `model` is what was active afterwards. */
export const modelChangeSchema = z.object({
  atS: z.number(),
  action: z.enum(['push', 'undo']),
  model: modelSummarySchema.nullable(),
  /** The controller fitted this model itself. */
  byRefit: z.boolean().optional(),
});
export type ModelChange = z.output<typeof modelChangeSchema>;

export const modelHistorySchema = z.object({
  /** Rises with every change, so that an undo cannot take back a change that its sender has not seen. */
  revision: z.int(),
  active: modelSummarySchema.nullable(),
  canUndo: z.boolean(),
  /** What an undo would activate; null is the thermostat. */
  previous: modelSummarySchema.nullable(),
  /** Oldest first. */
  changes: z.array(modelChangeSchema),
});
export type ModelHistory = z.output<typeof modelHistorySchema>;

export const configurationSchema = z.object({ settings: controlSettingsSchema, tariff: tariffSchema.nullable() });
export type Configuration = z.output<typeof configurationSchema>;

const usageSchema = z.object({ energyKWh: z.number(), cost: z.number() });
export type Usage = z.output<typeof usageSchema>;

const costSchema = z.object({
  /** Null without a tariff, when only energy is counted. */
  currency: z.string().nullable(),
  /** True without a meter: power is then the rating while a switch is on. */
  powerAssumed: z.boolean(),
  today: usageSchema,
  last30Days: usageSchema,
  total: usageSchema,
  sinceS: z.number().nullable(),
});
export type Cost = z.output<typeof costSchema>;

const ACTIVITIES = [
  ...CONTROL_LAWS,
  'hygiene',
  'boost',
  'away',
  'live-in',
  'off',
  'standby',
  'test',
  'halted',
] as const;
export type Activity = (typeof ACTIVITIES)[number];

const driftSchema = z.object({
  /** `watching` until there is enough evidence. */
  status: z.enum(['no-model', 'watching', 'matches', 'drifted']),
  messages: z.array(z.string()),
});

export const controllerStatusSchema = z.object({
  appVersion: z.string(),
  nowS: z.number(),
  /** The practice tank's speed; null for any other heater. */
  speed: z.number().nullable(),
  timeZone: z.string(),
  heater: heaterInfoSchema,
  tank: tankSpecSchema,
  /** `halted`: the safety guard or a lost link keeps the heat off. */
  activity: z.enum(ACTIVITIES),
  /** True where a simpler law stands in for the one that was asked for. */
  fallback: z.boolean(),
  reason: z.string(),
  warnings: z.array(z.string()),
  alarms: z.array(alarmSchema),
  // A controller of release 0.1.0 sends none of the next four.
  notices: z.array(describedNoticeSchema).default([]),
  /** What could be drawn now, in litres at 40 °C. Null while it is not known. */
  hotWaterL: z.number().nullable().default(null),
  /** When heating is next expected, and why. Null where none is planned, or the law cannot tell. */
  nextHeat: nextHeatSchema.nullable().default(null),
  override: overrideSchema.nullable().default(null),
  reading: readingSchema.nullable(),
  elements: testStatusSchema.shape.elements,
  model: modelSummarySchema.nullable(),
  drift: driftSchema,
  cost: costSchema,
  /** The test that has the heater. */
  test: z.object({ jobId: jobIdSchema, state: testStatusSchema.shape.state }).nullable(),
});
export type ControllerStatus = z.output<typeof controllerStatusSchema>;

/** `token` is null where there is none, or where it was issued under another installer's token. */
export const householdAccessSchema = z.object({ issuedAtS: z.number().nullable(), token: z.string().nullable() });
export type HouseholdAccess = z.output<typeof householdAccessSchema>;

const numbers = z.array(z.number());
const readings = z.array(z.number().nullable());

/** The local day so far, and the plan from now on. Each power and price holds from its time until the next. */
export const daySchema = z.object({
  startS: z.number(),
  nowS: z.number(),
  timeZone: z.string(),
  currency: z.string().nullable(),
  prices: z.object({ timeS: numbers, pricePerKWh: numbers }),
  measured: z.object({ timeS: numbers, powerW: readings, lowerC: readings, middleC: readings, upperC: readings }),
  plan: z.object({ timeS: numbers, powerW: numbers, outletC: numbers }).nullable(),
});
export type Day = z.output<typeof daySchema>;

export const controllerEventSchema = z.object({ atS: z.number(), code: z.string(), message: z.string() });
export type ControllerEvent = z.output<typeof controllerEventSchema>;

/** What a job needs, beside the samples, to fit a test that ran on the controller. */
export const testRecordSchema = jobSchema
  .pick({ recording: true, test: true, heater: true, simulated: true, checks: true, setup: true })
  .extend({ events: z.array(jobEventSchema) });
export type RemoteTestRecord = z.output<typeof testRecordSchema>;
