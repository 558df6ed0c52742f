import * as z from 'zod';
import { UserError } from '../../errors.ts';
import { DATE_ORDERS, DECIMAL_MARKS } from '../../log/import/choices.ts';

export const PRICE_UNITS = ['kWh', 'cents', 'MWh'] as const;
export type PriceUnit = (typeof PRICE_UNITS)[number];

export const PRICE_UNIT_LABELS: Record<PriceUnit, string> = {
  kWh: 'Per kWh',
  cents: 'Cents, pence or öre per kWh',
  MWh: 'Per MWh',
};

/** What the user has settled about a file of prices. The reader takes the rest from the file, or asks. */
export const priceOptionsSchema = z.strictObject({
  /** Its heading, or its number from 1. */
  column: z.string().min(1).max(200).optional(),
  unit: z.enum(PRICE_UNITS).optional(),
  /** The price area or the home, where the file holds several. */
  area: z.string().min(1).max(200).optional(),
  /** Chooses among columns in several currencies, and names that of a file that names none. Nothing is exchanged. */
  currency: z.string().min(1).max(5).optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  decimalMark: z.enum(DECIMAL_MARKS).optional(),
});
export type PriceOptions = z.output<typeof priceOptionsSchema>;

/** Where a price file's times fall. */
export interface PriceCalendar {
  /** For dates whose zone the file does not name. */
  timeZone: string;
  /** The Unix time that a file counting seconds from zero, or giving times of day alone, starts at. */
  zeroS: number;
}

const FLAGS: Record<keyof PriceOptions, string> = {
  column: '--price-column',
  unit: '--price-unit',
  area: '--price-area',
  currency: '--currency',
  dateOrder: '--date-order',
  decimalMark: '--decimal',
};
const MOST_CHOICES = 60;

/** Prices that can be read in more than one way. One of `choices`, given as the option `setting`, settles it. */
export class PriceQuestion extends UserError {
  readonly choices: string[];

  constructor(
    readonly setting: keyof PriceOptions,
    /** The doubt alone, for a screen that offers the choices itself. */
    readonly doubt: string,
    choices: readonly string[],
  ) {
    const shown = choices.slice(0, MOST_CHOICES).map((choice) => choice.slice(0, 200));
    super('input', `${doubt} Say which with ${FLAGS[setting]}: ${shown.map((choice) => `"${choice}"`).join(', ')}.`);
    this.choices = shown;
  }
}
