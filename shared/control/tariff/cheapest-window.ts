import { sum } from '../../numerics/basics.ts';
import { QUARTER_HOUR_S } from '../../time.ts';
import { stepPrices } from './prices.ts';
import type { Tariff } from './tariff.ts';

export interface WindowSearch {
  /** The window starts on a quarter hour between these. */
  earliestS: number;
  latestS: number;
  lengthS: number;
  /** Which of equally cheap windows to take. */
  prefer: 'first' | 'last';
}

const SAME_PRICE = 1e-9;

/** When the cheapest window starts. */
export function cheapestStartS(tariff: Tariff, zone: string, search: WindowSearch): number {
  const { earliestS, latestS, lengthS, prefer } = search;
  const firstS = earliestS - (earliestS % QUARTER_HOUR_S);
  const starts = Math.max(1, Math.floor((latestS - firstS) / QUARTER_HOUR_S) + 1);
  const length = Math.ceil(lengthS / QUARTER_HOUR_S);
  const prices = stepPrices(tariff, zone, firstS, QUARTER_HOUR_S, starts + length);
  const costs = Array.from({ length: starts }, (_, start) => sum(prices.slice(start, start + length)));
  const least = Math.min(...costs);
  const isLeast = (cost: number): boolean => cost <= least + SAME_PRICE;
  return firstS + QUARTER_HOUR_S * (prefer === 'first' ? costs.findIndex(isLeast) : costs.findLastIndex(isLeast));
}
