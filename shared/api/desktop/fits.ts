import * as z from 'zod';
import type { Comparison } from '../../identify/compare/compare.ts';
import type { FitView } from '../../identify/view/fit-view.ts';
import { jobExclusionSchema, jobSpanSchema } from '../../job/job.ts';
import { fitIdSchema, type JobFit, type JobFits, jobFitSettingsSchema } from '../../job/saved-fit.ts';
import { call, inJob } from './define.ts';

const MOST_SPANS = 500;

export const FIT_CALLS = {
  listFits: call(inJob).returns<JobFits>(),
  /** Takes the place of the fit of the same name, as `fitJob` says. It becomes the job's choice only if the job has none. */
  runFit: call(inJob.extend({ settings: jobFitSettingsSchema })).returns<JobFit>(),
  chooseFit: call(inJob.extend({ id: fitIdSchema })).returns<void>(),
  removeFit: call(inJob.extend({ id: fitIdSchema })).returns<void>(),
  restoreFit: call(inJob.extend({ id: fitIdSchema })).returns<void>(),
  fitView: call(inJob.extend({ id: fitIdSchema.nullable() })).returns<FitView>(),
  compareFits: call(inJob).returns<Comparison>(),
  setSpans: call(
    inJob.extend({
      exclusions: z.array(jobExclusionSchema).max(MOST_SPANS),
      heldOut: z.array(jobSpanSchema).max(MOST_SPANS),
    }),
  ).returns<void>(),
};
