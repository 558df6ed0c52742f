import * as z from 'zod';
import { BOUNDABLE_PARAMETERS, FIT_METHODS, STEP_RANGE_S } from '../identify/result.ts';
import { MODEL_KEYS, modelFileSchema } from '../model-file/schema.ts';
import { parseWith, refuseNewerFormat } from '../parse.ts';
import { INLET_RANGE_C } from '../tank/surroundings.ts';
import { type Job, jobSchema } from './job.ts';

export const FIT_FORMAT_VERSION = 1;

export const LONGEST_FIT_NAME = 60;

export const fitIdSchema = z.string().regex(/^[\w-]{1,64}$/);
const interval = z.tuple([z.number(), z.number()]);

/** What the user chooses for one fit. The volume, the exclusions and the held-out spans are the job's. */
export const jobFitSettingsSchema = z.object({
  name: z.string().trim().min(1).max(LONGEST_FIT_NAME),
  method: z.enum(FIT_METHODS),
  stepS: z.number().min(STEP_RANGE_S[0]).max(STEP_RANGE_S[1]).optional(),
  bounds: z.partialRecord(z.enum(BOUNDABLE_PARAMETERS), interval).optional(),
  /** The cold water. Unless given here, it is read from the logs, taken from the job's tank, or fitted. */
  inletC: z.number().min(INLET_RANGE_C[0]).max(INLET_RANGE_C[1]).optional(),
  /** The logs to fit; all of them unless given. */
  logNames: z.array(z.string()).min(1).optional(),
});

const markSchema = z.object({
  logIndex: z.int().min(0),
  startS: z.number(),
  endS: z.number(),
  sensorName: z.string().optional(),
});

const INPUT_CHANGES = {
  samples: 'more samples were recorded',
  imports: 'the imported logs changed',
  exclusions: 'the exclusions changed',
  heldOut: 'the held-out data changed',
  tank: "the tank's details changed",
};
const inputsSchema = z.record(z.enum(Object.keys(INPUT_CHANGES) as (keyof typeof INPUT_CHANGES)[]), z.string());

const savedFitSchema = z.object({
  formatVersion: z.literal(FIT_FORMAT_VERSION),
  id: fitIdSchema,
  createdAt: z.iso.datetime(),
  settings: jobFitSettingsSchema,
  inputs: inputsSchema,
  /** The logs that the marks count. */
  logNames: z.array(z.string()),
  /** The spans that were fitted. */
  stretches: z.array(markSchema),
  /** The model file's findings, with their marks. */
  findings: z.array(
    modelFileSchema.shape.findings.element.extend({
      marks: z.array(markSchema).optional(),
      model: z.enum(MODEL_KEYS).optional(),
    }),
  ),
  correlations: z
    .object({ names: z.array(z.enum(BOUNDABLE_PARAMETERS)), matrix: z.array(z.array(z.number())) })
    .optional(),
  model: modelFileSchema,
});

export type JobFitSettings = z.output<typeof jobFitSettingsSchema>;
export type FitInputs = z.output<typeof inputsSchema>;
export type SavedFit = z.output<typeof savedFitSchema>;

export interface JobFit extends SavedFit {
  /** Why the fit no longer matches the job; empty while it does. */
  staleBecause: string[];
}

export interface JobFits {
  /** Oldest first. */
  fits: JobFit[];
  chosenId: string | null;
  /** Those that were replaced or removed, or never taken into use. Newest first. */
  earlier: JobFit[];
  /** Why some files could not be read. One damaged fit does not hide the others. */
  problems: string[];
  /** Whether the job has a recording or an import to fit. */
  hasData: boolean;
}

export const DEFAULT_FITS = {
  refined: { name: 'Refined', method: 'refined' },
  ols: { name: 'Published', method: 'ols' },
} satisfies Record<string, JobFitSettings>;

/** Needs no data. The first usable fit takes its place. */
export const LABEL_FIT: JobFitSettings = { name: 'From the label', method: 'label' };

/** A fit's own `createdAt` is that of its name, and orders the list. */
export const fittedAt = ({ model, createdAt }: SavedFit): string => model.createdAt ?? createdAt;

/** `wanted`, or else such as "Refined (2)". */
export function unusedFitName(wanted: string, fits: SavedFit[], count = 1): string {
  const ending = count === 1 ? '' : ` (${count})`;
  const name = wanted.slice(0, LONGEST_FIT_NAME - ending.length) + ending;
  return fits.some(({ settings }) => settings.name === name) ? unusedFitName(wanted, fits, count + 1) : name;
}

/** Samples are only ever appended and imported files never change, so their size and names stand for them. */
export function fitInputs({ imports, exclusions, heldOut, tank }: Job, samplesBytes: number): FitInputs {
  return {
    samples: String(samplesBytes),
    imports: JSON.stringify(imports),
    exclusions: JSON.stringify(exclusions.map(({ logName, startS, endS }) => [logName, startS, endS])),
    heldOut: JSON.stringify(heldOut),
    tank: JSON.stringify(tank),
  };
}

/** The job with the spans and the tank that a fit was made with. A record that does not parse leaves the job as it is. */
export function jobAsFitted(job: Job, { inputs }: SavedFit): Job {
  try {
    const spans: [string, number, number][] = JSON.parse(inputs.exclusions);
    const exclusions = spans.map(([logName, startS, endS]) => ({ logName, startS, endS, reason: '' }));
    return jobSchema.parse({ ...job, exclusions, heldOut: JSON.parse(inputs.heldOut), tank: JSON.parse(inputs.tank) });
  } catch {
    return job;
  }
}

export function withStaleness(fit: SavedFit, now: FitInputs): JobFit {
  const changed = (Object.keys(INPUT_CHANGES) as (keyof FitInputs)[]).filter(
    (input) => fit.inputs[input] !== now[input],
  );
  return { ...fit, staleBecause: changed.map((input) => INPUT_CHANGES[input]) };
}

export function parseSavedFit(value: unknown, source: string): SavedFit {
  refuseNewerFormat(value, { noun: 'fit', version: FIT_FORMAT_VERSION }, source);
  return parseWith(savedFitSchema, value, source);
}
