import { converted, type Unit, unitOf } from '../../tank/units.ts';
import { DAY_S, HOUR_S } from '../../time.ts';
import { extentOf, sampleSteps, shareOf, typicalStep, typicalValue } from '../statistics.ts';
import type { DateOrder } from './choices.ts';
import { type Column, StampColumn, ValueColumn } from './column.ts';
import { describeOrder, midnightS, readDates } from './dates.ts';
import { meaningOf } from './names.ts';
import { type Notes, quoted } from './notes.ts';
import type { ImportOptions } from './options.ts';
import { parseOffsetS } from './stamps.ts';
import type { Table } from './table.ts';

/** `utc`: true instants. `local`: dates on a clock of unknown zone. `day`: a time of day alone. */
export type Clock = 'utc' | 'local' | 'day' | 'elapsed';

export interface TimeAxis {
  /** For each row of the table; NaN where it has no time. */
  seconds: Float64Array;
  clock: Clock;
  columns: Column[];
  description: string;
  unit?: Unit;
  /** True where nothing says that the numbers are seconds. */
  isUnitAssumed?: boolean;
  /** True for times such as 12:30, which are read as hours and minutes. */
  mayBeMinutes?: boolean;
  dateOrder?: DateOrder;
  isDayUnsure?: boolean;
}

const SERIAL_OF_1970 = 25_569;
const EPOCH_RANGE_S = [3e8, 4.2e9];

export const isNewestFirst = (times: Float64Array): boolean =>
  shareOf(sampleSteps(times).filter(Boolean), (step) => step < 0) > 0.6;

/** Adds a period each time that a clock without a date comes round. */
function unwrapped(times: Float64Array, periodS: number): Float64Array {
  let previous = Number.NaN;
  let turnsS = 0;
  const direction = isNewestFirst(times) ? -1 : 1;
  return times.map((time) => {
    if (Number.isNaN(time)) return time;
    // A small step the wrong way is a row out of order; a large one is the next turn.
    const stepS = direction * (time - previous);
    if (stepS < -periodS / 8) turnsS += direction * periodS;
    else if (stepS > (periodS * 23) / 24) turnsS -= direction * periodS;
    previous = time;
    return time + turnsS;
  });
}

export function clockAxis(column: StampColumn, unit: Unit | undefined, notes: Notes): TimeAxis {
  const { values, reader, heading } = column;
  const { min, max } = extentOf(values);
  const wraps = isNewestFirst(values) ? values.at(-1) !== min : values.at(-1) !== max;
  const label = `${heading.name} ${heading.unitText}`;
  const looksLikeMinutes =
    reader.hasFractionalMinutes || /(?<!h:)mm:ss/i.test(label) || (max > DAY_S && max < 60 * HOUR_S && wraps);
  const columns = [column];
  if (!reader.hasSeconds && (unit ? unit.symbol === 'min' : looksLikeMinutes)) {
    const seconds = values.map((value) => Math.round(value / 0.06) / 1000);
    const description = 'minutes and seconds';
    return {
      seconds: max < 60 * HOUR_S ? unwrapped(seconds, HOUR_S) : seconds,
      clock: 'elapsed',
      columns,
      description,
      unit: unitOf('min'),
    };
  }
  const hasHalves = reader.contexts.some(({ half }) => half);
  if (!reader.hasSeconds && !unit && !hasHalves && min === 0 && !/hh?:mm/i.test(label)) {
    const nextStep = `If they are minutes and seconds, set the unit (--map "time=${heading.name}:min").`;
    notes.add('info', 'time-unit', `the times in ${quoted(heading.name)} are read as hours and minutes.`, nextStep);
  }
  const inTwoParts = reader.hasSeconds || hasHalves ? {} : { unit: unitOf('h'), mayBeMinutes: !unit };
  if (max > DAY_S) return { seconds: values, clock: 'elapsed', columns, description: 'elapsed time', ...inTwoParts };
  const isTwelveHour =
    !hasHalves && min >= HOUR_S && min < 2 * HOUR_S && max >= 12 * HOUR_S && max < 13 * HOUR_S && wraps;
  return {
    seconds: unwrapped(values, isTwelveHour ? DAY_S / 2 : DAY_S),
    clock: 'day',
    columns,
    description: 'time of day',
    ...inTwoParts,
  };
}

export function datedAxis(
  dates: StampColumn,
  clock: Column | undefined,
  table: Table,
  options: ImportOptions,
  notes: Notes,
): TimeAxis {
  const secondsOfDay = clock instanceof ValueColumn ? numericTimeOfDay(clock) : clock?.values;
  const { wallS, order, isDayUnsure } = readDates(dates, secondsOfDay, options.dateOrder, table.lines, notes);
  const columns = clock ? [dates, clock] : [dates];
  const description = order ? `dates, ${describeOrder(order)}` : 'dates';
  const axis: TimeAxis = { seconds: wallS, clock: 'local', columns, description, dateOrder: order, isDayUnsure };
  const { reader, codes } = clock instanceof StampColumn ? clock : dates;
  const headerOffsetS = parseOffsetS(
    columns.map(({ heading }) => `${heading.name} ${heading.unitText ?? ''}`).join(' '),
  );
  const firstOffsetS = reader.contexts.find(({ offsetS }) => offsetS !== undefined)?.offsetS ?? headerOffsetS;
  if (firstOffsetS === undefined) return axis;
  let offsetS = firstOffsetS;
  for (let row = 0; row < wallS.length; row++) {
    offsetS = (codes[row] ? reader.contexts[codes[row] - 1].offsetS : undefined) ?? offsetS;
    wallS[row] -= offsetS;
  }
  return { ...axis, clock: 'utc', description: `${description}, with their zone` };
}

