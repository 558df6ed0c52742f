import * as z from 'zod';
import type { LiveInNeeds } from '../control/setup.ts';
import { probeOutlook } from '../identify/probe-outlook.ts';
import type { Rig } from '../procedure/plans.ts';
import { CHECKLIST_IDS } from '../procedure/vocabulary.ts';
import { DAY_S, HOUR_S } from '../time.ts';
import { type Estimates, estimatesSchema, halfWidthOf, type Quantity } from './estimates.ts';

/** A live-in test's record. Times are Unix seconds on the controller's clock. */
export const liveInSchema = z.object({
  jobId: z.string(),
  confirmed: z.array(z.enum(CHECKLIST_IDS)),
  /** `failed`: a week gave no model that passes the gate. */
  state: z.enum(['running', 'finished', 'stopped', 'failed']),
  startS: z.number(),
  endS: z.number().nullable(),
  /** For how long the controller has had readings since the start, which no outage or step of the clock adds to. */
  loggedS: z.number(),
  /** One for each refit, oldest first. `refusal` says why it gave no model. */
  fits: z.array(
    z.object({ atS: z.number(), loggedS: z.number(), estimates: estimatesSchema, refusal: z.string().nullable() }),
  ),
});
export type LiveIn = z.output<typeof liveInSchema>;
export type LiveInFit = LiveIn['fits'][number];

export const LIVE_IN_S = 3 * DAY_S;
const GIVES_UP_AFTER_S = 7 * DAY_S;
/** One day can be a strange one, and no interval knows of that. */
const SHORTEST_S = 36 * HOUR_S;
/** After this, no further round would end within the three days. */
const LAST_ROUND_AFTER_S = LIVE_IN_S - 20 * HOUR_S;
const FITS_APART_S = 4 * HOUR_S;
/** Where no round can run, as while the household is away, everyday data is fitted this often. */
const FITS_EVERY_S = 30 * HOUR_S;

/** The half-widths at which the test knows enough. */
export const LIVE_IN_GOALS: Record<Quantity, number> = { V_m: 0.12, V_u: 0.15, V: 0.1, UA: 0.22 };

/** What this heater's probes can determine. */
const quantitiesOf = ({ heater }: Pick<Rig, 'heater'>): Quantity[] =>
  probeOutlook({ ...heater, tankSensors: [] }).model === 'threeNode' ? ['V_m', 'V_u', 'UA'] : ['V', 'UA'];

function isKnown(estimates: Estimates | undefined, name: Quantity): boolean {
  const estimate = estimates?.[name];
  return estimate !== undefined && halfWidthOf(estimate) <= LIVE_IN_GOALS[name];
}

/** The next round spends its hours on what is still wide. */
export function liveInNeeds({ fits }: LiveIn, rig: Rig): LiveInNeeds {
  const wide = quantitiesOf(rig).filter((name) => !isKnown(fits.at(-1)?.estimates, name));
  if (wide.length === 0) return { zones: true, loss: true };
  return { zones: wide.some((name) => name !== 'UA'), loss: wide.includes('UA') };
}

/** After each round, and at the three days' end. */
export function isLiveInFitDue({ startS, loggedS, fits }: LiveIn, roundEndedS: number | null): boolean {
  const last = fits.at(-1) ?? { atS: startS, loggedS: 0 };
  if (loggedS >= LIVE_IN_S && last.loggedS < LIVE_IN_S) return true;
  const hasNewRound = roundEndedS !== null && roundEndedS > last.atS;
  return loggedS - last.loggedS >= (hasNewRound ? FITS_APART_S : FITS_EVERY_S);
}

/** It ends once it knows enough, and after the last round of its three days with any model that passes the gate. */
export function withLiveInFit(before: LiveIn, fit: LiveInFit, rig: Rig): LiveIn {
  const { loggedS, estimates, refusal, atS } = fit;
  const knowsEnough = loggedS >= SHORTEST_S && quantitiesOf(rig).every((name) => isKnown(estimates, name));
  const fits = [...before.fits, fit];
  if (refusal === null && (knowsEnough || loggedS >= LAST_ROUND_AFTER_S))
    return { ...before, fits, loggedS, state: 'finished', endS: atS };
  return loggedS >= GIVES_UP_AFTER_S ? { ...before, fits, loggedS, state: 'failed', endS: atS } : { ...before, fits };
}

/** Why the test cannot run on this heater; null where it can. */
export function liveInObstacle({ heater }: Rig): string | null {
  if (heater.switching !== 'leased') return 'It runs unattended, which needs a link with a timer of its own.';
  const { model, determines } = probeOutlook({ ...heater, tankSensors: [] });
  return model === null ? determines : null;
}
