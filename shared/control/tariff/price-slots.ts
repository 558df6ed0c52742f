import { DateTime } from 'luxon';
import type { ValueColumn } from '../../log/import/column.ts';
import { meaningOf } from '../../log/import/names.ts';
import { counted, type Notes, quoted } from '../../log/import/notes.ts';
import { roundToDigits } from '../../numerics/basics.ts';
import { HOUR_S } from '../../time.ts';
import { holdingTimesS, type ScheduleTable } from '../schedule-table.ts';
import { namesArea } from './price-column.ts';
import { type PriceCalendar, PriceQuestion } from './price-options.ts';
import { type PriceTimes, startsOf } from './price-times.ts';
import { slotEndS } from './prices.ts';
import { HIGHEST_PRICE, MOST_PRICE_SLOTS, type PriceSlot } from './tariff.ts';

const LAST_UNIX_S = 1e10;
const MOST_GAPS_NAMED = 5;

export interface PriceColumns {
  times: PriceTimes;
  price: ValueColumn;
  duration?: ValueColumn;
}

/** Where the file lists several areas or homes row by row, the rows of one. */
export function rowsOfOneArea(
  rows: number[],
  { times, price }: PriceColumns,
  schedule: ScheduleTable,
  area: string | undefined,
): number[] {
  const { seconds } = times.start;
  const countOf = (keyOf: (row: number) => string): number => new Set(rows.map(keyOf)).size;
  const instants = countOf((row) => `${seconds[row]}`);
  const labels = schedule.valueColumns.filter((column) => column !== price && column.words.length > 0);
  const wordsOf = (column: ValueColumn): string[] => [...new Set(rows.flatMap((row) => column.wordAt(row) ?? []))];
  const isGiven = (word: string): boolean => area !== undefined && (word === area || namesArea(word, area));
  // The hour that comes twice repeats a few times; areas repeat all of them.
  const hasSeveral = countOf((row) => `${seconds[row]} ${price.values[row]}`) > 1.5 * instants;
  const label = hasSeveral
    ? labels.find((column) => countOf((row) => `${seconds[row]} ${column.wordAt(row)}`) > 1.5 * instants)
    : labels.find(({ heading }) => /area|zone|region/i.test(heading.name) && !/time/i.test(heading.name));
  if (!label) return rows;
  const words = wordsOf(label);
  // Of ENTSO-E's two German and Austrian auctions, retail prices follow the first.
  const given = words.filter(
    /^sequence$/i.test(label.heading.name) && !words.some(isGiven) ? (word) => word.endsWith(' 1') : isGiven,
  );
  if (given.length === 1) return rows.filter((row) => label.wordAt(row) === given[0]);
  if (words.length <= 1 && area === undefined) return rows;
  const doubt =
    area === undefined
      ? 'it holds the prices of more than one area or home'
      : `${quoted(area)} does not name one of its areas`;
  throw new PriceQuestion('area', `${schedule.notes.at()}: ${doubt}.`, words);
}

/** NaN where the file does not say. */
function statedDurationS({ times, duration }: PriceColumns, row: number): number {
  if (!duration) return times.end ? times.end.seconds[row] - times.start.seconds[row] : Number.NaN;
  const { name, unitText } = duration.heading;
  const { unit } = meaningOf(name, unitText);
  return (unit?.quantity === 'time' ? unit.convert?.(duration.values[row]) : undefined) ?? duration.values[row];
}

export function slotsOf(
  written: number[],
  columns: PriceColumns,
  divisor: number,
  schedule: ScheduleTable,
  calendar: PriceCalendar,
): PriceSlot[] {
  const { rows, startsS } = startsOf(columns.times, written, calendar);
  const sorted = rows
    .map((row, index) => ({ row, startS: startsS[index], price: columns.price.values[row] }))
    .sort((first, second) => first.startS - second.startS);
  const entries = sorted.filter(({ row, startS, price }, index) => {
    if (startS < 0 || startS > LAST_UNIX_S) throw schedule.fault(row, 'the time is out of range', 'Give it in seconds');
    const before = sorted[index - 1];
    if (before?.startS !== startS) return true;
    if (before.price === price) return false;
    throw schedule.fault(row, 'this time comes twice, with different prices', 'Remove one, or check the time zone');
  });
  if (entries.length > MOST_PRICE_SLOTS)
    throw schedule.fault(
      entries[MOST_PRICE_SLOTS].row,
      `a series holds at most ${MOST_PRICE_SLOTS} prices`,
      'Cut it to a year',
    );
  const holdsS = holdingTimesS(entries.map(({ startS }) => startS));
  return entries.map(({ row, startS, price }, index) => {
    const roomS = (entries[index + 1]?.startS ?? Number.POSITIVE_INFINITY) - startS;
    const statedS = statedDurationS(columns, row);
    const fits = statedS >= 1 && statedS <= roomS;
    // Ends on a wall clock are an hour off when it changes, so only a duration or a true instant can be wrong.
    if (!fits && !Number.isNaN(statedS) && (columns.duration || columns.times.start.clock === 'utc'))
      throw schedule.fault(row, `a duration of ${statedS} s is empty or overlaps the next price`, 'Correct it');
    const pricePerKWh = roundToDigits(price / divisor, 12);
    if (Math.abs(pricePerKWh) > HIGHEST_PRICE)
      throw schedule.fault(row, 'the price is out of range', 'Give it per kWh');
    // An end such as 00:59:59 counts its last second.
    const durationS = fits
      ? statedS % 60 >= 59
        ? Math.min(roomS, 60 * Math.ceil(statedS / 60))
        : statedS
      : (holdsS[index] ?? holdsS.at(-1) ?? HOUR_S);
    return { startS, durationS, pricePerKWh };
  });
}

export function noteGaps(slots: PriceSlot[], timeZone: string, notes: Notes): void {
  const when = (timeS: number): string => DateTime.fromSeconds(timeS, { zone: timeZone }).toFormat('yyyy-MM-dd HH:mm');
  const gaps = slots
    .slice(1)
    .flatMap(({ startS }, index) => (startS > slotEndS(slots[index]) ? [[slotEndS(slots[index]), startS]] : []));
  if (gaps.length === 0) return;
  const named = gaps.slice(0, MOST_GAPS_NAMED).map(([fromS, toS]) => `from ${when(fromS)} to ${when(toS)}`);
  const more = gaps.length > named.length ? `, and in ${counted(gaps.length - named.length, 'more gap')}` : '';
  const text = `prices are missing ${named.join(', ')}${more} (${timeZone}). Over a short gap the last price holds, and over a long one the day before repeats.`;
  notes.add('warn', 'price-gap', text, 'Add the missing prices if you have them.');
}

/** Blanks among the prices show as gaps. Those before the first and after the last would show as nothing. */
export function noteBlankEnds(rows: number[], { values }: ValueColumn, notes: Notes): void {
  const hasPrice = (row: number): boolean => !Number.isNaN(values[row]);
  const blanks = rows.findIndex(hasPrice) + rows.length - 1 - rows.findLastIndex(hasPrice);
  if (blanks === 0) return;
  const text = `the price is blank in ${counted(blanks, 'row')} at the start or the end, where the nearest day repeats.`;
  notes.add('info', 'price-gap', text, 'Add the missing prices if you have them.');
}
