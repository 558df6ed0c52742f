import { UserError } from '../../errors.ts';
import type { Finding } from '../../log/finding.ts';
import type { ValueColumn } from '../../log/import/column.ts';
import { settleDecimalMarks } from '../../log/import/decimal-marks.ts';
import { counted, quoted } from '../../log/import/notes.ts';
import { ImportQuestion } from '../../log/import/result.ts';
import { isNewestFirst, numericAxis } from '../../log/import/time-axis.ts';
import { pick } from '../../log/statistics.ts';
import { parseUnit, type Unit, unitOf } from '../../tank/units.ts';
import { DAY_S, HOUR_S } from '../../time.ts';
import { holdingTimesS, ScheduleTable } from '../schedule-table.ts';
import { addDraw, DRAW_STEP_S, type DrawProfile } from './draw-profile.ts';
import { wallTimesS, withCountedDays } from './draw-times.ts';

export const MOST_DRAW_DAYS = 366;
const MOST_FLOW_COLUMNS = 12;
const HIGHEST_FLOW_L_MIN = 200;
const MINUTES_PER_DAY = DAY_S / 60;

export interface DrawReading {
  /** One for each flow column. */
  profiles: DrawProfile[];
  notes: Finding[];
}

interface Flow {
  column: ValueColumn;
  unit: Unit;
}

/** The rows in time order, and their seconds from the first day's midnight. */
interface Timeline {
  rows: number[];
  timesS: number[];
  /** By row of the table, where the file lists draws with their lengths. */
  durationsS?: Float64Array;
}

/** The units anywhere in the heading, as in "flow_L_min_54gal", or beside the numbers. */
function unitsIn({ heading, cellUnits }: ValueColumn): (Unit | undefined)[] {
  const words =
    `${heading.name} ${heading.unitText ?? ''}`
      .normalize('NFKC')
      .match(/m3|\p{L}+/gu)
      ?.filter((word) => word !== 'per') ?? [];
  const spellings = words.flatMap((word, at) => [`${word}/${words[at + 1]}`, word]);
  return [...spellings.map(parseUnit), ...cellUnits];
}

const flowUnitOf = (column: ValueColumn): Unit | undefined => unitsIn(column).find((unit) => unit?.quantity === 'flow');

function findFlows(schedule: ScheduleTable): Flow[] {
  const flows = schedule.valueColumns.flatMap((column) => {
    const unit = flowUnitOf(column);
    return unit ? [{ column, unit }] : [];
  });
  if (flows.length > 0 && flows.length <= MOST_FLOW_COLUMNS) return flows;
  const expected = `expected a time column, and 1 to ${MOST_FLOW_COLUMNS} flow columns with a unit in their heading`;
  const line = Math.max(1, schedule.table.lines[0] - 1);
  throw new UserError(
    'input',
    `${schedule.notes.at(line)}: ${expected}. Head them like time_s,flow_L_min (or L/h, or gpm).`,
  );
}

function durationsS(column: ValueColumn, rows: number[], schedule: ScheduleTable): Float64Array {
  const { seconds, isUnitAssumed } = numericAxis(
    column,
    unitsIn(column).find((unit) => unit?.quantity === 'time'),
  );
  if (isUnitAssumed) throw schedule.fault(0, 'the durations have no unit', 'Head them duration_s or duration_min');
  const wrong = rows.find((row) => !(seconds[row] >= 0 && seconds[row] <= DAY_S));
  if (wrong !== undefined)
    throw schedule.fault(wrong, 'a duration must be from 0 to a day', 'Check the value and its unit');
  return seconds;
}

function timelineOf(schedule: ScheduleTable, flows: ValueColumn[], timeZone: string): Timeline {
  const duration = schedule.valueColumns.find(({ heading }) => /duration|dauer/i.test(heading.name));
  const others = schedule.table.columns.filter(
    (column) => column !== duration && !flows.some((flow) => flow === column),
  );
  const wallS = wallTimesS(schedule, others, timeZone);
  const timed = schedule.timedRows(wallS, flows);
  const rows: number[] = [];
  for (const row of timed.length > 2 && isNewestFirst(pick(wallS, timed)) ? timed.toReversed() : timed) {
    const lastS = wallS[rows[rows.length - 1]];
    // When the clocks go back, the second pass through the hour is left out.
    const isRepeatedHour =
      wallS[row] > DAY_S * MOST_DRAW_DAYS && lastS % DAY_S < 4 * HOUR_S && lastS - wallS[row] < HOUR_S;
    if (!(wallS[row] <= lastS)) rows.push(row);
    else if (!isRepeatedHour)
      throw schedule.fault(row, 'the time does not come after the one before', 'Sort the rows and remove repeats');
  }
  const midnightS = Math.floor(wallS[rows[0]] / DAY_S) * DAY_S;
  return {
    rows,
    timesS: rows.map((row) => wallS[row] - midnightS),
    durationsS: duration && durationsS(duration, rows, schedule),
  };
}

