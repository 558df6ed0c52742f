import * as z from 'zod';
import type { ModelFile } from '../model-file/schema.ts';
import { estimatesSchema } from './estimates.ts';

/** The errors of a new model and of the active one, over `scoredS` of data that neither was fitted on. */
export const trialSchema = z.object({ newK: z.number(), activeK: z.number(), scoredS: z.number() });
export type Trial = z.output<typeof trialSchema>;

/** A smaller gain is no reason to change a measured model. */
const LEAST_GAIN = 0.1;

export const winsTrial = ({ newK, activeK }: Trial, { method }: Pick<ModelFile, 'method'>): boolean =>
  newK < activeK * (method === 'label' ? 1 : 1 - LEAST_GAIN);

const REFIT_CAUSES = ['live-in', 'drift', 'age', 'asked'] as const;
export type RefitCause = (typeof REFIT_CAUSES)[number];

/** `on-trial` waits for a day that it was not fitted on, and `waiting` for the installer. */
const REFIT_STATES = ['refused', 'on-trial', 'no-better', 'waiting', 'activated', 'overtaken'] as const;

/** The controller's latest fit of its own log, and what became of it. */
export const refitRecordSchema = z.object({
  atS: z.number(),
  cause: z.enum(REFIT_CAUSES),
  state: z.enum(REFIT_STATES),
  modelId: z.string().nullable(),
  estimates: estimatesSchema,
  /** Why there is no model. */
  refusal: z.string().nullable(),
  trial: trialSchema.nullable(),
});
export type RefitRecord = z.output<typeof refitRecordSchema>;
