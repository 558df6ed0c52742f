import * as z from 'zod';
import type { Estimate } from '../../estimate/estimator.ts';
import { type Health, workingSigns } from '../../estimate/health.ts';
import { NEVER_S, type Observation } from '../../estimate/observation.ts';
import { ceilingSchema, followCeiling, NO_CEILING } from '../../safety/ceiling.ts';
import { geometryOf, hasInterlock, type Installation } from '../../tank/installation.ts';
import { HOUR_S, MINUTE_S } from '../../time.ts';
import { capSchema, followCap, NO_CAP } from './cap.ts';

export const relayStateSchema = z.object({
  /** For each source. */
  caps: z.array(capSchema),
  ceilings: z.array(ceilingSchema),
  /** For each switch. */
  switches: z.array(z.object({ closed: z.boolean(), changedAtS: z.number(), standingIn: z.boolean() })),
  /** Since when the top has been as hot as it may be, with a stock heater's upper thermostat still calling. */
  handOverFailed: z.object({ sinceS: z.number(), atS: z.number() }).nullable(),
  /** When a switch was last closed only to see whether its probe answers. */
  proving: z.object({ probe: z.int(), sinceS: z.number() }).nullable(),
  /** For each probe: since when nothing has shown that it is on the tank. */
  unprovenSinceS: z.array(z.number()),
});
export type RelayState = z.output<typeof relayStateSchema>;

export const NO_RELAY_STATE: RelayState = {
  caps: [],
  ceilings: [],
  switches: [],
  handOverFailed: null,
  proving: null,
  unprovenSinceS: [],
};

/** What a law asks of the switches. */
export interface Demand {
  /** For each switch. */
  wantedW: number[];
  /** No source heats its water past this. */
  capC: number;
  /** One source stands in for another up to this. */
  standInToC: number;
  /** False while the household wants no hot water, so that no switch closes unasked. */
  active: boolean;
}

export interface RelayContext {
  installation: Installation;
  seen: Observation;
  health: Health;
  estimate: Estimate;
  /** For each switch: the guard would not close it. */
  forbidden: boolean[];
  /** It has no contacts to wear. */
  modulating: boolean;
}

/** Why a switch cannot give heat now. `capped` is no fault: its water is hot. */
export type Hold = 'capped' | 'unwatched' | 'no-heat' | null;

const SHORTEST_SPELL_S = 60;
const RETRY_AFTER_S = { first: 20 * MINUTE_S, longest: 2 * HOUR_S };
const STAND_IN_HYSTERESIS_K = 4;
/** To satisfy a stock heater's upper thermostat, the top may go this close to the limit, past the cap. */
const HAND_OVER_UNDER_LIMIT_K = 0.5;
const HAND_OVER_AGAIN_AFTER_S = 6 * HOUR_S;
/** With the water between the sources this much colder than the top, the lower one has work to do. */
const AWAITS_HAND_OVER_K = 6;
/** A cool probe may be hanging in the room. The top one guards against scalding, so it is asked sooner. */
const PROVES_AFTER_S = { top: 30 * MINUTE_S, other: 8 * HOUR_S };
const LONGEST_PROVING_S = 3 * HOUR_S;

function waterAboveC({ installation, health }: RelayContext, source: number): number | null {
  for (const probe of geometryOf(installation)[source].probesAbove) {
    const readingC = workingSigns(health, probe)?.readingC ?? null;
    if (readingC !== null) return readingC;
  }
  return null;
}

/** A switch that gave no heat rests, for longer the longer that has lasted, and is then tried again. */
function isResting(context: RelayContext, index: number): boolean {
  const { installation, seen, health, estimate } = context;
  const { failure } = health.responses[index];
  if (index > 0 && estimate.interlock.satisfiedAtC !== null) return true;
  // One switch loses nothing by staying closed on a thermostat that is open.
  if (!failure || (installation.switches.length === 1 && failure.kind === 'no-power')) return false;
  if (hasInterlock(installation) && index === 0) {
    const top = health.responses[installation.switches.length - 1];
    if (top.heatedAtS > failure.atS && estimate.interlock.satisfiedAtC !== null) return false;
  }
  // A lower element that gets nothing for its cold water shows that the upper thermostat may be calling again.
  const lower = health.responses[0].failure;
  const starved = lower !== null && lower.atS > failure.atS && lower.waterC < failure.waterC - AWAITS_HAND_OVER_K;
  if (hasInterlock(installation) && starved) return false;
  const restS = Math.min(RETRY_AFTER_S.longest, RETRY_AFTER_S.first + failure.atS - failure.sinceS);
  return seen.timeS - failure.atS < restS;
}

function holdOf(state: RelayState, context: RelayContext, index: number): Hold {
  const { installation, estimate, forbidden } = context;
  const { sources } = installation.switches[index];
  // A satisfied thermostat passes nothing to the upper source, however hot its water is.
  const fed = sources.length > 1 && estimate.interlock.satisfiedAtC !== null ? sources.slice(0, 1) : sources;
  if (fed.some((source) => state.caps[source].capped)) return 'capped';
  if (forbidden[index] || sources.some((source) => state.ceilings[source].reachedAtS !== null)) return 'unwatched';
  if (!hasInterlock(installation) && waterAboveC(context, sources[0]) === null) return 'unwatched';
  return isResting(context, index) ? 'no-heat' : null;
}

