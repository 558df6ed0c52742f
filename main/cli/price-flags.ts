import { type Command, Option } from 'commander';
import {
  PRICE_UNITS,
  type PriceCalendar,
  type PriceOptions,
  type PriceUnit,
  priceOptionsSchema,
} from '../../shared/control/tariff/price-options.ts';
import type { PriceReading } from '../../shared/control/tariff/read-tariff.ts';
import { type Charges, chargesSchema } from '../../shared/control/tariff/tariff.ts';
import { UserError } from '../../shared/errors.ts';
import type { Finding } from '../../shared/log/finding.ts';
import { parseNumberCell } from '../../shared/log/import/cells.ts';
import { DATE_ORDERS, type DateOrder, DECIMAL_MARKS, type DecimalMark } from '../../shared/log/import/choices.ts';
import { parseWith } from '../../shared/parse.ts';
import { type PriceTerms, readPriceFile } from '../import/read-price-file.ts';
import { printNote } from './output.ts';

export interface PriceFlags {
  priceColumn?: string;
  priceUnit?: PriceUnit;
  priceArea?: string;
  currency?: string;
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
  fee?: string;
  networkCharge?: string[];
  vat?: string;
}

const NETWORK_PERIOD = /^(\d\d:\d\d)-(\d\d:\d\d)(?:,([1-7])-([1-7]))?(?:,(\d\d-\d\d)\.\.(\d\d-\d\d))?=(.+)$/;

export function addPriceFlags(command: Command): Command {
  return command
    .option('--price-column <heading>', 'the column that holds the price, where that is in doubt')
    .addOption(
      new Option('--price-unit <unit>', 'per kWh; cents, pence or öre per kWh; or per MWh').choices(PRICE_UNITS),
    )
    .option('--price-area <area>', 'the price area, such as SE3')
    .option('--currency <code>', 'which of several currencies to read, or that of a file that names none')
    .addOption(
      new Option('--date-order <order>', "how to read the prices' dates, such as 04/08/26").choices(DATE_ORDERS),
    )
    .addOption(new Option('--decimal <mark>', 'the decimal mark of prices such as 4,500').choices(DECIMAL_MARKS))
    .option('--fee <amount>', 'added to each spot price: per kWh, in the main unit, before VAT')
    .option(
      '--network-charge <[HH:MM-HH:MM=]amount>',
      'added likewise, at all times or in a period such as 17:00-21:00,1-5,10-01..03-31=0.12 (repeatable)',
      (value, earlier: string[] = []) => [...earlier, value],
    )
    .option('--vat <percent>', 'charged on the spot price, the fee and the network charge');
}

export function priceOptionsFrom(flags: PriceFlags): PriceOptions {
  const { priceColumn: column, priceUnit: unit, priceArea: area, currency, dateOrder, decimal: decimalMark } = flags;
  return parseWith(priceOptionsSchema, { column, unit, area, currency, dateOrder, decimalMark }, 'The price flags');
}

function amountOf(text: string, flag: string): number {
  const number = parseNumberCell(flag === '--vat' ? text.replace(/ ?%$/, '') : text);
  if (number && !number.unit) return number.value;
  const example = { '--vat': '25', '--network-charge': '0.05, or a period such as 17:00-21:00=0.12' }[flag] ?? '0.02';
  throw new UserError('input', `${flag} "${text}": give a number such as ${example}.`);
}

function periodOf([, start, end, firstDay, lastDay, from, to, amount]: RegExpExecArray): unknown {
  const [first, last] = [Number(firstDay), Number(lastDay)];
  const weekdays = Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, day) => ((first + day - 1) % 7) + 1);
  const pricePerKWh = amountOf(amount, '--network-charge');
  return { pricePerKWh, start, end, weekdays: firstDay && weekdays, season: from && { from, to } };
}

/** Undefined where no flag names one. */
export function chargesFrom({ fee, networkCharge = [], vat }: PriceFlags): Charges | undefined {
  if (fee === undefined && vat === undefined && networkCharge.length === 0) return undefined;
  const [usual = '0', ...surplus] = networkCharge.filter((text) => !NETWORK_PERIOD.test(text));
  const charges = {
    feePerKWh: amountOf(fee ?? '0', '--fee'),
    networkPerKWh: amountOf(usual, '--network-charge'),
    networkPeriods: networkCharge
      .flatMap((text) => [NETWORK_PERIOD.exec(text)].filter((match) => match !== null))
      .map(periodOf),
    vatPercent: amountOf(vat ?? '0', '--vat'),
  };
  if (surplus.length > 0)
    throw new UserError(
      'input',
      `--network-charge "${surplus[0]}": give one amount for all times, and the others with a period, such as 17:00-21:00=0.12.`,
    );
  if (charges.vatPercent > 0 && charges.vatPercent < 1)
    throw new UserError('input', `--vat "${vat}": give it in per cent, such as 25.`);
  return parseWith(chargesSchema, charges, 'The charges');
}

export function printFileNotes(notes: Finding[]): void {
  for (const { message, nextStep } of notes) printNote(`Note: ${message} ${nextStep}`);
}

export const priceTermsFrom = (flags: PriceFlags): PriceTerms => ({
  options: priceOptionsFrom(flags),
  charges: chargesFrom(flags),
});

/** Reads the file as the flags say, and prints what the user should know. */
export async function loadPrices(path: string, flags: PriceFlags, calendar: PriceCalendar): Promise<PriceReading> {
  const reading = await readPriceFile(path, calendar, priceTermsFrom(flags));
  printFileNotes(reading.notes);
  return reading;
}
