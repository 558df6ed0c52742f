import * as z from 'zod';
import { roundToDecimals } from '../../numerics/basics.ts';
import { DAY_S, HOUR_S } from '../../time.ts';
import type { Choice, CostToGo } from './cost-to-go.ts';
import { afterDraw, afterHeating, type Charge, type HeatStore, PLAN_STEP_S } from './heat-store.ts';
import { litreShare, type PlannedTank } from './planned-tank.ts';
import { expectedDraw } from './problem.ts';

/** `cheap`: to store heat at a low price. `demand`: a draw is likely before a cheaper time. `return`: Away ends. */
export const nextHeatSchema = z.object({ atS: z.number(), reason: z.enum(['cheap', 'demand', 'return', 'hygiene']) });
export type NextHeat = z.output<typeof nextHeatSchema>;

const numbers = z.array(z.number());

/** The coming day, if each step draws its mean. Litres are counted at 40 °C. */
export const heatingForecastSchema = z.object({
  startS: z.number(),
  /** By step, and then by source. */
  powerW: z.array(numbers),
  /** At the start, and after each step. */
  hotWaterL: numbers,
  outletC: numbers,
  pricePerKWh: numbers,
  drawnL: numbers,
  next: nextHeatSchema.nullable(),
});
export type HeatingForecast = z.output<typeof heatingForecastSchema>;

const STEPS = DAY_S / PLAN_STEP_S;
/** A price is low where it lies in the lowest third of the range of this much time to come. */
const COMPARED_STEPS = (18 * HOUR_S) / PLAN_STEP_S;

function reasonAt({ problem: { pricePerKWh, wanted } }: CostToGo, step: number): NextHeat['reason'] {
  if (wanted && step < wanted.step) return 'return';
  const coming = pricePerKWh.slice(step, step + COMPARED_STEPS);
  const [lowest, highest] = [Math.min(...coming), Math.max(...coming)];
  return pricePerKWh[step] < lowest + (highest - lowest) / 3 ? 'cheap' : 'demand';
}

/** Roughly how far the outlet is from the inlet's temperature to the full one, for display. The plan does not track it. */
function outletShare({ usableShare, lossPerH }: HeatStore, before: number, { hot }: Charge, choice: Choice): number {
  const heatedTo = choice.toTop > 0 ? Math.min(1, hot / choice.topShare) : hot;
  const share = Math.max(before * (1 - (lossPerH * PLAN_STEP_S) / HOUR_S), heatedTo);
  return hot > 0 ? Math.max(share, usableShare) : Math.min(share, usableShare);
}

interface Start {
  step: number;
  startS: number;
  charge: Charge;
  choice: Choice;
  outletC: number;
}

export function forecastHeating(solution: CostToGo, start: Start, tank: PlannedTank, inletC: number): HeatingForecast {
  const perL = litreShare(tank, inletC);
  const liftK = tank.fullC - inletC;
  let outlet = (start.outletC - inletC) / liftK;
  const { store, draws, pricePerKWh } = solution.problem;
  let { charge, choice } = start;
  const forecast: HeatingForecast = {
    startS: start.startS,
    powerW: [],
    hotWaterL: [Math.round(charge.hot / perL)],
    outletC: [roundToDecimals(start.outletC, 1)],
    pricePerKWh: pricePerKWh.slice(start.step, start.step + STEPS),
    drawnL: [],
    next: null,
  };
  for (let ahead = 0; ahead < STEPS; ahead++) {
    const step = start.step + ahead;
    if (ahead > 0) choice = solution.best(step, charge, choice.running);
    const heated = afterHeating(store, charge, choice);
    const duty =
      choice.running && (heated.hot + heated.tepid - charge.hot - charge.tepid) / (choice.toTop + choice.toBottom);
    const drawn = expectedDraw(draws[step]);
    charge = afterDraw(store, heated, drawn);
    outlet = outletShare(store, outlet, charge, choice);
    forecast.outletC.push(roundToDecimals(inletC + outlet * liftK, 1));
    forecast.powerW.push(choice.powerW.map((powerW) => Math.round(duty * powerW)));
    forecast.hotWaterL.push(Math.round(charge.hot / perL));
    forecast.drawnL.push(Math.round((10 * drawn) / perL) / 10);
    if (duty > 0) forecast.next ??= { atS: start.startS + ahead * PLAN_STEP_S, reason: reasonAt(solution, step) };
  }
  return forecast;
}
