import { median } from '../../numerics/basics.ts';
import { pick, runsOf, typicalStep, typicalValue } from '../statistics.ts';
import { counted, type Notes } from './notes.ts';
import type { ImportOptions } from './options.ts';
import type { Table } from './table.ts';
import { isNewestFirst, type TimeAxis } from './time-axis.ts';
import { applyZone, undoClockChanges, zoneNamed } from './zones.ts';

/** The rows of one series, put in order of time. */
export interface OrderedRows {
  /** Strictly increasing. */
  timeS: Float64Array;
  /** Where each new stretch starts, after the logger's clock started again. */
  restarts: number[];
  /** The table's rows in order, repeated times included. Absent where they are all of its rows, as they stand. */
  rows?: Uint32Array;
  /** For each of `rows`, its place in `timeS`. */
  places?: Uint32Array;
}

const SHORTEST_STRETCH_ROWS = 5;
const UNSET_CLOCK_BEFORE_S = Date.UTC(2000, 1) / 1000;

function isIncreasing(times: Float64Array): boolean {
  for (let row = 1; row < times.length; row++) if (!(times[row] > times[row - 1])) return false;
  return !Number.isNaN(times[0]);
}

function areCopies({ columns }: Table, axis: TimeAxis, first: number, second: number): boolean {
  return columns.every(
    (column) => axis.columns.includes(column) || Object.is(column.values[first], column.values[second]),
  );
}

/** Spreadsheets drop the seconds on saving, which leaves several different rows in each minute. */
function spreadWithinTicks(times: Float64Array, isCopy: (index: number) => boolean, notes: Notes): void {
  const tickS = typicalStep(times);
  if (tickS !== 60 && tickS !== 1) return;
  const runs = runsOf(times.length, (index) => times[index] === times[index - 1]);
  const differing = runs.filter(([from, to]) => to - from > 1 || !isCopy(from));
  const ticks = (times[times.length - 1] - times[0]) / tickS;
  if (differing.length < Math.max(3, ticks / 4) || runs.length < ticks * 0.8) return;
  const usual = median(runs.map(([from, to]) => to - from + 1));
  for (const [from, to] of runs) {
    const count = to - from + 1;
    const isEdge = from === 1 || to === times.length;
    const slots = isEdge ? Math.max(count, usual) : count;
    const skipped = from === 1 ? slots - count : 0;
    for (let slot = 0; slot < count; slot++) times[from - 1 + slot] += ((slot + skipped) * tickS) / slots;
  }
  const text = `about ${usual} rows share each time, so they are spread evenly over each ${tickS === 60 ? 'minute' : 'second'}.`;
  notes.add(
    tickS === 60 ? 'warn' : 'info',
    'coarse-times',
    text,
    'For exact times, export the log again with its seconds.',
  );
}

/** Where the clock starts again over times already used, sorting would shuffle two runs together. They are set end to end. */
function separateRestarts(times: Float64Array, isCopy: (first: number, second: number) => boolean): number[] {
  const restarts: number[] = [];
  const stepS = typicalStep(times);
  let start = 0;
  let shiftS = 0;
  for (let index = 1; index < times.length; index++) {
    times[index] += shiftS;
    const [time, previous] = [times[index], times[index - 1]];
    if (time >= previous || index - start < SHORTEST_STRETCH_ROWS) continue;
    const ahead = times.subarray(index + 1, index + SHORTEST_STRETCH_ROWS).map((later) => later + shiftS);
    const behind = times.subarray(index - SHORTEST_STRETCH_ROWS, index);
    const staysBack =
      ahead.length === SHORTEST_STRETCH_ROWS - 1 &&
      isIncreasing(ahead) &&
      ahead[0] > time &&
      ahead[ahead.length - 1] <= previous;
    if (!staysBack || !isIncreasing(behind) || behind[behind.length - 2] < time) continue;
    let end = index + 1;
    while (
      end < times.length &&
      times[end] + shiftS < times[start] &&
      times[end] >= times[end - 1] - (end === index + 1 ? shiftS : 0)
    )
      end++;
    const overlaps = time >= times[start] || times[end] + shiftS >= times[start];
    const twin = times.subarray(start, index).indexOf(time);
    if (!overlaps || (twin >= 0 && isCopy(start + twin, index) && isCopy(start + twin + 3, index + 3))) continue;
    shiftS += previous + stepS - time;
    times[index] = previous + stepS;
    restarts.push(times[index]);
    start = index;
  }
  return restarts;
}

/** Until it is set, a small computer's clock runs from 1970 or 2000. */
function unsetClockTest({ clock, seconds }: TimeAxis): (time: number) => boolean {
  const isSet = (clock === 'utc' || clock === 'local') && typicalValue(seconds) > UNSET_CLOCK_BEFORE_S + 3e8;
  return (time) => isSet && time < UNSET_CLOCK_BEFORE_S;
}

