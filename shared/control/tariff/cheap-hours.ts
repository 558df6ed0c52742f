import { DAY_S, HOUR_S, QUARTER_HOUR_S } from '../../time.ts';
import { localTime } from '../local-time.ts';
import { stepPrices } from './prices.ts';
import type { Tariff } from './tariff.ts';

const WANTED_S = 8 * HOUR_S;
/** Less than this may not fill a tank. */
const SHORTEST_S = 3 * HOUR_S;

/** The price at or under which a day's cheap time comes nearest to eight hours. On a flat day, that is all of it. */
function cheapUpTo(prices: number[]): number {
  const rising = prices.toSorted((first, second) => first - second);
  const levels = rising
    .map((price, at) => ({ price, spanS: (at + 1) * QUARTER_HOUR_S }))
    .filter(({ price, spanS }, at) => spanS >= SHORTEST_S && price !== rising[at + 1]);
  const miss = ({ spanS }: { spanS: number }): number => Math.abs(spanS - WANTED_S);
  return levels.reduce((best, level) => (miss(level) < miss(best) ? level : best)).price;
}

/** Whether each of `count` quarter hours from `startS` is among the cheap ones of its own local day. */
export function cheapQuarters(tariff: Tariff, zone: string, startS: number, count: number): boolean[] {
  const limits = new Map<number, number>();
  return stepPrices(tariff, zone, startS, QUARTER_HOUR_S, count).map((price, quarter) => {
    const timeS = startS + quarter * QUARTER_HOUR_S;
    const { day, secondOfDay } = localTime(timeS, zone);
    const limit =
      limits.get(day) ??
      cheapUpTo(stepPrices(tariff, zone, timeS - secondOfDay, QUARTER_HOUR_S, DAY_S / QUARTER_HOUR_S));
    limits.set(day, limit);
    return price <= limit;
  });
}
