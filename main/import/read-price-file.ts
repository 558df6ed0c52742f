import type { PriceCalendar, PriceOptions } from '../../shared/control/tariff/price-options.ts';
import { type PriceReading, readPrices } from '../../shared/control/tariff/read-tariff.ts';
import type { Charges } from '../../shared/control/tariff/tariff.ts';
import { UserError } from '../../shared/errors.ts';
import { readAnyText } from './read-any-text.ts';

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
  const reading = readPrices(await readAnyText(path), path, calendar, options);
  if (!charges) return reading;
  if (reading.tariff.kind === 'series') return { ...reading, tariff: { ...reading.tariff, charges } };
  throw new UserError(
    'input',
    `${path} is a time-of-use tariff, whose prices are whole. Leave out --fee, --network-charge and --vat.`,
  );
}