/** A mistyped time lies far off while the rows on either side follow one another. Sorting would hide that. */
function wildTimeTest(times: Float64Array, isUnset: (time: number) => boolean): (_: number, index: number) => boolean {
  const stepS = typicalStep(times);
  return (_, index) => {
    const aroundS = times[index + 1] - times[index - 1];
    const isAlone =
      aroundS > 1.5 * stepS && aroundS < 3 * stepS && Math.abs(times[index] - times[index - 1]) > 20 * stepS;
    return (
      isUnset(times[index]) || (isAlone && times[index + 2] > times[index + 1] && times[index - 2] < times[index - 1])
    );
  };
}

function sorted(times: Float64Array, rows: Uint32Array): { times: Float64Array; rows: Uint32Array } {
  const order = rows.map((_, index) => index).sort((a, b) => times[a] - times[b] || a - b);
  return { times: pick(times, order), rows: order.map((index) => rows[index]) };
}

/** `chosen`: the rows of one entity of a long table. Without it, all rows. */
export function orderRows(
  table: Table,
  axis: TimeAxis,
  chosen: Uint32Array | undefined,
  options: ImportOptions,
  notes: Notes,
): OrderedRows {
  const isUnset = unsetClockTest(axis);
  if (!chosen && axis.clock !== 'local' && isIncreasing(axis.seconds) && !isUnset(axis.seconds[0]))
    return { timeS: axis.seconds, restarts: [] };
  let rows: Uint32Array = (chosen ?? table.lines.map((_, row) => row)).filter(
    (row) => !Number.isNaN(axis.seconds[row]),
  );
  let times = pick(axis.seconds, rows);
  if (isNewestFirst(times)) [rows, times] = [rows.reverse(), times.reverse()];
  const isWild = wildTimeTest(times, isUnset);
  const firstWild = times.findIndex(isWild);
  if (firstWild >= 0) {
    const text = `left out ${counted(times.filter(isWild).length, 'row')} with a time far from those around it.`;
    notes.add(
      'warn',
      'wild-times',
      text,
      "Correct the time, or check the logger's clock.",
      table.lines[rows[firstWild]],
    );
    [rows, times] = [
      rows.filter((value, index) => !isWild(value, index)),
      times.filter((value, index) => !isWild(value, index)),
    ];
  }
  const lineOf = (index: number): number => table.lines[rows[index]];
  if (axis.clock === 'local' && options.timeZone) applyZone(times, zoneNamed(options.timeZone));
  else if (axis.clock === 'local') undoClockChanges(times, lineOf, notes);
  const isCopy = (first: number, second: number): boolean => areCopies(table, axis, rows[first], rows[second]);
  const restarts = chosen ? [] : separateRestarts(times, isCopy);
  if (restarts.length > 0) {
    const text = `the time goes back and runs on from there, so the file is read as ${restarts.length + 1} separate stretches.`;
    const nextStep = 'If the clock changed for daylight saving, name the time zone (--time-zone).';
    notes.add('warn', 'time-restart', text, nextStep, lineOf(times.indexOf(restarts[0])));
  }
  const backward = times.findIndex((time, index) => time < times[index - 1]);
  if (backward >= 0) {
    notes.add(
      'info',
      'rows-sorted',
      'rows are out of order, and were sorted by time.',
      "Check the logger's clock.",
      lineOf(backward),
    );
    ({ times, rows } = sorted(times, rows));
  }
  if (!chosen) spreadWithinTicks(times, (index) => isCopy(index - 1, index), notes);
  let place = -1;
  const places = rows.map((_, index) => (times[index] === times[index - 1] ? place : ++place));
  const repeats = rows.length - 1 - place;
  const isAsWritten = rows.length === table.lines.length && rows[0] === 0 && backward < 0;
  if (repeats === 0) return isAsWritten ? { timeS: times, restarts } : { timeS: times, restarts, rows, places };
  const line = lineOf(places.findIndex((at, index) => at < index));
  const isMost =
    repeats > rows.length * 0.3 && times.some((time, index) => time === times[index - 1] && !isCopy(index - 1, index));
  const nextStep = isMost
    ? 'Export the log with its full times, or name the time column (--map time=COLUMN).'
    : 'Nothing needs doing.';
  notes.add(
    isMost ? 'warn' : 'info',
    'repeated-times',
    `a time is repeated in ${counted(repeats, 'row')}. The last reading of each is kept.`,
    nextStep,
    line,
  );
  return { timeS: times.filter((time, index) => time !== times[index - 1]), restarts, rows, places };
}

/** A column's values in the order of time. Of rows at one time, the last that has a value wins. */
export function inOrder(values: ArrayLike<number>, { timeS, rows, places }: OrderedRows): Float64Array {
  if (!rows || !places) return values instanceof Float64Array ? values : Float64Array.from(values);
  const ordered = new Float64Array(timeS.length).fill(Number.NaN);
  for (let index = 0; index < rows.length; index++) {
    const value = values[rows[index]];
    if (!Number.isNaN(value)) ordered[places[index]] = value;
  }
  return ordered;
}
