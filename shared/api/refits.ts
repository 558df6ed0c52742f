import * as z from 'zod';
import { LIVE_IN_STAGES } from '../control/laws/live-in.ts';
import { sampleTableSchema } from '../job/samples.ts';
import { checkOptionsSchema } from '../procedure/test-runner.ts';
import { liveInSchema } from '../refit/live-in.ts';
import { refitRecordSchema } from '../refit/record.ts';
import { jobIdSchema, modelIdSchema } from './controller-views.ts';

export const refitsViewSchema = z.object({
  /** Whether a better model becomes active without the installer. */
  automatic: z.boolean(),
  isFitting: z.boolean(),
  latest: refitRecordSchema.nullable(),
  /** The latest live-in test, and its present or next round while it runs. */
  liveIn: liveInSchema.nullable(),
  round: z.object({ stage: z.enum(LIVE_IN_STAGES), startS: z.number() }).nullable(),
});
export type RefitsView = z.output<typeof refitsViewSchema>;

export const refitChoiceSchema = z.strictObject({ automatic: z.boolean() });
export const liveInOptionsSchema = checkOptionsSchema.extend(refitChoiceSchema.shape);
export type LiveInOptions = z.output<typeof liveInOptionsSchema>;

const span = z.object({ fromS: z.coerce.number().optional(), untilS: z.coerce.number().optional() });

export const REFIT_ROUTES = {
  refits: { method: 'GET', path: '/v1/refits', result: refitsViewSchema },
  chooseRefits: { method: 'PUT', path: '/v1/refits', body: refitChoiceSchema, result: refitsViewSchema },
  refitNow: { method: 'POST', path: '/v1/refits', result: refitsViewSchema },
  acceptRefit: {
    method: 'POST',
    path: '/v1/refits/accept',
    body: z.strictObject({ modelId: modelIdSchema }),
    result: refitsViewSchema,
  },
  startLiveIn: {
    method: 'POST',
    path: '/v1/live-in',
    query: z.object({ job: jobIdSchema }),
    body: liveInOptionsSchema,
    result: refitsViewSchema,
  },
  stopLiveIn: { method: 'DELETE', path: '/v1/live-in', result: refitsViewSchema },
  log: { method: 'GET', path: '/v1/log', query: span, answersWithinS: 60, result: sampleTableSchema },
  logCsv: {
    method: 'GET',
    path: '/v1/log.csv',
    query: span,
    answersWithinS: 60,
    textType: 'text/csv',
    result: z.string(),
  },
} as const;
