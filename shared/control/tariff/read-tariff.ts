import { DateTime } from 'luxon';
import { UserError } from '../../errors.ts';
import { parseJson, parseWith } from '../../parse.ts';
import { HOUR_S } from '../../time.ts';
import { isNumber, type ScheduleRow, ScheduleTable } from '../schedule-table.ts';
import { HIGHEST_PRICE, MOST_PRICE_SLOTS, type PriceSlot, type Tariff, tariffSchema } from './tariff.ts';

/** Where a price file's times fall. */
export interface PriceCalendar {
  /** For dates without an offset. */
  timeZone: string;
  /** The Unix time that a file counting seconds from zero starts at. */
  zeroS: number;
}

/** Times from here on (September 2001) are Unix seconds; smaller ones count from the calendar's zero. */
const FIRST_UNIX_S = 1e9;
const LAST_UNIX_S = 1e10;

function startTimeS(
  table: ScheduleTable,
  row: ScheduleRow,
  column: number,
  calendar: PriceCalendar,
  previousS: number,
): number {
  const cell = row.cells[column] ?? '';
  if (isNumber(cell)) {
    const timeS = table.number(row, column, 'time');
    if (timeS < 0 || timeS > LAST_UNIX_S)
      throw table.fault(row, `the time ${cell} is out of range`, 'Give it in seconds');
    return timeS < FIRST_UNIX_S ? calendar.zeroS + timeS : timeS;
  }
  const date = DateTime.fromISO(cell.replace(' ', 'T'), { zone: calendar.timeZone });
  if (!/^\d{4}-/.test(cell) || !date.isValid) {
    throw table.fault(row, `"${cell.slice(0, 40)}" is not a time`, 'Give seconds, or a date such as 2026-01-05 17:00');
  }
  if (/(z|[+-]\d\d:?\d\d)$/i.test(cell.slice(10))) return date.toSeconds();
  // When the clocks go back an hour comes twice, and the order of the rows says which is meant.
  const candidatesS = date.getPossibleOffsets().map((candidate) => candidate.toSeconds());
  return candidatesS.sort((first, second) => first - second).find((timeS) => timeS > previousS) ?? date.toSeconds();
}

function findColumns({ header, rows, source }: ScheduleTable): Record<'time' | 'price' | 'duration', number> {
  const find = (pattern: RegExp): number => header?.findIndex((name) => pattern.test(name)) ?? -1;
  const columns = header
    ? {
        time: Math.max(0, find(/time|start|date/i)),
        price: find(/price|cost|rate|[km]wh/i),
        duration: find(/duration/i),
      }
    : { time: 0, price: rows[0].cells.length > 1 ? 1 : -1, duration: rows[0].cells.length > 2 ? 2 : -1 };
  if (columns.price >= 0 && columns.price !== columns.time) return columns;
  throw new UserError(
    'input',
    `${source}, line 1: there is no column of prices. Head the columns time,price and, if you wish, duration.`,
  );
}

/** Markets quote per MWh and bills in cents; the heading says so. */
function perKWhFactor(heading: string): number {
  if (/mwh/i.test(heading)) return 1e-3;
  return /cent|pence|¢|(^|[^a-z])(ct|c|p)[/_ ](per[_ ])?kwh/i.test(heading) ? 0.01 : 1;
}

function readSlots(table: ScheduleTable, calendar: PriceCalendar): PriceSlot[] {
  const { rows } = table;
  const columns = findColumns(table);
  if (rows.length > MOST_PRICE_SLOTS) {
    throw table.fault(rows[MOST_PRICE_SLOTS], `a series holds at most ${MOST_PRICE_SLOTS} prices`, 'Cut it to a year');
  }
  const factor = perKWhFactor(table.header?.[columns.price] ?? '');
  const startsS: number[] = [];
  for (const row of rows) startsS.push(startTimeS(table, row, columns.time, calendar, startsS.at(-1) ?? -Infinity));
  table.requireRising(startsS);
  const lastGapS = rows.length > 1 ? startsS[rows.length - 1] - startsS[rows.length - 2] : HOUR_S;
  return rows.map((row, index) => {
    const startS = startsS[index];
    const roomS = (startsS[index + 1] ?? Infinity) - startS;
    const usualS = roomS === Infinity ? lastGapS : roomS;
    const durationS = columns.duration < 0 ? usualS : table.number(row, columns.duration, 'duration');
    if (durationS < 1 || durationS > roomS) {
      throw table.fault(
        row,
        `a duration of ${durationS} s is empty or overlaps the next price`,
        'Correct the duration',
      );
    }
    const pricePerKWh = factor * table.number(row, columns.price, 'price');
    if (Math.abs(pricePerKWh) > HIGHEST_PRICE) throw table.fault(row, 'the price is out of range', 'Give it per kWh');
    return { startS, durationS, pricePerKWh };
  });
}

/** Reads a tariff saved as JSON, or a price series as CSV. */
export function readTariff(text: string, source: string, calendar: PriceCalendar): Tariff {
  if (/^\s*[{[]/.test(text)) return parseWith(tariffSchema, parseJson(text, source), source);
  const slots = readSlots(new ScheduleTable(text, source), calendar);
  return parseWith(tariffSchema, { kind: 'series', name: source.split(/[/\\]/).at(-1)?.slice(0, 200), slots }, source);
}
