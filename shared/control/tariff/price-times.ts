import { UserError } from '../../errors.ts';
import { type Column, StampColumn, ValueColumn } from '../../log/import/column.ts';
import { findTimeAxis } from '../../log/import/find-time.ts';
import { wordsOf } from '../../log/import/names.ts';
import { Notes, quoted } from '../../log/import/notes.ts';
import { ImportQuestion } from '../../log/import/result.ts';
import { isNewestFirst, isSerial, numericAxis, serialAxis, type TimeAxis } from '../../log/import/time-axis.ts';
import { applyZone, zoneNamed } from '../../log/import/zones.ts';
import { extentOf, pick, typicalStep, typicalValue } from '../../log/statistics.ts';
import { HOUR_S } from '../../time.ts';
import type { ScheduleTable } from '../schedule-table.ts';
import { type PriceCalendar, type PriceOptions, PriceQuestion } from './price-options.ts';

const END = /\b(end|ends|to|till?|until|stop|bis|ende|slut|slutt|tot|fin)\b/;
const START = /\b(start|starts|from|begin|von|fra|fran|van|mtu|debut)\b/;
const BOOKKEEPING = /\b(updated|created|changed|published|intraday)\b/;

/** A market that heads its times "CET" means the wall clock, summer time included. */
const HEADING_ZONES: [RegExp, string][] = [
  [/\b(utc|zulu)\b(?! \d)/, 'UTC'],
  [/\b(ces?t|mes?z)\b/, 'Europe/Berlin'],
  [/\b(time|hour) dk\b/, 'Europe/Copenhagen'],
  [/\bees?t\b/, 'Europe/Helsinki'],
  [/\bwes?t\b/, 'Europe/Lisbon'],
  [/\b(bst|uk)\b/, 'Europe/London'],
];
/** Tried in turn on a file whose times carry offsets. Only the offsets matter, so one zone stands for all that share them. */
const USUAL_ZONES = [
  ...['Europe/Berlin', 'Europe/London', 'Europe/Helsinki', 'America/New_York', 'America/Chicago', 'America/Denver'],
  ...['America/Los_Angeles', 'Australia/Sydney', 'Australia/Brisbane', 'Australia/Adelaide', 'Pacific/Auckland'],
];

const SPAN_END =
  /(?<=\d:\d\d(?: ?[AP]M)?(?: \(\w+\)|Z|[+-]\d\d:?\d\d)?) [-–] (?:\d[\d./-]{5,9}[ T])?\d\d?:\d\d(?::\d\d)?(?: ?[AP]M)?(?: \(\w+\)|Z|[+-]\d\d:?\d\d)?/gi;
const HOUR_SPAN = /(?<=^|[,;\t"])([01]\d|2[0-3])(:\d\d)?\s?[-–]\s?(?:[01]\d|2[0-4])(?::\d\d)?(?=[,;\t"])/gm;

/** Cuts "00:00 - 01:00", with or without dates, to its start. The next row's start gives the end. */
export const withoutSpanEnds = (text: string): string =>
  text.replace(SPAN_END, '').replace(HOUR_SPAN, (_, hour: string, minutes = ':00') => `${hour}${minutes}`);

export interface PriceTimes {
  start: TimeAxis;
  end?: TimeAxis;
  /** Every column that holds a time, used or not. */
  columns: Column[];
  /** The zone that the heading names for times without an offset. */
  headingZone?: string;
}

const wordsIn = ({ heading }: Column): string => wordsOf(`${heading.name} ${heading.unitText ?? ''}`);
const isEnd = (column: Column): boolean => END.test(wordsIn(column)) && !START.test(wordsIn(column));
const zoneIn = (column: Column): string | undefined => HEADING_ZONES.find(([name]) => name.test(wordsIn(column)))?.[1];

/** The importer's time among `columns`. Its notes speak of logs and are dropped; what matters for prices is asked. */
function axisAmong(columns: Column[], { table, notes }: ScheduleTable, options: PriceOptions): TimeAxis | undefined {
  const askOrder = (): PriceQuestion =>
    new PriceQuestion('dateOrder', `${notes.at()}: the dates can be read day first or month first.`, ['dmy', 'mdy']);
  const headings = columns.map(({ heading }) => ({ ...heading }));
  // The importer would take a zone in a heading for a fixed offset.
  for (const column of columns.filter(zoneIn)) Object.assign(column.heading, { name: 'time', unitText: undefined });
  try {
    const axis = findTimeAxis({ ...table, columns }, [], { dateOrder: options.dateOrder }, new Notes([table.file], []));
    const [dates] = axis.columns;
    const isDotted = dates instanceof StampColumn && dates.reader.contexts.some(({ date }) => date?.text.includes('.'));
    if (axis.isDayUnsure && !isDotted) throw askOrder();
    return axis;
  } catch (error) {
    if (!(error instanceof ImportQuestion)) throw error;
    if (error.setting === 'dateOrder') throw askOrder();
    return undefined;
  } finally {
    for (const [index, { heading }] of columns.entries()) Object.assign(heading, headings[index]);
  }
}