/** DHWcalc's output: one value a minute, in L/h. */
function bareList(schedule: ScheduleTable): Timeline {
  const rows = [...schedule.table.lines.keys()];
  if (rows.length % MINUTES_PER_DAY === 0) return { rows, timesS: rows.map((minute) => 60 * minute) };
  throw new UserError(
    'input',
    `${schedule.notes.at()} has ${rows.length} values, but a bare list needs ${MINUTES_PER_DAY} for each day (L/h, one a minute). For another step, add a time column and headings.`,
  );
}

function countDays({ timesS }: Timeline, { notes }: ScheduleTable): number {
  const days = Math.max(1, Math.ceil(timesS[timesS.length - 1] / DAY_S));
  if (days > MOST_DRAW_DAYS)
    throw new UserError(
      'input',
      `${notes.at()} spans more than ${MOST_DRAW_DAYS} days. Check that its times are seconds.`,
    );
  const empty = days - new Set(timesS.map((timeS) => Math.min(days - 1, Math.floor(timeS / DAY_S)))).size;
  if (empty > 0) {
    const text = `${counted(empty, 'day')} of ${days} without rows count as days without a draw.`;
    notes.add('warn', 'draw-gap', text, 'If their readings were only lost, cut the file to days in a row.');
  }
  return days;
}

/** A flow holds until the next row, but not over a gap in a logger's steady rows. The last holds as long as the shortest. */
function flowTimesS(
  { rows, timesS, durationsS }: Timeline,
  { values }: ValueColumn,
  { notes, table }: ScheduleTable,
): number[] {
  if (durationsS) return rows.map((row) => durationsS[row]);
  const roomsS = timesS.slice(1).map((timeS, index) => timeS - timesS[index]);
  const listsChanges = rows.every((row, index) => values[row] !== values[rows[index - 1]]);
  const holdsS = listsChanges ? roomsS : holdingTimesS(timesS);
  const cut = rows.find((row, index) => values[row] > 0 && holdsS[index] < roomsS[index]);
  if (cut !== undefined) {
    const text = 'rows are missing after this flow, so it is taken to last one step.';
    notes.add('warn', 'draw-gap', text, 'If it went on, add its rows.', table.lines[cut]);
  }
  return [...holdsS, holdsS.reduce((least, holdS) => Math.min(least, holdS), HOUR_S)];
}

function toProfile(schedule: ScheduleTable, timeline: Timeline, days: number, { column, unit }: Flow): DrawProfile {
  const { rows, timesS } = timeline;
  const blank = rows.length - schedule.rowsWithNumbers(column, rows, 'flow').length;
  const name = quoted(column.heading.name);
  if (blank > 0) {
    const text = `${name} is blank in ${counted(blank, 'row')}, where no water is taken to flow.`;
    schedule.notes.add('warn', 'draw-blank', text, 'Fill in the flows if you have them.');
  }
  const holdsS = flowTimesS(timeline, column, schedule);
  const profile = new Float64Array((days * DAY_S) / DRAW_STEP_S);
  for (const [index, row] of rows.entries()) {
    const flowLMin = unit.convert?.(column.values[row]) ?? column.values[row];
    if (flowLMin < 0 || flowLMin > HIGHEST_FLOW_L_MIN)
      throw schedule.fault(row, `a flow must be from 0 to ${HIGHEST_FLOW_L_MIN} L/min`, 'Check the value and its unit');
    const endS = Math.min(timesS[index] + holdsS[index], days * DAY_S);
    if (flowLMin > 0) addDraw(profile, timesS[index] / DRAW_STEP_S, endS / DRAW_STEP_S, flowLMin);
  }
  if (profile.some((flowLMin) => flowLMin > 0)) return profile;
  throw new UserError(
    'input',
    `${schedule.notes.at()}: no water is drawn in ${name}. Check that it is the right file.`,
  );
}

function settleMarks({ table, notes }: ScheduleTable): void {
  try {
    settleDecimalMarks(table, undefined, notes);
  } catch (error) {
    if (!(error instanceof ImportQuestion)) throw error;
    // No tap gives thousands of litres a minute, so the values stay as they were read.
    notes.add(
      'info',
      'draw-decimals',
      'numbers such as 1,500 are read as decimals.',
      'If they are thousands, remove the mark.',
    );
  }
}

/** `timeZone` is the household's, for a file whose times are in UTC. */
export function readDrawFile(text: string, source: string, timeZone: string): DrawReading {
  const notes: Finding[] = [];
  const schedule = ScheduleTable.fromText(withCountedDays(text), source, notes);
  settleMarks(schedule);
  const [first] = schedule.valueColumns;
  const isBare = first !== undefined && schedule.table.columns.length === 1;
  const flows = isBare ? [{ column: first, unit: flowUnitOf(first) ?? unitOf('L/h') }] : findFlows(schedule);
  const timeline = isBare
    ? bareList(schedule)
    : timelineOf(
        schedule,
        flows.map(({ column }) => column),
        timeZone,
      );
  const days = countDays(timeline, schedule);
  return { profiles: flows.map((flow) => toProfile(schedule, timeline, days, flow)), notes };
}

/** The profiles alone, without the notes on their file. */
export const readDraws = (text: string, source: string, timeZone = 'UTC'): DrawProfile[] =>
  readDrawFile(text, source, timeZone).profiles;
