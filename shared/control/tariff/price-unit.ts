import type { Notes } from '../../log/import/notes.ts';
import { quantile, roundToDigits } from '../../numerics/basics.ts';
import { PRICE_UNITS, PriceQuestion, type PriceUnit } from './price-options.ts';

/** What a heading, a title or a cell says about the prices. */
export interface Quotation {
  unit?: PriceUnit;
  currency?: string;
}

export const PER_KWH: Record<PriceUnit, number> = { kWh: 1, cents: 100, MWh: 1000 };

/** Roughly what a euro buys. It only tells a plausible level from one that is 100 or 1000 times off. */
const CURRENCY_SCALES: Record<string, number> = {
  ...{ EUR: 1, GBP: 1, USD: 1, CHF: 1, $: 1.5, CAD: 1.5, AUD: 1.5, NZD: 2, BGN: 2, PLN: 4, RON: 5, BRL: 6 },
  ...{ DKK: 7, NOK: 11, SEK: 11, kr: 11, ZAR: 20, CZK: 25, UAH: 45, INR: 90, RSD: 120, ISK: 150, JPY: 160, HUF: 400 },
};
const CURRENCY_CODES = Object.keys(CURRENCY_SCALES).filter((code) => /^[A-Z]{3}$/.test(code));

const word = (pattern: string): RegExp => new RegExp(`(?<!\\p{L})(${pattern})(?!\\p{L})`, 'iu');
const CURRENCY_CODE = word(CURRENCY_CODES.join('|'));
const CURRENCY_SIGNS: [RegExp, string][] = [
  [/€|(?<!\p{L})(euros?|eurocents?|ct|snt)(?!\p{L})/iu, 'EUR'],
  [/£|(?<!\p{L})(pence|p|gbx)(?!\p{L})/iu, 'GBP'],
  [word('öre'), 'SEK'],
  [word('kr|øre|ore'), 'kr'],
  [word('zł'), 'PLN'],
  [word('kč'), 'CZK'],
  [/[$¢]/, '$'],
];
const HUNDREDTHS = /¢|(?<!\p{L})((euro)?cents?|centimes?|ct|c|snt|pence|p|gbx|[öøo]e?re|rp|rappen)(?!\p{L})/iu;

export function quotationIn(written: string): Quotation {
  const text = written
    .replace(/(?<=[a-z]{2})(?=[A-Z])|(?<=EUR)(?=[Mk]W)/g, ' ')
    .replace(/(?<!\p{L})p\. ?(?=[kM]Wh)/giu, '');
  const currency = CURRENCY_CODE.exec(text)?.[1].toUpperCase() ?? CURRENCY_SIGNS.find(([sign]) => sign.test(text))?.[1];
  const unit = /mwh/i.test(text) ? 'MWh' : HUNDREDTHS.test(text) ? 'cents' : /kwh/i.test(text) ? 'kWh' : undefined;
  return { unit, currency };
}

/** Typical prices per kWh, in euros. The dearest months of 2022 stayed under the upper one. */
const PLAUSIBLE = { least: 0.001, most: 1.5 };
/** With no currency named, a level up to this may be in crowns. */
const MOST_IN_UNKNOWN_CURRENCY = 7;

/** Per kWh. The European auction's cap is 4 to 5 euros, and Australia's about 12. */
export const highestBelievablePrice = (currency: string | undefined): number =>
  20 * (CURRENCY_SCALES[currency ?? ''] ?? CURRENCY_SCALES.HUF);

/** Asks where the level says that the unit is another than the file gave, or than per kWh where it gave none. */
export function checkLevel(written: number[], { unit, currency }: Quotation, notes: Notes): void {
  const sizes = written.map((price) => Math.abs(price) / PER_KWH[unit ?? 'kWh']).filter(Boolean);
  if (sizes.length === 0) return;
  const [usual, highest] = [0.5, 1].map((fraction) => quantile(sizes, fraction));
  const scale = currency === undefined ? undefined : CURRENCY_SCALES[currency];
  const level = `${roundToDigits(usual, 3)}${currency ? ` ${currency}` : ''} per kWh`;
  const isHigh = usual > (scale ? PLAUSIBLE.most * scale : MOST_IN_UNKNOWN_CURRENCY);
  if (isHigh || highest < PLAUSIBLE.least) {
    const doubt = `${notes.at()}: the usual price would be ${level}, which is implausibly ${isHigh ? 'high' : 'low'}. Is the unit per kWh, cents per kWh, or per MWh?`;
    throw new PriceQuestion('unit', doubt, PRICE_UNITS);
  }
  if (!scale && usual > PLAUSIBLE.most && unit !== 'cents' && unit !== 'MWh') {
    const nextStep = 'If they are cents, or per MWh, give the unit (--price-unit).';
    notes.add('warn', 'price-level', `no currency is named, and the usual price is read as ${level}.`, nextStep);
  }
}
