import { UserError } from '../../errors.ts';
import { LITRES_PER_GALLON } from '../../tank/units.ts';
import { DAY_S, HOUR_S } from '../../time.ts';
import { isNumber, ScheduleTable } from '../schedule-table.ts';
import { addDraw, DRAW_STEP_S, type DrawProfile } from './draw-profile.ts';

export const MOST_DRAW_DAYS = 366;
const MOST_FLOW_COLUMNS = 12;
const HIGHEST_FLOW_L_MIN = 200;

/** L/min for each unit that a heading may name. */
const FLOW_UNITS: [RegExp, number][] = [
  [/(^|[^a-z])(l[/_ ](per[_ ])?min|lpm)/i, 1],
  [/(^|[^a-z])(l[/_ ](per[_ ])?h|lph)/i, 1 / 60],
  [/(^|[^a-z])l[/_ ]s($|[^a-z])/i, 60],
  [/gpm|gal[/_ ](per[_ ])?min/i, LITRES_PER_GALLON],
];

/** Seconds from the first day's midnight. Any date order will do, since only a change of date counts. */
function readTimesS(table: ScheduleTable): number[] {
  const { rows } = table;
  if (isNumber(rows[0].cells[0])) {
    const unitS = /(^|[^a-z])min/i.test(table.header?.[0] ?? '')
      ? 60
      : /(^|[^a-z])h(ours?)?($|[^a-z])/i.test(table.header?.[0] ?? '')
        ? HOUR_S
        : 1;
    const timesS = rows.map((row) => unitS * table.number(row, 0, 'time'));
    const midnightS = Math.floor(timesS[0] / DAY_S) * DAY_S;
    return timesS.map((timeS) => timeS - midnightS);
  }
  const days = new Map<string, number>();
  return rows.map((row) => {
    const match = /^(?:(\S+)[ T])?([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/.exec(row.cells[0]);
    if (!match) {
      throw table.fault(
        row,
        `"${row.cells[0].slice(0, 40)}" is not a time`,
        'Give seconds from midnight, or a date and a 24-hour time',
      );
    }
    const [, date = '', hours, minutes, seconds = '0'] = match;
    const day = days.get(date) ?? days.size;
    days.set(date, day);
    return day * DAY_S + Number(hours) * HOUR_S + Number(minutes) * 60 + Number(seconds);
  });
}

function flowColumns({ header, source }: ScheduleTable): { column: number; toLMin: number }[] {
  const columns = (header ?? []).flatMap((name, column) => {
    const unit = FLOW_UNITS.find(([pattern]) => pattern.test(name));
    return unit && column > 0 ? [{ column, toLMin: unit[1] }] : [];
  });
  if (columns.length > 0 && columns.length <= MOST_FLOW_COLUMNS) return columns;
  throw new UserError(
    'input',
    `${source}, line 1: expected a time column, then 1 to ${MOST_FLOW_COLUMNS} flow columns with a unit in their heading. Head them like time_s,flow_L_min (or L/h, or gpm).`,
  );
}

/** A flow holds until the next row; the last one holds as long as the shortest row. */
function toProfile(table: ScheduleTable, timesS: number[], column: number, toLMin: number): DrawProfile {
  const { rows, source } = table;
  const lastS = timesS[timesS.length - 1];
  const days = Math.max(1, Math.ceil(lastS / DAY_S));
  if (days > MOST_DRAW_DAYS) {
    throw new UserError('input', `${source} spans more than ${MOST_DRAW_DAYS} days. Check that its times are seconds.`);
  }
  const shortestS = timesS.reduce(
    (least, timeS, at) => (at > 0 ? Math.min(least, timeS - timesS[at - 1]) : least),
    HOUR_S,
  );
  const profile = new Float64Array((days * DAY_S) / DRAW_STEP_S);
  for (const [index, row] of rows.entries()) {
    const flowLMin = toLMin * table.number(row, column, 'flow');
    if (flowLMin < 0 || flowLMin > HIGHEST_FLOW_L_MIN) {
      throw table.fault(row, `a flow must be from 0 to ${HIGHEST_FLOW_L_MIN} L/min`, 'Check the value and its unit');
    }
    const endS = timesS[index + 1] ?? Math.min(lastS + shortestS, days * DAY_S);
    if (flowLMin > 0) addDraw(profile, timesS[index] / DRAW_STEP_S, endS / DRAW_STEP_S, flowLMin);
  }
  if (profile.every((flowLMin) => flowLMin === 0)) {
    throw new UserError(
      'input',
      `${source}: no water is drawn in column ${column + 1}. Check that it is the right file.`,
    );
  }
  return profile;
}

/** One profile for each flow column. A bare list is DHWcalc's output: one value a minute, in L/h. */
export function readDraws(text: string, source: string): DrawProfile[] {
  const table = new ScheduleTable(text, source);
  if (!table.header && table.rows[0].cells.length === 1) {
    if (table.rows.length % (DAY_S / 60) !== 0) {
      throw new UserError(
        'input',
        `${source} has ${table.rows.length} values, but a bare list needs 1440 for each day (L/h, one a minute). For another step, add a time column and headings.`,
      );
    }
    return [
      toProfile(
        table,
        table.rows.map((_, minute) => 60 * minute),
        0,
        1 / 60,
      ),
    ];
  }
  const columns = flowColumns(table);
  const timesS = readTimesS(table);
  table.requireRising(timesS);
  return columns.map(({ column, toLMin }) => toProfile(table, timesS, column, toLMin));
}
