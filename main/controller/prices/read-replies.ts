import type { PriceCalendar } from '../../../shared/control/tariff/price-options.ts';
import { highestBelievablePrice } from '../../../shared/control/tariff/price-unit.ts';
import { mergeSlots } from '../../../shared/control/tariff/renew-series.ts';
import type { PriceSlot } from '../../../shared/control/tariff/tariff.ts';
import { UserError } from '../../../shared/errors.ts';
import { readPricesAside } from '../../import/read-price-file.ts';
import type { Supply } from './supply.ts';

export interface FreshPrices {
  slots: PriceSlot[];
  /** Absent where the source names none. */
  currency?: string;
}

/** All of them or none: one reply that cannot be believed throws. One that is merely empty adds nothing. */
export async function readReplies(
  texts: string[],
  { name, options }: Supply,
  calendar: PriceCalendar,
): Promise<FreshPrices> {
  const fresh: FreshPrices = { slots: [] };
  for (const text of texts) {
    const reading = text.trim() === '' ? null : await readPricesAside({ text, source: name, calendar, options });
    if (!reading) continue;
    const { tariff, namesCurrency } = reading;
    if (tariff.kind !== 'series')
      throw new UserError('input', `${name} holds a time-of-use tariff, not prices. Send it once instead.`);
    const highest = highestBelievablePrice(namesCurrency ? tariff.currency : undefined);
    const absurd = tariff.slots.find(({ pricePerKWh }) => Math.abs(pricePerKWh) > highest);
    if (absurd)
      throw new UserError('input', `${name} gives a price of ${absurd.pricePerKWh} per kWh, which no market allows.`);
    if (namesCurrency && tariff.currency !== (fresh.currency ?? tariff.currency))
      throw new UserError('input', `${name} gives prices in both ${fresh.currency} and ${tariff.currency}.`);
    fresh.slots = mergeSlots(fresh.slots, tariff.slots);
    if (namesCurrency) fresh.currency = tariff.currency;
  }
  return fresh;
}
