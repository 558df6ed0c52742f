import * as z from 'zod';
import { importOptionsSchema } from '../log/import/options.ts';
import { parseWith, refuseNewerFormat } from '../parse.ts';
import { testStateSchema } from '../procedure/guided/state.ts';
import { handBackSchema } from '../procedure/hand-back.ts';
import {
  ACCURACIES,
  CHECKLIST_IDS,
  checkedSetupSchema,
  PHASES,
  PLANS,
  wiringCheckSchema,
} from '../procedure/vocabulary.ts';
import { liveInSchema } from '../refit/live-in.ts';
import { refitRecordSchema } from '../refit/record.ts';
import { tankSpecSchema } from '../tank/tank-spec.ts';
import { UNIT_SYSTEMS } from '../tank/units.ts';

export const JOB_FORMAT_VERSION = 1;

const shortText = z.string().max(200);
const instant = z.iso.datetime();

export const pairingSchema = z.object({ url: z.string().max(2000), fingerprint: shortText.optional() });

/** How the job reaches its heater. Secrets are never here. */
export const connectionSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('practice') }),
  z.object({ kind: z.literal('profile'), profile: z.json() }),
  pairingSchema.extend({ kind: z.literal('controller') }),
]);

/** What the user types. */
export const jobDetailsSchema = z.object({
  name: shortText.trim().min(1),
  site: z.string().max(500).default(''),
  technician: shortText.default(''),
  heaterSerial: shortText.default(''),
  controllerSerial: shortText.default(''),
  notes: z.string().max(20_000).default(''),
  units: z.enum(UNIT_SYSTEMS).default('metric'),
  tank: tankSpecSchema,
});

/** A span of the log named `logName` that no fit may use. */
export const jobExclusionSchema = z.object({
  logName: z.string(),
  startS: z.number(),
  endS: z.number(),
  reason: z.string().max(500),
});

export const jobSpanSchema = jobExclusionSchema.omit({ reason: true });

/** What `samples.csv` cannot say about itself. */
const recordingSchema = z.object({
  originEpochMs: z.number(),
  powerSource: z.enum(['measured', 'assumed']),
  powerSplitInferred: z.boolean(),
  /** Where an assumed power was recorded, but the water showed that a thermostat had opened. */
  unpowered: z.array(z.object({ startS: z.number(), endS: z.number() })).default([]),
  tankSensors: z.array(z.object({ name: z.string(), heightFraction: z.number().optional() })),
});

/** The latest guided test. Times ending in S are on the axis of `samples.csv`. */
const testRecordSchema = z.object({
  plan: z.enum(PLANS),
  accuracy: z.enum(ACCURACIES),
  confirmed: z.array(z.enum(CHECKLIST_IDS)),
  startedAt: instant,
  endedAt: instant.nullable(),
  /** `unfinished` is a test that is running, paused or was cut off. */
  outcome: z.enum(['unfinished', 'finished', 'stopped']),
  phases: z.array(z.object({ phase: z.enum(PHASES), startS: z.number(), endS: z.number().nullable() })),
  /** The procedure's own state, from which a test resumes. */
  checkpoint: testStateSchema,
});

/** The latest live-in test, as it was when last collected. Its log is `live-in/samples.csv`. */
const jobLiveInSchema = z.object({
  test: liveInSchema,
  recording: recordingSchema,
  /** The start of the guided test that came before it, by which the later of the two is known. */
  follows: instant.nullable(),
  /** What the controller made of it. */
  refit: refitRecordSchema.nullable(),
});

const switchState = z.boolean().nullable();

/** Stored before anything on the heater is changed, and cleared once it has been handed back. */
const takenOverSchema = z.object({
  at: instant,
  snapshot: z.object({ switchedOn: z.object({ lower: switchState, upper: switchState }), settings: z.json() }),
});

