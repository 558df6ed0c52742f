import * as z from 'zod';
import { fingerprint } from '../../fingerprint.ts';
import { roundToDecimals } from '../../numerics/basics.ts';
import { HOUR_S } from '../../time.ts';
import { type Habits, habitsSchema } from '../draws/habits.ts';
import { CostToGo } from './cost-to-go.ts';
import { PLAN_STEP_S } from './heat-store.ts';
import { forecastHeating, heatingForecastSchema } from './heating-forecast.ts';
import { chargeOf, type Water } from './planned-tank.ts';
import { type PlannerSetup, problemOf } from './problem.ts';

/** What a solution was worked out from, beside the setup. */
const basisSchema = z.object({ startS: z.number(), setupKey: z.string(), inletC: z.number(), habits: habitsSchema });
type Basis = z.output<typeof basisSchema>;

export const plannerStateSchema = z.object({
  basis: basisSchema,
  decidedS: z.number(),
  /** For each source, until the next decision. */
  powerW: z.array(z.number()),
  running: z.int(),
  forecast: heatingForecastSchema,
});
export type PlannerState = z.output<typeof plannerStateSchema>;

/** A solution holds for every charge, so only new habits and the end of its horizon age it. */
const SOLVE_EVERY_S = 6 * HOUR_S;
const DECIDE_EVERY_S = 60;

/** A solution is too large for the state, and follows from its basis, so a restored state only solves it again. */
const solutions = new WeakMap<Basis, CostToGo>();

function solutionFor(basis: Basis, setup: PlannerSetup): CostToGo {
  const solution = solutions.get(basis) ?? new CostToGo(problemOf(setup, basis.startS, basis.inletC, basis.habits));
  solutions.set(basis, solution);
  return solution;
}

function keyOf({ tank, tariff, settings, away }: PlannerSetup): string {
  const { timeZone, dailyUseL, reserve } = settings;
  return JSON.stringify([tank, fingerprint(tariff), timeZone, dailyUseL, reserve, away]);
}

const isWithin = (sinceS: number, timeS: number, spanS: number): boolean => timeS >= sinceS && timeS < sinceS + spanS;

/** A decision is due once a minute, and as each step of the plan begins. */
export const decisionHolds = ({ decidedS }: PlannerState, timeS: number): boolean =>
  decidedS >= timeS - (timeS % PLAN_STEP_S) && isWithin(decidedS, timeS, DECIDE_EVERY_S);

/** One decision of the control law for service. */
export function stepPlanner(
  state: PlannerState | null,
  timeS: number,
  water: Water,
  habits: Habits,
  setup: PlannerSetup,
): PlannerState {
  const stepStartS = timeS - (timeS % PLAN_STEP_S);
  const setupKey = keyOf(setup);
  const kept = state?.basis.setupKey === setupKey && isWithin(state.basis.startS, timeS, SOLVE_EVERY_S) ? state : null;
  const basis = kept?.basis ?? { startS: stepStartS, setupKey, inletC: roundToDecimals(water.inletC, 1), habits };
  const solution = solutionFor(basis, setup);
  const step = Math.round((stepStartS - basis.startS) / PLAN_STEP_S);
  const charge = chargeOf(setup.tank, { ...water, inletC: basis.inletC });
  const choice = solution.best(step, charge, state?.running ?? 0, water.capped);
  const outletC = water.layersC[water.layersC.length - 1];
  const forecast =
    kept?.forecast.startS === stepStartS && kept.running === choice.running
      ? kept.forecast
      : forecastHeating(solution, { step, startS: stepStartS, charge, choice, outletC }, setup.tank, basis.inletC);
  return { basis, decidedS: timeS, powerW: choice.powerW, running: choice.running, forecast };
}
