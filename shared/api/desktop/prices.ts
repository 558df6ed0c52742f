import * as z from 'zod';
import { timeZoneSchema } from '../../control/local-time.ts';
import { type PriceQuestion, priceOptionsSchema } from '../../control/tariff/price-options.ts';
import type { PriceReading } from '../../control/tariff/read-tariff.ts';
import { type PriceFeedView, priceFeedChangeSchema } from '../price-feed.ts';
import { call, inJob } from './define.ts';

/** One of the two. */
export interface OpenedPrices {
  reading?: PriceReading;
  question?: Pick<PriceQuestion, 'setting' | 'doubt' | 'choices'>;
}

export const PRICE_CALLS = {
  /** These three are of the job's controller. */
  priceFeed: call(inJob).returns<PriceFeedView>(),
  changePriceFeed: call(inJob.extend({ change: priceFeedChangeSchema })).returns<PriceFeedView>(),
  fetchPrices: call(inJob).returns<PriceFeedView>(),
  /**
   * Asks for a file, and gives null where the user cancelled. With `answers`, it reads the last file again.
   * Prices counted from zero start today.
   */
  openTariffFile: call(
    z.object({ timeZone: timeZoneSchema, answers: priceOptionsSchema.optional() }),
  ).returns<OpenedPrices | null>(),
};
