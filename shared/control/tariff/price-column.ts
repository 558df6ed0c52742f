import { UserError } from '../../errors.ts';
import type { ValueColumn } from '../../log/import/column.ts';
import { wordsOf } from '../../log/import/names.ts';
import { listed, quoted } from '../../log/import/notes.ts';
import type { ScheduleTable } from '../schedule-table.ts';
import { type PriceOptions, PriceQuestion } from './price-options.ts';
import { type Quotation, quotationIn } from './price-unit.ts';

const PRICE = /price|preis|pris|prijs|prix|precio|prezzo|preco|hinta|\bcena\b|\brates?\b|tarie?f|per area|\bspot\b/;
const PER_ENERGY = /(\/|\bper\b|\b(c|ct|p|cents?|pence|[öøo]re|eur|gbp|usd|sek|nok|dkk)) ?[km]wh/i;
const AMOUNT = /\b(total|value|wert)\b/;
const COST = /cost|kosten|kostnad|cout/;
const USE = /consum|usage|verbrauch|verbruik|forbru|volume|quantity|^(energy |import )?[km]wh$/;
const OTHER =
  /standing|export|feed.?in|einspeis|\bsell|intraday|exchange|\b(min|max|duration|rank|level)\b|^(vat|tax)\b/;
const UNIT_WORDS = /\b(per|[km] ?wh|ct|cents?|p|pence|ore)\b/g;
const WITH_TAX = /\b(incl?|including|inkl|with|gross|brutto|ttc|total|retail|all in)\b|^price$/;

/** Sellers whose columns name no unit, known by a heading beside the price's own. */
const HOUSE_STYLES: { price: RegExp; beside: RegExp; quotation: Quotation; timeZone?: string }[] = [
  {
    price: /^value (inc|exc) vat$/,
    beside: /^valid from$/,
    quotation: { unit: 'cents', currency: 'GBP' },
    timeZone: 'Europe/London',
  },
  { price: /^value inc vat$/, beside: /^start$/, quotation: { currency: 'GBP' } },
  {
    price: /^(day ahead|spot) price (eur|dkk)$/,
    beside: /^(time|hour) (utc|dk)$/,
    quotation: { unit: 'MWh' },
    timeZone: 'Europe/Copenhagen',
  },
  {
    price: /^entry per area |price (eur|dkk|nok|sek|pln)$/,
    beside: /^delivery start/,
    quotation: { unit: 'MWh' },
    timeZone: 'Europe/Oslo',
  },
];

export const labelOf = ({ heading }: ValueColumn): string => `${heading.name} ${heading.unitText ?? ''}`.trim();
const nameOf = ({ heading }: ValueColumn): string => heading.name;

export function houseStyleOf(price: ValueColumn, { table }: ScheduleTable): (typeof HOUSE_STYLES)[number] | undefined {
  const names = table.columns.map(({ heading }) => wordsOf(heading.name));
  return HOUSE_STYLES.find(
    (style) => style.price.test(wordsOf(nameOf(price))) && names.some((name) => style.beside.test(name)),
  );
}

/** How surely a heading names a price per unit of energy; 0 where it does not. */
function scoreOf(column: ValueColumn, hasUse: boolean): number {
  const label = labelOf(column);
  const words = wordsOf(label).replace(/\b([km]) wh\b/, '$1wh');
  const isRate = PRICE.test(words) || PER_ENERGY.test(label.replaceAll('_', ' '));
  if (OTHER.test(words) || (USE.test(words) && !isRate)) return 0;
  // Beside a consumption, a cost or a total is that of the interval.
  const isAmount = !hasUse && (AMOUNT.test(words) || COST.test(words) || quotationIn(label).currency !== undefined);
  const score = isRate ? 4 : isAmount ? 2 : 0;
  return score && score + Number(WITH_TAX.test(words));
}

export const namesArea = (text: string, area: string): boolean =>
  ` ${wordsOf(text)} `.includes(` ${wordsOf(area)} `) && wordsOf(area) !== '';

function namedColumn(given: string, numbers: ValueColumn[], { table, notes }: ScheduleTable): ValueColumn {
  const column =
    numbers.find((each) => nameOf(each).toLowerCase() === given.trim().toLowerCase()) ??
    numbers.find((each) => each === table.columns[Number(given) - 1]);
  if (column) return column;
  throw new PriceQuestion(
    'column',
    `${notes.at()}: no column of numbers is named ${quoted(given)}.`,
    numbers.map(nameOf),
  );
}

/** Among the columns of numbers that hold no time. Any after the first give the same price in another currency or unit. */
export function choosePriceColumns(
  numbers: ValueColumn[],
  schedule: ScheduleTable,
  options: PriceOptions,
): ValueColumn[] {
  const { table, notes } = schedule;
  if (numbers.length === 0) {
    const remedy = 'Head the columns time,price and, if you wish, duration.';
    throw new UserError('input', `${notes.at()}: there is no column of prices. ${remedy}`);
  }
  if (options.column) return [namedColumn(options.column, numbers, schedule)];
  if (!table.hasHeader && numbers.length <= 2) return [numbers[0]];
  const { area, currency } = options;
  const hasUse = numbers.some(
    (column) => USE.test(wordsOf(labelOf(column)).replace(/\b([km]) wh\b/, '$1wh')) && scoreOf(column, true) === 0,
  );
  const narrowed = (columns: ValueColumn[], test: (column: ValueColumn) => boolean): ValueColumn[] =>
    columns.some(test) ? columns.filter(test) : columns;
  const ofArea = narrowed(numbers, (column) => area !== undefined && namesArea(nameOf(column), area));
  const top = Math.max(...ofArea.map((column) => scoreOf(column, hasUse)));
  if (area !== undefined && ofArea === numbers && numbers.some((column) => /^entryPerArea/.test(nameOf(column))))
    throw new PriceQuestion('column', `${notes.at()}: no column is of the area ${quoted(area)}.`, numbers.map(nameOf));
  if (top === 0 && ofArea.length === 1 && ofArea !== numbers) return ofArea;
  if (top === 0) {
    const doubt = `${notes.at()}: there is no column of prices that its heading shows to be one.`;
    throw new PriceQuestion('column', doubt, numbers.map(nameOf));
  }
  const currencyOf = (column: ValueColumn): string | undefined => quotationIn(labelOf(column)).currency;
  const likely = narrowed(
    ofArea.filter((column) => scoreOf(column, hasUse) === top),
    (column) => currency !== undefined && currencyOf(column) === (quotationIn(currency).currency ?? currency),
  );
  if (likely.length === 1) return likely;
  // One price may come in several currencies or units.
  const stemOf = (column: ValueColumn): string =>
    wordsOf(nameOf(column))
      .replace(currencyOf(column)?.toLowerCase() ?? '', '')
      .replace(UNIT_WORDS, '')
      .replaceAll(' ', '');
  const quotations = new Set(likely.map((column) => JSON.stringify(quotationIn(labelOf(column)))));
  if (new Set(likely.map(stemOf)).size > 1 || quotations.size < likely.length)
    throw new PriceQuestion('column', `${notes.at()}: more than one column may hold the price.`, likely.map(nameOf));
  const text = `the prices come in several currencies or units (${listed(likely.map(nameOf))}), and the first is read.`;
  notes.add('info', 'price-currency', text, 'For another, choose its column (--price-column).');
  return likely;
}