const importSchema = z.object({
  id: z.string().regex(/^[\w-]+$/),
  at: instant,
  /** The files' own names. Their copies lie in `imports/<id>/<position from 1>/`. */
  files: z.array(z.string().regex(/^(?!\.\.?$)[^/\\]+$/)),
  options: importOptionsSchema,
  /** Above 1 where an earlier import has a file of the same name. It keeps the logs' names apart for good. */
  copy: z.int().min(1).default(1),
});

const installSchema = z.object({
  at: instant,
  action: z.enum(['push', 'undo']),
  /** The controller's address, or the name of a model store. */
  target: z.string(),
  /** Whether the target read back what was sent. */
  verified: z.boolean(),
  modelId: z.string().optional(),
  summary: z.string(),
});

export const jobSchema = jobDetailsSchema.extend({
  formatVersion: z.literal(JOB_FORMAT_VERSION),
  id: z.string().min(1),
  createdAt: instant,
  updatedAt: instant,
  /** Kept out of the list of jobs, unless it is searched for. */
  archived: z.boolean().optional(),
  /** The job whose file this one was opened from, so that the same file is known again. */
  copyOf: z.object({ id: z.string(), updatedAt: instant }).optional(),
  connection: connectionSchema.nullable().default(null),
  /** Where models are installed, for a job whose tests do not go through a controller. */
  controller: pairingSchema.nullable().default(null),
  heater: z.object({ id: z.string(), name: z.string() }).nullable().default(null),
  /** Set by a simulator, and for good once the job holds samples or logs. */
  simulated: z.boolean().default(false),
  recording: recordingSchema.nullable().default(null),
  test: testRecordSchema.nullable().default(null),
  liveIn: jobLiveInSchema.optional(),
  /** Not null means that the heater is still in TankFit's hands, and so is off. */
  takenOver: takenOverSchema.nullable().default(null),
  handBack: handBackSchema.optional(),
  checks: z.array(wiringCheckSchema).default([]),
  /** How the heater was set up when it was last connected, to tell whether the last check still holds. */
  setup: checkedSetupSchema.optional(),
  exclusions: z.array(jobExclusionSchema).default([]),
  /** Spans that every fit is scored on and none is fitted to. */
  heldOut: z.array(jobSpanSchema).default([]),
  /** The fit whose model is exported and installed. */
  chosenFitId: z.string().nullable().default(null),
  imports: z.array(importSchema).default([]),
  installs: z.array(installSchema).default([]),
});

export type Job = z.output<typeof jobSchema>;
export type JobDetails = z.output<typeof jobDetailsSchema>;
export type NewJob = z.input<typeof jobDetailsSchema> & Partial<Pick<Job, 'connection' | 'simulated'>>;
export type JobConnection = z.output<typeof connectionSchema>;
export type JobExclusion = z.output<typeof jobExclusionSchema>;
export type JobSpan = z.output<typeof jobSpanSchema>;
export type JobImport = z.output<typeof importSchema>;
export type JobLiveIn = z.output<typeof jobLiveInSchema>;
export type JobInstall = z.output<typeof installSchema>;
export type Recording = z.output<typeof recordingSchema>;
export type TestRecord = z.output<typeof testRecordSchema>;

/** The job's live-in test, unless a guided one has come since. */
export const latestLiveIn = ({ liveIn, test }: Job): JobLiveIn | undefined =>
  liveIn?.follows === (test?.startedAt ?? null) ? liveIn : undefined;

/** A folder among the jobs: the job, or why it cannot be opened. */
export type JobListing = { folder: string; job: Job } | { folder: string; job: null; problem: string };

export const jobEventSchema = z.object({
  at: instant,
  /** On the axis of `samples.csv`, for an event of a test. */
  timeS: z.number().optional(),
  code: z.string(),
  message: z.string(),
});
export type JobEvent = z.output<typeof jobEventSchema>;

export function parseJob(value: unknown, source: string): Job {
  refuseNewerFormat(value, { noun: 'job', version: JOB_FORMAT_VERSION }, source);
  return parseWith(jobSchema, value, source);
}
