import { clamp } from '../../numerics/basics.ts';
import { HOUR_S, QUARTER_HOUR_S } from '../../time.ts';

export const PLAN_STEP_S = QUARTER_HOUR_S;

/** The tank as the planner sees it: the water that its sources can heat, fully charged. */
export interface HeatStore {
  /** The heat above the inlet's temperature. */
  fullKWh: number;
  /** Water is of use from this share of the way from the inlet's temperature to the full one. */
  usableShare: number;
  /** The share of the stored heat that is lost in an hour. */
  lossPerH: number;
}

/**
 * Heat, as shares of a full store. Hot water lies on top and can be drawn. Tepid water lies below it, and is of no
 * use until more heat is added, which is why half a charge from the bottom gives no shower.
 */
export interface Charge {
  hot: number;
  tepid: number;
}

/** One way to run the sources for a step. */
export interface Heating {
  /** The heat that it gives in a step, as shares of a full store: to a top zone, and from the bottom. */
  toTop: number;
  toBottom: number;
  /** That zone's share of the store. */
  topShare: number;
  /** As stock thermostats do, the top zone is served first, with the heat meant for the bottom. */
  topFirst: boolean;
}

/** The boundary between hot and cold water blurs: by this share of each draw, and of a full store each hour. */
const BLURRED_PER_DRAWN = 0.15;
const BLURRED_PER_H = 0.012;
/** A tank this full has its boundary below the lowest source. */
const BLURS_UNDER = 0.9;

const STEP_H = PLAN_STEP_S / HOUR_S;

export function afterHeating(store: HeatStore, charge: Charge, heating: Heating): Charge {
  const { toTop, toBottom, topShare, topFirst } = heating;
  let { hot, tepid } = charge;
  const tepidShare = hot < 1 ? Math.min(store.usableShare, tepid / (1 - hot)) : 0;
  const topHeat = clamp((topShare - hot) * (1 - tepidShare), 0, toTop + (topFirst ? toBottom : 0));
  const madeHot = topHeat / (1 - tepidShare);
  hot += madeHot;
  tepid += topHeat - madeHot + toBottom - (topFirst ? Math.min(topHeat, toBottom) : 0);
  return tepid >= store.usableShare * (1 - hot) ? { hot: Math.min(1, hot + tepid), tepid: 0 } : { hot, tepid };
}

/** A step later, in which `drawn` was asked for. `short` is the part of that which ran cold. */
export function afterDraw(store: HeatStore, { hot, tepid }: Charge, drawn: number): Charge & { short: number } {
  const kept = 1 - store.lossPerH * STEP_H;
  const served = Math.min(drawn, hot / (1 + BLURRED_PER_DRAWN));
  const blurred = Math.min(hot - served, BLURRED_PER_DRAWN * served + (hot < BLURS_UNDER ? BLURRED_PER_H * STEP_H : 0));
  const short = drawn - served;
  const flushed = Math.min(1, short / store.usableShare);
  return { hot: kept * (hot - served - blurred), tepid: kept * (tepid + blurred) * (1 - flushed), short };
}
