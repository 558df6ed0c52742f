import * as z from 'zod';
import type { Comparison } from '../../identify/compare/compare.ts';
import type { FitView } from '../../identify/view/fit-view.ts';
import { jobExclusionSchema, jobSpanSchema } from '../../job/job.ts';
import { fitIdSchema, type JobFit, type JobFits, jobFitSettingsSchema } from '../../job/saved-fit.ts';
import { call, inJob } from './define.ts';

const MOST_SPANS = 500;

/** Ignored by the handler: a new value makes a screen ask again. */
const revision = z.string().optional();

export const FIT_CALLS = {
  listFits: call(inJob).returns<JobFits>(),
  /** Replaces the fit of the same name. It becomes the job's choice only if the job has none. */
  runFit: call(inJob.extend({ settings: jobFitSettingsSchema })).returns<JobFit>(),
  chooseFit: call(inJob.extend({ id: fitIdSchema })).returns<void>(),
  removeFit: call(inJob.extend({ id: fitIdSchema })).returns<void>(),
  fitView: call(inJob.extend({ id: fitIdSchema.nullable(), revision })).returns<FitView>(),
  compareFits: call(inJob.extend({ revision })).returns<Comparison & { heldOut: boolean }>(),
  setSpans: call(
    inJob.extend({
      exclusions: z.array(jobExclusionSchema).max(MOST_SPANS),
      heldOut: z.array(jobSpanSchema).max(MOST_SPANS),
    }),
  ).returns<void>(),
};
