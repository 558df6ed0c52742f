import * as z from 'zod';
import { type Health, workingSigns } from '../../estimate/health.ts';
import type { Observation } from '../../estimate/observation.ts';
import { slopeKPerS } from '../../estimate/probe-signs.ts';
import { HEAT_SHOWS_WITHIN_S } from '../../estimate/switch-response.ts';
import { clamp } from '../../numerics/basics.ts';
import { geometryOf, type Installation, tankJPerK } from '../../tank/installation.ts';
import { DAY_S } from '../../time.ts';

/** Stops one source so that its water ends at the cap, although the probes show its heat late. */
export const capSchema = z.object({
  capped: z.boolean(),
  /** Warming that the probes have yet to show. */
  laggingK: z.number(),
  /** How much earlier than that this tank has shown that it must be stopped. */
  marginK: z.number(),
  /** The hottest reading since this source last started, and the cap that it then had. */
  run: z.object({ peakC: z.number(), capC: z.number() }).nullable(),
  /** The top probe's lowest reading under this source's heat alone, and the nearest probe's when the top then rose. */
  top: z.object({ lowC: z.number(), peakC: z.number(), nearestC: z.number().nullable() }).nullable(),
});
export type Cap = z.output<typeof capSchema>;

export const NO_CAP: Cap = { capped: false, laggingK: 0, marginK: 0, run: null, top: null };

/** The probe's own lag, and the time that warm water takes to reach it. */
const LAG_S = 110;
const LONGEST_STEP_S = 60;
/** A stopped source starts again only with room for this much heating. */
const ROOM_FOR_S = 60;
const HYSTERESIS_K = 0.4;
/** A cold pocket warms fast, but cannot carry that pace past the hot water above it. */
const LARGEST_PACE_K = 3;
const LARGEST_MARGIN_K = 4;
const MARGIN_FADES_K_PER_S = 0.2 / DAY_S;
/** With the nearest probe this close to a higher one, the source is about to heat both. */
const MERGING_WITHIN_K = 3;
const TOP_RISE_K = 0.6;
const TOP_FALL_K = 1;

export interface CapContext {
  installation: Installation;
  seen: Observation;
  health: Health;
  heatW: number[];
}

/** A top that rises under this source alone is being heated by it, whatever the nearest probe says. */
function followTop(before: Cap['top'], nearestC: number, topC: number, runsAlone: boolean): Cap['top'] {
  if (before && before.nearestC !== null) {
    const hasParted = topC < before.peakC - TOP_FALL_K || nearestC < before.nearestC - MERGING_WITHIN_K;
    return hasParted
      ? null
      : { ...before, peakC: Math.max(before.peakC, topC), nearestC: Math.max(before.nearestC, nearestC) };
  }
  if (!runsAlone) return null;
  const lowC = Math.min(before?.lowC ?? topC, topC);
  return { lowC, peakC: topC, nearestC: topC - lowC >= TOP_RISE_K ? nearestC : null };
}

export function followCap(before: Cap, source: number, capC: number, context: CapContext): Cap {
  const { installation, seen, health, heatW } = context;
  const { timeS, stepS } = seen;
  const { height, probesAbove } = geometryOf(installation)[source];
  const above = probesAbove.flatMap((probe) => workingSigns(health, probe) ?? []);
  const kelvinsPerJ = 1 / (tankJPerK(installation) * (1 - height));
  const running = heatW[source] > 0;
  const laggingK =
    before.laggingK + (heatW[source] * LAG_S * kelvinsPerJ - before.laggingK) * -Math.expm1(-stepS / LAG_S);
  if (above.length === 0) return { ...NO_CAP, marginK: before.marginK, laggingK };

  const [nearest, highest] = [above[0], above[above.length - 1]];
  const [nearestC, topC] = [nearest.readingC ?? 0, highest.readingC ?? 0];
  const othersAreOff = heatW.every(
    (_, other) => other === source || timeS - health.ranAtS[other] > HEAT_SHOWS_WITHIN_S,
  );
  const top = above.length > 1 ? followTop(before.top, nearestC, topC, running && othersAreOff) : null;
  const reachesTop = nearestC > topC - MERGING_WITHIN_K || (top !== null && top.nearestC !== null);
  const hottest = reachesTop && topC > nearestC ? highest : nearest;
  const readingC = hottest.readingC ?? 0;

  let { run } = before;
  let marginK = Math.max(0, before.marginK - MARGIN_FADES_K_PER_S * stepS);
  if (running && (!run || run.capC < capC)) run = { peakC: readingC, capC };
  if (run && timeS - health.ranAtS[source] > HEAT_SHOWS_WITHIN_S) run = null;
  if (run && readingC > run.peakC) {
    const overK = othersAreOff ? readingC - Math.max(run.capC, run.peakC) : 0;
    marginK = clamp(marginK + Math.max(0, overK), 0, LARGEST_MARGIN_K);
    run = { ...run, peakC: readingC };
  }

  const paceK = Math.min(LARGEST_PACE_K, slopeKPerS(hottest) * LAG_S);
  const aheadS = before.capped ? ROOM_FOR_S : Math.min(stepS, LONGEST_STEP_S) / 2;
  const comingK = Math.max(laggingK, paceK) + installation.ratedW[source] * aheadS * kelvinsPerJ;
  const capped = readingC + comingK + marginK >= capC - (before.capped ? HYSTERESIS_K : 0);
  return { capped, laggingK, marginK, run, top };
}
