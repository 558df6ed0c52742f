import * as z from 'zod';
import { modelIdSchema } from '../../../shared/api/controller-views.ts';
import { modelFileSchema } from '../../../shared/model-file/schema.ts';
import { conditionSchema } from '../../../shared/refit/lasting-change.ts';
import { liveInSchema } from '../../../shared/refit/live-in.ts';
import { type RefitCause, refitRecordSchema } from '../../../shared/refit/record.ts';
import { DAY_S } from '../../../shared/time.ts';

const stateSchema = z.object({
  automatic: z.boolean(),
  liveIn: liveInSchema.nullable(),
  latest: refitRecordSchema.nullable(),
  /** The model of `latest`, while it is on trial or waiting, and when it was last tried. */
  candidate: z.object({ model: modelFileSchema, triedAtS: z.number() }).nullable(),
  /** The active model, by which someone else's push or undo is noticed. */
  active: z.object({ id: modelIdSchema.nullable(), sinceS: z.number() }),
  driftSinceS: z.number().nullable(),
  /** The tank as it was commissioned, and as the refits have found it since. */
  commissioned: conditionSchema.nullable(),
  found: conditionSchema.nullable(),
});
export type RefitState = z.output<typeof stateSchema>;

export const REFITS_FILE = { name: 'refits.json', schema: stateSchema, what: 'the live-in test and the refits' };

export const NO_REFITS: RefitState = {
  automatic: false,
  liveIn: null,
  latest: null,
  candidate: null,
  active: { id: null, sinceS: 0 },
  driftSinceS: null,
  commissioned: null,
  found: null,
};

export const FITTED_SPAN_S = 7 * DAY_S;
const DRIFT_SPAN_S = 2 * DAY_S;
const DRIFT_REFITS_APART_S = 3 * DAY_S;

/**
 * The everyday refit that is due, and where its data begins. A drift is fitted from when it showed, since what came
 * before is another tank. The drift check needs a mixed tank at rest, so each week is fitted whatever it says.
 */
export function dueRefit(
  { latest, active, driftSinceS }: RefitState,
  nowS: number,
): { cause: RefitCause; fromS: number } | null {
  const sinceFitS = Math.abs(nowS - (latest?.atS ?? 0));
  if (driftSinceS !== null && nowS - driftSinceS >= DRIFT_SPAN_S && sinceFitS >= DRIFT_REFITS_APART_S) {
    return { cause: 'drift', fromS: Math.max(driftSinceS, nowS - FITTED_SPAN_S) };
  }
  const isOld = Math.min(sinceFitS, Math.abs(nowS - active.sinceS)) >= FITTED_SPAN_S;
  return isOld ? { cause: 'age', fromS: nowS - FITTED_SPAN_S } : null;
}
