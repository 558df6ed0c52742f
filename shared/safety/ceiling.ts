import * as z from 'zod';
import { type Health, workingSigns } from '../estimate/health.ts';
import { type Observation, switchHeatW } from '../estimate/observation.ts';
import { INVERSION_K } from '../estimate/probe-faults.ts';
import { isSinking } from '../estimate/probe-signs.ts';
import { geometryOf, hasInterlock, type Installation, tankJPerK } from '../tank/installation.ts';

/**
 * The hottest that the water above one source can be if its probes lie: the hottest that they showed, plus all the heat
 * since one of them last proved to be in that water.
 */
export const ceilingSchema = z.object({
  /** Null until it is first followed. */
  peakC: z.number().nullable(),
  unseenK: z.number(),
  /** Since when it has kept the source off. */
  reachedAtS: z.number().nullable(),
});
export type Ceiling = z.output<typeof ceilingSchema>;

export const NO_CEILING: Ceiling = { peakC: null, unseenK: 0, reachedAtS: null };

/** Grants one more short try. The heat that was given unseen is not forgotten. */
export const reopenCeiling = ({ peakC, unseenK }: Ceiling): Ceiling => ({
  ...NO_CEILING,
  peakC: peakC === null ? null : peakC + unseenK,
});

/** A zone may hold only this much of what a fit says, or of what a usual tank's does. */
const SMALLEST_ZONE = { measured: 0.8, usual: 0.62 };
/** The tank may lose only this much of what its model says. */
const LEAST_LOSS_SHARE = 0.5;
/** A sinking probe cannot answer, so the last of the allowance waits until it has settled. */
const OVER_LIMIT_K = { sinking: -1, settled: 1.5 };
const REOPENS_UNDER_K = 1;
/** Water that no probe has vouched for may be this close to the limit. */
const UNKNOWN_UNDER_LIMIT_K = 3;

const STILL_RISING_S = 180;
const PLUME_FADES_S = 600;
const ONE_DRAW_S = 600;
const NEAR_PEAK_K = 3;

export interface CeilingContext {
  installation: Installation;
  seen: Observation;
  health: Health;
  /** The top source's own thermostat has been seen satisfied under the limit, and guards that water by itself. */
  thermostatGuards: boolean;
}

/**
 * A probe that has slipped or jitters looks alive too. So one that reads well under the peak must have risen since it fell,
 * unless it got there in a draw that another probe felt.
 */
function speaksForWater({ installation, seen, health }: CeilingContext, probe: number, peakC: number): boolean {
  const { timeS } = seen;
  const signs = workingSigns(health, probe);
  if (!signs || signs.provenAtS !== timeS) return false;
  // With no other probe, or no other way to heat, doubting this one would leave a healthy house cold.
  if (geometryOf(installation)[0].probesAbove.length === 1) return true;
  const readingC = signs.readingC ?? 0;
  const below = probe > 0 && timeS - health.ranAtS[0] > PLUME_FADES_S ? workingSigns(health, probe - 1) : null;
  if (readingC < (below?.readingC ?? 0) - INVERSION_K) return false;
  const wasDrawnDown =
    timeS - signs.fellAtS > STILL_RISING_S &&
    health.signs.some((other) => other !== signs && Math.abs(other.fellAtS - signs.fellAtS) < ONE_DRAW_S);
  return hasInterlock(installation) || signs.roseAtS > signs.fellAtS || readingC > peakC - NEAR_PEAK_K || wasDrawnDown;
}

/** Two probes above a source guard it against a fault of either, as long as they have not frozen together. */
function isVouchedFor(context: CeilingContext, source: number, switchIndex: number, peakC: number): boolean {
  const { installation, seen, health } = context;
  const { timeS } = seen;
  const { probesAbove } = geometryOf(installation)[source];
  const above = probesAbove.flatMap((probe) => workingSigns(health, probe) ?? []);
  const { failure } = health.responses[switchIndex];
  if (failure?.kind === 'no-rise' && failure.metered) return above.some(({ roseAtS }) => roseAtS === timeS);
  if (above.length > 1) return above.some(({ changedAtS, lastChangeK }) => changedAtS === timeS && lastChangeK !== 0);
  // Where one of the two has failed, the one that is left stands alone.
  if (probesAbove.length > 1) return above.some(({ provenAtS }) => provenAtS === timeS);
  return speaksForWater(context, probesAbove[0], peakC);
}

