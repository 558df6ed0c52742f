import { DAY_S } from '../../time.ts';
import { slotEndS } from './prices.ts';
import { MOST_PRICE_SLOTS, type PriceSlot, type Tariff } from './tariff.ts';

/** Enough for the last day to repeat from through any outage, and small enough to save daily. */
const KEPT_PAST_S = 8 * DAY_S;

/** Both in time order. Where they overlap, `fresh` counts. */
export function mergeSlots(held: PriceSlot[], fresh: PriceSlot[]): PriceSlot[] {
  let next = 0;
  const kept = held.filter((slot) => {
    while (next < fresh.length && slotEndS(fresh[next]) <= slot.startS) next++;
    return next === fresh.length || fresh[next].startS >= slotEndS(slot);
  });
  return [...kept, ...fresh].sort((first, second) => first.startS - second.startS).slice(-MOST_PRICE_SLOTS);
}

export const recentSlots = (slots: PriceSlot[], nowS: number): PriceSlot[] =>
  slots.filter((slot) => slotEndS(slot) > nowS - KEPT_PAST_S);

/** Until when a series has prices from `nowS` on without a gap; `nowS` where it has none. */
export function pricedUntilS(tariff: Tariff | null, nowS: number): number {
  let untilS = nowS;
  for (const slot of tariff?.kind === 'series' ? tariff.slots : []) {
    if (slot.startS > untilS) break;
    untilS = Math.max(untilS, slotEndS(slot));
  }
  return untilS;
}
