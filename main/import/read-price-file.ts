import type { PriceCalendar, PriceOptions } from '../../shared/control/tariff/price-options.ts';
import { NoPricesError } from '../../shared/control/tariff/price-records.ts';
import { type PriceReading, type PriceText, readPricesIfAny } from '../../shared/control/tariff/read-tariff.ts';
import type { Charges } from '../../shared/control/tariff/tariff.ts';
import { UserError } from '../../shared/errors.ts';
import { runTaskInWorker } from '../workers/run-in-worker.ts';
import { readAnyText } from './read-any-text.ts';

/** A few days of prices are read in less time than a worker takes to start. A year would hold a controller up. */
const LONGEST_INLINE_TEXT = 64_000;

/** Null for a text that is sound but holds no prices. */
export async function readPricesAside(given: PriceText): Promise<PriceReading | null> {
  return given.text.length > LONGEST_INLINE_TEXT ? runTaskInWorker('prices', given) : readPricesIfAny(given);
}

/** How a file of prices is to be read, and what is added to them. */
export interface PriceTerms {
  options?: PriceOptions;
  charges?: Charges;
}

export async function readPriceFile(
  path: string,
  calendar: PriceCalendar,
  { options, charges }: PriceTerms,
): Promise<PriceReading> {
  const reading = await readPricesAside({ text: await readAnyText(path), source: path, calendar, options });
  if (!reading) throw new NoPricesError(path);
  if (!charges) return reading;
  if (reading.tariff.kind === 'series') return { ...reading, tariff: { ...reading.tariff, charges } };
  throw new UserError(
    'input',
    `${path} is a time-of-use tariff, whose prices are whole. Leave out --fee, --network-charge and --vat.`,
  );
}
