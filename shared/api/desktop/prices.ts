import * as z from 'zod';
import { timeZoneSchema } from '../../control/local-time.ts';
import { type PriceQuestion, priceOptionsSchema } from '../../control/tariff/price-options.ts';
import type { PriceReading } from '../../control/tariff/read-tariff.ts';
import { call } from './define.ts';

/** One of the two. */
export interface OpenedPrices {
  reading?: PriceReading;
  question?: Pick<PriceQuestion, 'setting' | 'doubt' | 'choices'>;
}

export const PRICE_CALLS = {
  /**
   * Asks for a file, and gives null where the user cancelled. With `answers`, it reads the last file again.
   * Prices counted from zero start today.
   */
  openTariffFile: call(
    z.object({ timeZone: timeZoneSchema, answers: priceOptionsSchema.optional() }),
  ).returns<OpenedPrices | null>(),
};