/** All that may have gone to this source. Behind one relay it has not, while a probe under it shows where it went. */
function possibleHeatW({ installation, seen, health }: CeilingContext, source: number, switchIndex: number): number {
  const passedW = switchHeatW(seen, switchIndex);
  if (passedW === 0) return 0;
  const geometry = geometryOf(installation);
  const [lowest] = installation.switches[switchIndex].sources;
  const between = geometry[lowest].probesAbove.filter((probe) => !geometry[source].probesAbove.includes(probe));
  const wentBelow = between.some((probe) => seen.timeS - (workingSigns(health, probe)?.roseAtS ?? 0) < STILL_RISING_S);
  return seen.sourceMeterW[source] ?? (wentBelow ? 0 : passedW);
}

export function followCeiling(before: Ceiling, source: number, context: CeilingContext): Ceiling {
  const { installation, seen, health, thermostatGuards } = context;
  const { timeS, stepS } = seen;
  const { model, limitC, ratedW, switches, measured } = installation;
  const geometry = geometryOf(installation);
  const { height, probesAbove } = geometry[source];
  // Where no probe was ever fitted above a source, its own thermostat is all that guards it.
  if (probesAbove.length === 0) return before;
  const switchIndex = switches.findIndex(({ sources }) => sources.includes(source));
  const capacityJPerK = tankJPerK(installation);
  const zoneJPerK = capacityJPerK * (1 - height) * SMALLEST_ZONE[measured ? 'measured' : 'usual'];

  let hottestC = Number.NEGATIVE_INFINITY;
  for (const probe of geometry[0].probesAbove)
    hottestC = Math.max(hottestC, workingSigns(health, probe)?.readingC ?? hottestC);
  const topC = workingSigns(health, probesAbove[probesAbove.length - 1])?.readingC ?? 0;
  let peakC = Math.max(hottestC, before.peakC ?? limitC - UNKNOWN_UNDER_LIMIT_K);
  const coolingK = (LEAST_LOSS_SHARE * model.UA * (peakC + before.unseenK - health.roomC) * stepS) / capacityJPerK;
  let unseenK = before.unseenK + (possibleHeatW(context, source, switchIndex) * stepS) / zoneJPerK - coolingK;
  if (unseenK < 0) peakC += unseenK;
  const isGuarded = thermostatGuards && source === geometry.length - 1;
  if (unseenK < 0 || isGuarded || isVouchedFor(context, source, switchIndex, peakC)) unseenK = 0;
  // Water that was found over the limit is the guard's concern, and must not keep the cold water below it cold.
  peakC = Math.min(peakC, limitC - REOPENS_UNDER_K);

  const sinking = probesAbove.every((probe) => isSinking(health.signs[probe], health.roomC));
  // A lone cool probe may stand on colder water, which must be warmed first, and no other probe can tell.
  const standsAlone = geometry[0].probesAbove.length === 1 && topC < health.warmC;
  const hiddenK = standsAlone ? Math.max(0, topC - health.signs[probesAbove[0]].coldestC) : 0;
  const allowedC = limitC + hiddenK + OVER_LIMIT_K[sinking ? 'sinking' : 'settled'];
  const nextK = (ratedW[source] * stepS) / zoneJPerK / 2 + (before.reachedAtS === null ? 0 : REOPENS_UNDER_K);
  const reached = unseenK > 0 && peakC + unseenK + nextK > allowedC;
  return { peakC, unseenK, reachedAtS: reached ? Math.min(before.reachedAtS ?? timeS, timeS) : null };
}
