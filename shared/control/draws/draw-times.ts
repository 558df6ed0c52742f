import { UserError } from '../../errors.ts';
import { DATE_ORDERS } from '../../log/import/choices.ts';
import { type Column, StampColumn } from '../../log/import/column.ts';
import { describeOrder } from '../../log/import/dates.ts';
import { findTimeAxis } from '../../log/import/find-time.ts';
import { Notes, quoted } from '../../log/import/notes.ts';
import type { ImportOptions } from '../../log/import/options.ts';
import { ImportQuestion } from '../../log/import/result.ts';
import { StampReader } from '../../log/import/stamps.ts';
import { isSerial, serialAxis, type TimeAxis } from '../../log/import/time-axis.ts';
import { zoneNamed } from '../../log/import/zones.ts';
import { best, extentOf } from '../../log/statistics.ts';
import { DAY_S, HOUR_S } from '../../time.ts';
import type { ScheduleTable } from '../schedule-table.ts';

const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];
/** Fractions no larger than this are days or hours rather than seconds. */
const LARGEST_DOUBTFUL_TIME = 1440;

/** Turns days that are only labelled, as in "Mon 06:30" or "day2 06:30", into counted ones. */
export function withCountedDays(text: string): string {
  const stamps = new StampReader();
  let [last, day] = ['', -1];
  return text.replace(/^(\p{L}[^\s,;]*) (\d\d?:\d\d)/gmu, (cell, label: string, clock: string) => {
    if (stamps.read(cell)) return cell;
    const [from, to] = [last, label].map((name) => WEEKDAYS.indexOf(name.slice(0, 3).toLowerCase()));
    if (label !== last) day += from >= 0 && to >= 0 ? ((to - from + 6) % 7) + 1 : 1;
    last = label;
    return `${day} days ${clock}`;
  });
}

const spanS = ({ seconds }: TimeAxis): number => extentOf(seconds).max - extentOf(seconds).min;

function findAxis({ table, notes }: ScheduleTable, columns: Column[]): TimeAxis {
  // The importer's notes speak of logs and their flags.
  const find = (given: Column[], options: ImportOptions): TimeAxis =>
    findTimeAxis(
      { ...table, columns },
      given.map((item) => ({ item })),
      options,
      new Notes([table.file], []),
    );
  try {
    return find([], {});
  } catch (error) {
    if (!(error instanceof ImportQuestion)) throw error;
    if (error.setting !== 'dateOrder') {
      if (columns[0]?.values.some((value) => !Number.isNaN(value))) return find(columns.slice(0, 1), {});
      const remedy = 'Give seconds from midnight, or dates with times such as 2026-01-05 06:30.';
      throw new UserError('input', `${notes.at()}: no column holds a time. ${remedy}`);
    }
    const readings = DATE_ORDERS.filter((order) => error.message.includes(order)).map((dateOrder) =>
      find([], { dateOrder }),
    );
    const shortest = best(readings, (axis) => -spanS(axis));
    if (!shortest) throw error;
    const text = `the dates are read ${describeOrder(shortest.dateOrder)}, which puts them closest together.`;
    notes.add('info', 'date-order', text, 'If that is wrong, write them like 2026-01-05.');
    return shortest;
  }
}

/** Bare numbers are seconds, unless they are a spreadsheet's dates or times of day. */
function bareNumbersS({ seconds, columns }: TimeAxis, { notes }: ScheduleTable): Float64Array {
  const { min, max } = extentOf(seconds);
  const heading = quoted(columns[0].heading.name);
  const remedy = 'Put their unit in the heading: time_s, time_min or time_h.';
  const isWhole = !seconds.some((time) => time % 1 > 0);
  const maySpanDays = isSerial(min) && isSerial(max) && max - min <= LARGEST_DOUBTFUL_TIME;
  if (maySpanDays && (!isWhole || /dat/i.test(heading))) return serialAxis(seconds, columns).seconds;
  if (isWhole) {
    if (max < HOUR_S)
      notes.add(
        'warn',
        'time-unit',
        `the times in ${heading} are read as seconds, and end within the first hour.`,
        remedy,
      );
    return seconds;
  }
  if (max <= 1) return seconds.map((days) => Math.round(days * DAY_S));
  if (max > LARGEST_DOUBTFUL_TIME) return seconds;
  throw new UserError('input', `${notes.at()}: the times in ${heading} may be days, hours or minutes. ${remedy}`);
}

/** Each row's time as the household's clock reads, in seconds from any midnight. `timeZone` is for times in UTC. */
export function wallTimesS(schedule: ScheduleTable, columns: Column[], timeZone: string): Float64Array {
  const axis = findAxis(schedule, columns);
  if (axis.isUnitAssumed) return bareNumbersS(axis, schedule);
  const written = axis.columns[0].values;
  // A log that jumps from 00:00 to 23:30 has a stray row; a list of draws has a quiet day.
  if (axis.clock === 'day' && axis.columns.length === 1 && !written.some((timeS, row) => timeS < written[row - 1]))
    return written;
  if (axis.clock !== 'utc') return axis.seconds;
  const column = axis.columns.at(-1);
  const ownOffsetS = (row: number): number =>
    (column instanceof StampColumn && column.reader.contexts[column.codes[row] - 1]?.offsetS) || 0;
  const hasOwnOffsets = axis.seconds.some((_, row) => ownOffsetS(row) !== 0);
  const offsetAt = zoneNamed(timeZone);
  return axis.seconds.map((timeS, row) => timeS && timeS + (hasOwnOffsets ? ownOffsetS(row) : offsetAt(timeS)));
}
