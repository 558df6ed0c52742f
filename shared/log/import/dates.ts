import { DAY_S } from '../../time.ts';
import { best, typicalStep } from '../statistics.ts';
import { DATE_ORDERS, type DateOrder } from './choices.ts';
import type { StampColumn } from './column.ts';
import type { Notes } from './notes.ts';
import { ImportQuestion } from './result.ts';
import { fullYear, type WrittenDate } from './stamps.ts';

const ORDER_WORDS: Record<DateOrder, string> = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };
const YEAR_MONTH_DAY_AT: Record<DateOrder, number[]> = { dmy: [2, 1, 0], mdy: [2, 0, 1], ymd: [0, 1, 2] };

/** Midnight of a calendar day as if in UTC; NaN where there is no such day. */
export function midnightS(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(fullYear(year), month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / 1000 : Number.NaN;
}

function dayUnder({ parts, isOrdered }: WrittenDate, order: DateOrder): number {
  const [year, month, day] = YEAR_MONTH_DAY_AT[isOrdered ? 'ymd' : order].map((at) => parts[at]);
  return midnightS(year, month, day);
}

export interface DatedTimes {
  /** The clock's reading, as if in UTC. */
  wallS: Float64Array;
  /** Absent where the dates can be read in one way only. */
  order?: DateOrder;
  /** True where all rows lie on one day, which could be either of two. The steps are right all the same. */
  isDayUnsure: boolean;
}

function timesUnder(order: DateOrder, dates: StampColumn, secondsOfDay: Float64Array | undefined): Float64Array {
  const days = [Number.NaN, ...dates.reader.contexts.map(({ date }) => (date ? dayUnder(date, order) : Number.NaN))];
  const wallS = new Float64Array(dates.codes.length);
  // Spreadsheets write midnight as the date alone.
  for (let row = 0; row < wallS.length; row++) {
    wallS[row] = days[dates.codes[row]] + (secondsOfDay ? secondsOfDay[row] : dates.values[row] || 0);
  }
  return wallS;
}

/** True where the log runs through a midnight into the next day, and never leaps by weeks. */
function runsOn(wallS: Float64Array): boolean {
  let crossesMidnight = false;
  let previous = Number.NaN;
  for (const time of wallS) {
    if (Number.isNaN(time)) continue;
    const days = Math.abs(Math.floor(time / DAY_S) - Math.floor(previous / DAY_S));
    if (days > 20) return false;
    crossesMidnight ||= days === 1;
    previous = time;
  }
  return crossesMidnight && typicalStep(wallS) < DAY_S;
}

/** Puts dates and times together, and decides the order of day and month where the file shows it. */
export function readDates(
  dates: StampColumn,
  secondsOfDay: Float64Array | undefined,
  given: DateOrder | undefined,
  lines: Uint32Array,
  notes: Notes,
): DatedTimes {
  const { contexts } = dates.reader;
  const open = contexts.flatMap(({ date }) => (date && !date.isOrdered ? [date] : []));
  const under = (order: DateOrder): DatedTimes => ({
    wallS: timesUnder(order, dates, secondsOfDay),
    order,
    isDayUnsure: false,
  });
  if (open.length === 0) return { ...under('ymd'), order: undefined };
  const impossible = (order: DateOrder): WrittenDate[] => open.filter((date) => Number.isNaN(dayUnder(date, order)));
  const fewest = Math.min(...DATE_ORDERS.map((order) => impossible(order).length));
  const possible = DATE_ORDERS.filter((order) => impossible(order).length === fewest);
  const ask = (date: WrittenDate, problem: string): ImportQuestion => {
    const line = lines[dates.codes.indexOf(contexts.findIndex((context) => context.date === date) + 1)];
    const flags = possible.map((order) => `--date-order ${order}`).join(' or ');
    return new ImportQuestion(
      'dateOrder',
      `${notes.at(line)}: the date ${date.text} ${problem}. Choose the date order (${flags}).`,
    );
  };
  if (given && !possible.includes(given)) throw ask(impossible(given)[0], `cannot be read ${ORDER_WORDS[given]}`);
  if (given || possible.length === 1) return under(given ?? possible[0]);
  const readings = possible.map(under);
  const running = readings.filter(({ wallS }) => runsOn(wallS));
  const isOneDay = contexts.every(({ date }) => !date || date.parts.join() === open[0].parts.join());
  const usual = open[0].text.includes('/') ? 'mdy' : 'dmy';
  const chosen = isOneDay ? best(readings, ({ order }) => Number(order === usual)) : running.length === 1 && running[0];
  const ways = possible.map((order) => ORDER_WORDS[order]).join(' or ');
  if (!chosen) throw ask(open[0], `can be read ${ways}`);
  const reason = isOneDay
    ? 'All rows lie on that day, so the fit is the same either way'
    : 'Only then does the log run on through midnight';
  const text = `${open[0].text} can be read ${ways}, and is read ${describeOrder(chosen.order)}. ${reason}.`;
  notes.add('info', 'date-order', text, 'If that is wrong, choose the date order (--date-order).');
  return { ...chosen, isDayUnsure: isOneDay };
}

export const describeOrder = (order: DateOrder = 'ymd'): string => ORDER_WORDS[order];