/** Beside a date, a number is a spreadsheet's fraction of a day, an hour, or digits such as 1430 and 143005. */
function numericTimeOfDay({ values }: ValueColumn): Float64Array {
  const { max } = extentOf(values);
  if (max <= 24) return values.map((value) => Math.round(value * (max <= 1 ? DAY_S : HOUR_S)));
  return values.map((value) => packedClockS(max <= 2400 ? value * 100 : value));
}

const packedClockS = (digits: number): number =>
  Math.floor(digits / 1e4) * HOUR_S + (Math.floor(digits / 100) % 100) * 60 + (digits % 100);

function packedDateS(digits: number): number {
  const date = Math.floor(digits / 1e6);
  return midnightS(Math.floor(date / 1e4), Math.floor(date / 100) % 100, date % 100) + packedClockS(digits % 1e6);
}

export function serialAxis(days: Float64Array, columns: Column[]): TimeAxis {
  // Spreadsheets round serials to a few decimals, which would show as jitter.
  const ticksPerS = typicalStep(days) * DAY_S >= 2 ? 1 : 1000;
  const seconds = days.map((day) => Math.round((day - SERIAL_OF_1970) * DAY_S * ticksPerS) / ticksPerS);
  return { seconds, clock: 'local', columns, description: 'spreadsheet serial dates', unit: unitOf('d') };
}

export const isSerial = (days: number): boolean => days > 30_000 && days < 75_000;

export function numericAxis(column: ValueColumn, given: Unit | undefined): TimeAxis {
  const { values, heading, cellUnits, unitCodes } = column;
  const named = meaningOf(heading.name, heading.unitText).unit;
  const unit = [given, cellUnits[0], named].find((candidate) => candidate?.quantity === 'time');
  const columns = [column];
  const middle = typicalValue(values);
  for (const scale of unit ? [] : [1, 100]) {
    const isPacked = middle * scale > 1.99e13 && middle * scale < 2.1e13;
    if (isPacked)
      return {
        seconds: values.map((value) => packedDateS(value * scale)),
        clock: 'local',
        columns,
        description: 'dates',
      };
  }
  const perSecond = [1, 1e3, 1e6, 1e9].find(
    (ticks) => middle / ticks > EPOCH_RANGE_S[0] && middle / ticks < EPOCH_RANGE_S[1],
  );
  if (perSecond && !(unit?.symbol === 'ms' && perSecond === 1)) {
    const symbol = { 1: 's', 1000: 'ms' }[perSecond];
    const seconds = values.map((value) => value / perSecond);
    return { seconds, clock: 'utc', columns, description: 'epoch time', unit: symbol ? unitOf(symbol) : undefined };
  }
  if (isSerial(middle) && (unit ? unit.symbol === 'd' : typicalStep(values) < 0.09)) return serialAxis(values, columns);
  const inSeconds =
    cellUnits.length > 1
      ? values.map((value, row) => cellUnits[(unitCodes?.[row] ?? 0) - 1]?.convert?.(value) ?? value)
      : converted(values, unit);
  const seconds = unit?.convert ? withoutRounding(inSeconds) : inSeconds;
  return {
    seconds,
    clock: 'elapsed',
    columns,
    description: 'elapsed time',
    unit: unit ?? unitOf('s'),
    isUnitAssumed: !unit,
  };
}

/** Ten seconds written in hours is 0.002778: times within a rounding error of whole seconds are made whole. */
function withoutRounding(seconds: Float64Array): Float64Array {
  const isWhole = typicalStep(seconds) >= 2 && !seconds.some((time) => Math.abs(time - Math.round(time)) > 0.2);
  return isWhole ? seconds.map(Math.round) : seconds;
}

const CALENDAR_PARTS = [
  /^(year|yyyy|yr|jahr|ann[eé]e|jaar|a[nñ]o)$/i,
  /^(month|mo|monat|mois|maand|mes)$/i,
  /^(day|dd|tag|jour|dag|d[ií]a)$/i,
  /^(hour|hh|hr|stunde|heure|uur|hora)$/i,
  /^(minute|min|minuut|minuto)$/i,
  /^(second|sec|ss|sekunde|seconde|segundo)$/i,
];

export function calendarAxis(numbers: ValueColumn[]): TimeAxis | undefined {
  const parts = CALENDAR_PARTS.map((name) => numbers.find(({ heading }) => name.test(heading.name)));
  const [year, month, day, hour, minute, second] = parts.map((part) => part?.values);
  const isDated = year && month && day;
  if (!hour || !(isDated || (minute && extentOf(minute).max < 60))) return undefined;
  const ofDay = hour.map((hours, row) => hours * HOUR_S + (minute?.[row] ?? 0) * 60 + (second?.[row] ?? 0));
  const columns = parts.filter((part) => part !== undefined);
  if (!isDated) return { seconds: unwrapped(ofDay, DAY_S), clock: 'day', columns, description: 'time of day' };
  const seconds = ofDay.map((time, row) => time + midnightS(year[row], month[row], day[row]));
  return { seconds, clock: 'local', columns, description: 'dates in parts' };
}