/** Numbers under a heading such as "start", which a log would not have. */
function countedAxis(columns: Column[]): TimeAxis | undefined {
  const column = columns.find((each) => START.test(wordsIn(each)));
  return column instanceof ValueColumn ? numericAxis(column, undefined) : undefined;
}

/** No price changes within a minute, so bare numbers that close together are not seconds. */
function withSureUnit(axis: TimeAxis, { notes }: ScheduleTable): TimeAxis {
  if (!axis.isUnitAssumed || !(typicalStep(axis.seconds) < 60)) return axis;
  if (isSerial(typicalValue(axis.seconds))) return serialAxis(axis.seconds, axis.columns);
  const remedy = 'Put their unit in the heading: time_s, time_min or time_h.';
  throw new UserError(
    'input',
    `${notes.at()}: the times in ${quoted(axis.columns[0].heading.name)} are too close to be seconds. ${remedy}`,
  );
}

/** Some markets stamp each price with its end: "hour ending", or hours from 1 to 24. */
function asStarts(axis: TimeAxis): TimeAxis {
  const countsFromOne = ({ values }: Column): boolean => extentOf(values).min === 1 && extentOf(values).max === 24;
  const last = axis.columns[axis.columns.length - 1];
  if (!isEnd(last) && !/\bending\b/.test(wordsIn(last)) && !countsFromOne(last)) return axis;
  const stepS = typicalStep(axis.seconds) || HOUR_S;
  return { ...axis, seconds: axis.seconds.map((timeS) => timeS - stepS) };
}

export function findPriceTimes(schedule: ScheduleTable, options: PriceOptions): PriceTimes {
  const usable = schedule.table.columns.filter(
    (column) => !/duration/.test(wordsIn(column)) && !BOOKKEEPING.test(wordsIn(column)),
  );
  const ends = usable.filter(isEnd);
  const others = usable.filter((column) => !ends.includes(column));
  const stamps = others.filter((column) => column instanceof StampColumn);
  const inUtc = stamps.filter((column) => zoneIn(column) === 'UTC');
  const isDated = (axis?: TimeAxis): boolean => axis?.clock === 'local' || axis?.clock === 'utc';
  const utcAxis = inUtc.length > 0 ? axisAmong(inUtc, schedule, options) : undefined;
  const found = isDated(utcAxis)
    ? utcAxis
    : (axisAmong(others, schedule, options) ?? axisAmong(ends, schedule, options) ?? countedAxis(others));
  if (!found) {
    const remedy = 'Head it "time", and give seconds, or dates such as 2026-01-05 17:00.';
    throw new UserError('input', `${schedule.notes.at()}: no column holds a time. ${remedy}`);
  }
  const start = asStarts(withSureUnit(found, schedule));
  const zones = start.columns.map(zoneIn);
  const alike = ends.filter((column) => zoneIn(column) === zones[0] && !start.columns.includes(column));
  const end = alike.length > 0 ? axisAmong(alike, schedule, { dateOrder: start.dateOrder }) : undefined;
  return {
    start,
    end: end?.clock === start.clock ? end : undefined,
    columns: [...start.columns, ...(end?.columns ?? [])],
    headingZone: zones.find(Boolean),
  };
}

/** `rows` oldest first, which the hour that comes twice needs, and their starts in Unix seconds. */
export function startsOf(
  times: PriceTimes,
  rows: number[],
  calendar: PriceCalendar,
): { rows: number[]; startsS: Float64Array } {
  const { seconds, clock } = times.start;
  const inOrder = isNewestFirst(pick(seconds, rows)) ? rows.toReversed() : rows;
  const startsS = pick(seconds, inOrder);
  if (clock === 'local') applyZone(startsS, zoneNamed(times.headingZone ?? calendar.timeZone));
  if (clock === 'local' || clock === 'utc') return { rows: inOrder, startsS };
  return { rows: inOrder, startsS: startsS.map((timeS) => calendar.zeroS + timeS) };
}

/** The zone of the file's own wall clock, where its headings or offsets show one other than UTC. */
export function zoneOfFile({ start, headingZone }: PriceTimes): string | undefined {
  const column = start.columns.at(-1);
  if (start.clock !== 'utc' || !(column instanceof StampColumn)) return headingZone === 'UTC' ? undefined : headingZone;
  const rows = [...start.seconds.keys()].filter((row) => !Number.isNaN(start.seconds[row]));
  const offsetOf = (row: number): number => column.reader.contexts[column.codes[row] - 1]?.offsetS ?? 0;
  if (rows.every((row) => offsetOf(row) === 0)) return undefined;
  const usual = USUAL_ZONES.find((zone) => {
    const offsetAt = zoneNamed(zone);
    return rows.every((row) => offsetAt(start.seconds[row]) === offsetOf(row));
  });
  const hours = offsetOf(rows[0]) / HOUR_S;
  const isFixed =
    Number.isInteger(hours) && Math.abs(hours) <= 12 && rows.every((row) => offsetOf(row) === offsetOf(rows[0]));
  return usual ?? (isFixed ? `Etc/GMT${hours > 0 ? '-' : '+'}${Math.abs(hours)}` : undefined);
}
