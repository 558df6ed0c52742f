import type { Configuration, Day } from '../../shared/api/controller-views.ts';
import type { Plan } from '../../shared/control/laws/state.ts';
import { localMidnightS } from '../../shared/control/local-time.ts';
import { stepPrices } from '../../shared/control/tariff/prices.ts';
import type { ControlLog } from './storage/control-log.ts';

const PRICE_STEP_S = 300;

const timesFrom = (startS: number, stepS: number, count: number): number[] =>
  Array.from({ length: count }, (_, step) => startS + step * stepS);

export function planView(plan: Plan | null, nowS: number): Day['plan'] {
  // A plan from before the clock was set is about another day.
  if (!plan || Math.abs(plan.startS - nowS) > 2 * plan.stepS) return null;
  const { startS, stepS, powerW, outletC } = plan;
  const totalW = powerW.lower.map((lowerW, step) => lowerW + powerW.upper[step]);
  return { timeS: timesFrom(startS, stepS, totalW.length), powerW: totalW, outletC: outletC.slice(0, totalW.length) };
}

/** From the local midnight to the next, or to the plan's end where that is later. */
export async function dayView(
  nowS: number,
  { settings: { timeZone }, tariff }: Configuration,
  plan: Day['plan'],
  log: ControlLog,
): Promise<Day> {
  const startS = localMidnightS(nowS, timeZone);
  const endS = Math.max(localMidnightS(nowS, timeZone, 1), plan?.timeS.at(-1) ?? 0);
  const steps = Math.floor((endS - startS) / PRICE_STEP_S) + 1;
  const pricePerKWh = tariff ? stepPrices(tariff, timeZone, startS, PRICE_STEP_S, steps) : [];
  return {
    startS,
    nowS,
    timeZone,
    currency: tariff?.currency ?? null,
    prices: { timeS: timesFrom(startS, PRICE_STEP_S, pricePerKWh.length), pricePerKWh },
    measured: await log.measuredBetween(startS, nowS),
    plan,
  };
}
