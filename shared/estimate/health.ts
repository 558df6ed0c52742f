import { geometryOf, type Installation, tankJPerK } from '../tank/installation.ts';
import { HOUR_S, MINUTE_S } from '../time.ts';
import { isFlowing, isPowered, NEVER_S, type Observation, switchHeatW } from './observation.ts';
import { INVERSION_K, judgeProbes, NO_CASE, type ProbeCase } from './probe-faults.ts';
import { followProbe, NO_SIGNS, type ProbeSigns } from './probe-signs.ts';
import { followResponse, NO_RESPONSE, type SwitchResponse } from './switch-response.ts';

/** The one judgement of whether a probe tells the truth, a switch gives heat, and a tap is open. Plain JSON. */
export interface Health {
  /** For each probe. */
  signs: ProbeSigns[];
  cases: ProbeCase[];
  /** For each switch. */
  responses: SwitchResponse[];
  /** For each source: when it may last have run. */
  ranAtS: number[];
  roomC: number;
  /** No probe in the room's air reads this much. */
  warmC: number;
  /** Water is being drawn, as far as a meter or the probes can tell. */
  drawing: boolean;
}

const WARM_OVER_ROOM_K = 6;
/** An unmeasured room may be a cupboard in summer. */
const WARM_IN_ANY_ROOM_C = 33;
/** How long a source's heat may go on lifting a probe, and how long a probe that sat in its plume falls afterwards. */
const HEAT_LINGERS_S = 10 * MINUTE_S;
const PLUME_FADES_S = 25 * MINUTE_S;
/** Of the rate at which the power would warm the whole tank. */
const LEAST_RISE_SHARE = 0.3;
const ROOM_DRIFT_K_PER_S = 1 / HOUR_S;
/** A probe this far over its coldest stands in water that a draw would replace with colder. */
const WARMED_K = 2;
const STILL_FALLING_S = 2 * MINUTE_S;
/** Cooling alone takes hours to do this; a tap does it in minutes. */
const DRAW_FALL_K = { bottom: 0.7, higher: 2.2 };

export function initialHealth({ model, switches, roomC }: Installation): Health {
  return {
    signs: model.probes.map(() => NO_SIGNS),
    cases: model.probes.map(() => NO_CASE),
    responses: switches.map(() => NO_RESPONSE),
    ranAtS: model.sources.map(() => NEVER_S),
    roomC,
    warmC: WARM_IN_ANY_ROOM_C,
    drawing: false,
  };
}

/** A probe's signs, or null where it is silent or at fault. */
export const workingSigns = ({ signs, cases }: Pick<Health, 'signs' | 'cases'>, probe: number): ProbeSigns | null =>
  signs[probe].readingC === null || cases[probe].fault ? null : signs[probe];

/** After a clock was set, the times in a judgement mean nothing. Its verdicts on the probes stand. */
export function healthAfterGap(installation: Installation, { cases }: Health): Health {
  const kept = cases.map(({ fault }) => ({ ...NO_CASE, fault: fault && { ...fault, sinceS: NEVER_S } }));
  return { ...initialHealth(installation), cases: kept };
}

/** `inService`: the household draws as it pleases. Otherwise the taps should be closed, as in a guided test. */
export function judgeHealth(installation: Installation, before: Health, seen: Observation, inService: boolean): Health {
  const { model, switches, ratedW } = installation;
  const { timeS, stepS } = seen;
  const geometry = geometryOf(installation);
  const capacityJPerK = tankJPerK(installation);
  const roomC = seen.roomC ?? installation.roomC;
  const warmC = Math.max(roomC + WARM_OVER_ROOM_K, seen.roomC === null ? WARM_IN_ANY_ROOM_C : 0);
  const ranAtS = [...before.ranAtS];
  let totalW = 0;
  let trickling = false;
  for (let index = 0; index < switches.length; index++) {
    const heatW = switchHeatW(seen, index);
    if (heatW === 0) continue;
    totalW += heatW;
    trickling ||= heatW < ratedW[switches[index].sources[0]] / 2;
    for (const source of switches[index].sources) {
      if (isPowered(seen.sourceMeterW[source] ?? heatW, heatW)) ranAtS[source] = timeS;
    }
  }
  const ranWithin = (withinS: number, from: number, to: number): boolean =>
    geometry.some(({ height }, source) => from <= height && height < to && timeS - ranAtS[source] < withinS);
  const heated = model.probes.map(({ heightFraction }) => ranWithin(HEAT_LINGERS_S, 0, heightFraction));
  const leastRiseKPerS = Math.max(ROOM_DRIFT_K_PER_S, (LEAST_RISE_SHARE * totalW) / capacityJPerK);
  // Any source counts here, so that probes in the wrong order still answer the heat.
  const around = { timeS, stepS, roomC, warmC, leastRiseKPerS, heated: ranWithin(HEAT_LINGERS_S, 0, 1) };
  const signs = before.signs.map((each, probe) => followProbe(each, seen.probesC[probe], around));
  const cases = judgeProbes(before.cases, signs, {
    timeS,
    stepS,
    roomC,
    warmC,
    heated,
    trickling,
    tapsClosed: !inService,
    coolingPerS: model.UA / capacityJPerK,
    unheatedAbove: model.probes.map(({ heightFraction }) => !ranWithin(HEAT_LINGERS_S, heightFraction, 1)),
  });
  const working = signs.map((_, probe) => workingSigns({ signs, cases }, probe));
  const context = { installation, seen, signs: working, inService };
  const responses = switches.map((_, index) => followResponse(before.responses, index, context));
  const drawing = isFlowing(seen) || showsDraw(working, timeS, ranWithin(PLUME_FADES_S, 0, 1), model.probes, geometry);
  return { signs, cases, responses, ranAtS, roomC, warmC, drawing };
}

/** A draw cools from the bottom up. A fall above water that is as warm, or warmed and unmoved, is the probe's own. */
function showsDraw(
  working: (ProbeSigns | null)[],
  timeS: number,
  afterHeat: boolean,
  probes: Installation['model']['probes'],
  [lowest]: { height: number }[],
): boolean {
  let below: ProbeSigns | null = null;
  for (const [probe, signs] of working.entries()) {
    if (!signs) continue;
    const readingC = signs.readingC ?? signs.highC;
    const isBottom = probes[probe].heightFraction < lowest.height;
    const fell = timeS - signs.fellAtS < STILL_FALLING_S && signs.fallK >= DRAW_FALL_K[isBottom ? 'bottom' : 'higher'];
    // Just after the heat, only a bottom probe that it left cold has no other cause to fall.
    const isTelling = !afterHeat || (isBottom && readingC + signs.fallK - signs.coldestC < WARMED_K);
    const cameFromBelow =
      !below ||
      timeS - below.fellAtS < HEAT_LINGERS_S ||
      (below.trendC - below.coldestC < WARMED_K && below.trendC < readingC + INVERSION_K);
    if (fell && isTelling && cameFromBelow) return true;
    below = signs;
  }
  return false;
}