/** A probe that reads like the room for long is given heat, which it must answer. */
function followProving(
  before: RelayState,
  context: RelayContext,
  active: boolean,
): Pick<RelayState, 'proving' | 'unprovenSinceS'> {
  const { installation, seen, health } = context;
  const { timeS } = seen;
  const { probesAbove } = geometryOf(installation)[0];
  const unprovenSinceS = health.signs.map((signs, probe) => {
    const isAsked = active && probesAbove.includes(probe) && workingSigns(health, probe) !== null;
    const isInDoubt = isAsked && (signs.readingC ?? 0) < health.warmC && signs.provenAtS !== timeS;
    return isInDoubt ? Math.min(timeS, before.unprovenSinceS[probe] ?? timeS) : timeS;
  });
  const probe = unprovenSinceS.findLastIndex(
    (sinceS, each) => timeS - sinceS > PROVES_AFTER_S[each === probesAbove.at(-1) ? 'top' : 'other'],
  );
  if (probe < 0) return { proving: null, unprovenSinceS };
  const proving = before.proving?.probe === probe ? before.proving : { probe, sinceS: timeS };
  if (timeS - proving.sinceS < LONGEST_PROVING_S) return { proving, unprovenSinceS };
  return { proving: null, unprovenSinceS: unprovenSinceS.with(probe, timeS) };
}

/** What the wiring, the faults and the cap let through. The guard still has the last word. */
export function applyRelayRules(
  before: RelayState,
  demand: Demand,
  context: RelayContext,
): { state: RelayState; powerW: number[]; holds: Hold[] } {
  const { installation, seen, health, estimate, modulating } = context;
  const { timeS } = seen;
  const { switches, ratedW, limitC } = installation;
  const geometry = geometryOf(installation);
  const [topSource, topSwitch] = [ratedW.length - 1, switches.length - 1];
  const fullW = switches.map(({ sources }) => ratedW[sources[0]]);
  const { proving, unprovenSinceS } = followProving(before, context, demand.active);
  const wantedW = [...demand.wantedW];
  if (proving) {
    const source = geometry.findLastIndex(({ probesAbove }) => probesAbove.includes(proving.probe));
    const index = switches.findIndex(({ sources }) => sources.includes(source));
    wantedW[index] = fullW[index];
  }

  const { satisfiedAtC, guards } = estimate.interlock;
  const lowerIsCold = (waterAboveC(context, 0) ?? 0) < (waterAboveC(context, topSource) ?? 0) - AWAITS_HAND_OVER_K;
  const lowerIsBlocked = topSwitch === 0 ? lowerIsCold : estimate.interlock.lowerStarves;
  const awaitsHandOver = hasInterlock(installation) && wantedW[0] > 0 && lowerIsBlocked && satisfiedAtC === null;
  const handsOver =
    awaitsHandOver && Math.abs(timeS - (before.handOverFailed?.atS ?? NEVER_S)) > HAND_OVER_AGAIN_AFTER_S;
  const handOverC = Math.max(demand.capC, limitC - HAND_OVER_UNDER_LIMIT_K);

  const capContext = { installation, seen, health, heatW: estimate.heatW };
  const thermostatGuards = hasInterlock(installation) && guards && before.handOverFailed === null;
  const ceilingContext = { installation, seen, health, thermostatGuards };
  const state: RelayState = {
    caps: ratedW.map((_, source) =>
      followCap(
        before.caps[source] ?? NO_CAP,
        source,
        handsOver && source === topSource ? handOverC : demand.capC,
        capContext,
      ),
    ),
    ceilings: ratedW.map((_, source) => followCeiling(before.ceilings[source] ?? NO_CEILING, source, ceilingContext)),
    switches: [],
    handOverFailed: hasInterlock(installation) && satisfiedAtC === null ? before.handOverFailed : null,
    proving,
    unprovenSinceS,
  };
  const hasSettled = timeS - health.ranAtS[topSource] > 3 * SHORTEST_SPELL_S;
  if (handsOver && state.caps[topSource].capped && hasSettled) {
    state.handOverFailed = { sinceS: before.handOverFailed?.sinceS ?? timeS, atS: timeS };
  }

  const holds = switches.map((_, index) => holdOf(state, context, index));
  const isOut = (index: number): boolean =>
    holds[index] !== 'capped' && (holds[index] !== null || health.responses[index].failure !== null);
  const powerW = switches.map(({ sources }, index) => {
    const last = before.switches[index] ?? { closed: false, changedAtS: NEVER_S, standingIn: false };
    const missingShare = Math.max(
      0,
      ...wantedW.map((askedW, other) => (other !== index && isOut(other) ? askedW / fullW[other] : 0)),
    );
    const standInToC = demand.standInToC - (last.standingIn ? 0 : STAND_IN_HYSTERESIS_K);
    const hasRoom = (waterAboveC(context, sources[0]) ?? 0) < standInToC;
    const standingIn = missingShare > 0 && hasRoom && holds[index] === null;
    const share = handsOver && index === topSwitch ? 1 : standingIn ? missingShare : 0;
    let askedW = Math.max(wantedW[index], share * fullW[index]);
    const closed = seen.commandedW[index] > 0;
    const changedAtS = closed === last.closed ? last.changedAtS : timeS - seen.stepS;
    const isTooSoon = !modulating && timeS >= changedAtS && timeS - changedAtS < SHORTEST_SPELL_S;
    if (isTooSoon && (demand.active || !closed)) askedW = seen.commandedW[index];
    state.switches.push({ closed, changedAtS, standingIn });
    return holds[index] === null ? askedW : 0;
  });
  return { state, powerW, holds };
}
