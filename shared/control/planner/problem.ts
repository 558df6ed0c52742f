import { clamp, mean, sum } from '../../numerics/basics.ts';
import { DAY_S, HOUR_S } from '../../time.ts';
import { DRAW_SIZES_L, drawChances, type Habits } from '../draws/habits.ts';
import type { ControlSettings, Reserve } from '../settings.ts';
import { stepPrices } from '../tariff/prices.ts';
import type { Tariff } from '../tariff/tariff.ts';
import type { DrawOdds, PlanningProblem } from './cost-to-go.ts';
import { PLAN_STEP_S } from './heat-store.ts';
import { choicesOf, litreShare, type PlannedTank, storeOf } from './planned-tank.ts';

export interface PlannerSetup {
  tank: PlannedTank;
  tariff: Tariff;
  settings: Pick<ControlSettings, 'timeZone' | 'dailyUseL' | 'reserve'>;
  /** Nobody draws before `untilS`, and by then the tank is at `backAtC`. */
  away?: { untilS: number; backAtC: number } | null;
  /** Replaces the learned habits: the litres at 40 °C that will be drawn in the step from a time. */
  foresee?(timeS: number): number;
}

/** Day-ahead prices reach 35 hours at most, and a tank holds heat for no longer. */
const HORIZON_S = 36 * HOUR_S;

/** What a kWh that runs cold counts as, in kWh bought. */
const COLD_WEIGHT_SMALL = 1.6;
const COLD_WEIGHT_USUAL = 2.3;
const COLD_WEIGHT_LARGE = 8;
const COLD_WEIGHTS: Record<Reserve, number> = {
  small: COLD_WEIGHT_SMALL,
  usual: COLD_WEIGHT_USUAL,
  large: COLD_WEIGHT_LARGE,
};
/** One cold shower is a larger part of a small household's water, so under this use it weighs more, up to a limit. */
const USUAL_DAILY_L = 180;
const MOST_WEIGHT_FACTOR = 20;
/** An upper element with its own relay helps out during a draw. Without one, a shortfall is larger than planned. */
const SLOW_TOP_FACTOR = 1.6;
/** A relay lasts about 100,000 closures under load, and a new one, fitted, costs about as much as 2,000 kWh. */
const CLOSURE_KWH = 0.02;

const NO_DRAW: DrawOdds = { sizes: [], chances: [] };

export const expectedDraw = ({ sizes, chances }: DrawOdds): number => sum(sizes.map((size, at) => size * chances[at]));

export function problemOf(setup: PlannerSetup, startS: number, inletC: number, habits: Habits): PlanningProblem {
  const { tank, tariff, settings, away, foresee } = setup;
  const store = storeOf(tank, inletC);
  const perL = litreShare(tank, inletC);
  const pricePerKWh = stepPrices(tariff, settings.timeZone, startS, PLAN_STEP_S, HORIZON_S / PLAN_STEP_S);
  const usualPrice = mean(pricePerKWh.map(Math.abs)) || 1;
  const chancesAt = drawChances(habits, settings.dailyUseL, settings.timeZone);
  const sizes = DRAW_SIZES_L.map((sizeL) => sizeL * perL);
  const atHome = pricePerKWh.map((_, step): DrawOdds => {
    const timeS = startS + step * PLAN_STEP_S;
    // Whole litres, so that draws of one size share their work.
    return foresee ? { sizes: [Math.ceil(foresee(timeS)) * perL], chances: [1] } : { sizes, chances: chancesAt(timeS) };
  });
  const dailyL = (sum(atHome.map(expectedDraw)) / perL) * (DAY_S / HORIZON_S);
  const topAnswers = !tank.topFirst && tank.sources.length > 1;
  const coldWeight =
    COLD_WEIGHTS[settings.reserve] *
    (topAnswers ? 1 : SLOW_TOP_FACTOR) *
    clamp(USUAL_DAILY_L / dailyL, 1, MOST_WEIGHT_FACTOR);
  const backStep = away ? Math.floor((away.untilS - startS) / PLAN_STEP_S) : 0;
  return {
    store,
    choices: choicesOf(tank, store),
    pricePerKWh,
    draws: atHome.map((odds, step) => (step < backStep ? NO_DRAW : odds)),
    // However dear an hour is, going without is never the cheaper way.
    coldCostPerKWh: pricePerKWh.map((price) => coldWeight * Math.max(price, usualPrice)),
    wanted: away ? { step: backStep, hot: Math.min(1, (away.backAtC - inletC) / (tank.fullC - inletC)) } : null,
    closureCost: CLOSURE_KWH * usualPrice,
    leftoverPerKWh: backStep > pricePerKWh.length ? 0 : Math.min(...pricePerKWh.slice(-DAY_S / PLAN_STEP_S)),
  };
}
