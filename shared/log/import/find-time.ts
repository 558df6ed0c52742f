import type { Unit } from '../../tank/units.ts';
import { DAY_S } from '../../time.ts';
import { extentOf, sampleSteps, shareOf, typicalStep, typicalValue } from '../statistics.ts';
import { type Column, StampColumn, ValueColumn } from './column.ts';
import { isTimeName, meaningOf } from './names.ts';
import { type Notes, quoted } from './notes.ts';
import type { ImportOptions } from './options.ts';
import { ImportQuestion } from './result.ts';
import type { Table } from './table.ts';
import { calendarAxis, clockAxis, datedAxis, isSerial, numericAxis, serialAxis, type TimeAxis } from './time-axis.ts';

const hasDates = (column: StampColumn): boolean => column.reader.contexts.some(({ date }) => date);
const hasClock = (column: StampColumn): boolean => typicalValue(column.values, 1) > 0;

function runsOneWay({ values }: ValueColumn): boolean {
  const steps = sampleSteps(values).filter(Boolean);
  return steps.length > 0 && Math.abs(shareOf(steps, (step) => step > 0) - 0.5) > 0.45;
}

/** Numeric columns that may be the time: those named so, else an unnamed or epoch column that runs one way. */
function numericCandidates(numbers: ValueColumn[], table: Table): ValueColumn[] {
  const hasUnit = ({ heading }: ValueColumn): boolean =>
    meaningOf(heading.name, heading.unitText).unit?.quantity === 'time';
  const named = numbers.filter((column) => {
    const { name, unitText } = column.heading;
    const isOtherwise = !hasUnit(column) && meaningOf(name, unitText).unit !== undefined;
    const isPlain = /^(t|min|temps)$/i.test(name);
    return (isTimeName(name) || hasUnit(column)) && !isOtherwise && (!isPlain || runsOneWay(column));
  });
  const moving = named.filter(({ values }) => typicalStep(values) > 0);
  const ranked = [...moving.filter(hasUnit), ...moving, ...named];
  const isUnnamed = (column: ValueColumn): boolean =>
    column === table.columns[0] && /^(Column 1|x)$/i.test(column.heading.name);
  const others = numbers.filter(
    (column) => runsOneWay(column) && (isUnnamed(column) || numericAxis(column, undefined).clock !== 'elapsed'),
  );
  return [...ranked, ...others];
}

function axisAmong(
  columns: Column[],
  unit: Unit | undefined,
  isGiven: boolean,
  table: Table,
  options: ImportOptions,
  notes: Notes,
): TimeAxis | undefined {
  const stamps = columns.filter((column) => column instanceof StampColumn);
  const numbers = columns
    .filter((column) => column instanceof ValueColumn)
    .filter(({ values }) => !Number.isNaN(typicalValue(values)));
  const native = numbers.find(({ heading }) => heading.name === 'time_s');
  if (native) return numericAxis(native, unit);
  const numeric = isGiven ? numbers : numericCandidates(numbers, table);
  const clock = stamps.find((column) => !hasDates(column));
  const dated = stamps.filter(hasDates);
  const full = dated
    .filter(hasClock)
    .sort((a, b) => Number(typicalStep(b.values) > 0) - Number(typicalStep(a.values) > 0));
  const counter = numeric.length > 0 ? numericAxis(numeric[0], unit) : undefined;
  const isSure =
    counter !== undefined &&
    !counter.isUnitAssumed &&
    runsOneWay(numeric[0]) &&
    shareOf(sampleSteps(numeric[0].values), (step) => step === 0) < 0.1;
  if (full.length > 0 && (typicalStep(full[0].values) > 0 || !isSure))
    return datedAxis(full[0], undefined, table, options, notes);
  if (dated.length > 0 && clock) return datedAxis(dated[0], clock, table, options, notes);
  const isTimeOfDay = ({ values, heading }: ValueColumn): boolean =>
    extentOf(values).max <=
    (/hhmm/i.test(heading.name) ? 24e4 : /^(hour|stunde|heure|uur|hora)$/i.test(heading.name) ? 24 : 1);
  const ofDay = numeric.find(isTimeOfDay);
  if (dated.length > 0 && ofDay) return datedAxis(dated[0], ofDay, table, options, notes);
  const serial = numbers.find(
    ({ values, heading }) => /dat|fecha/i.test(heading.name) && isSerial(typicalValue(values)),
  );
  const fraction = clock ? clock.values.map((time) => time / DAY_S) : ofDay?.values;
  if (serial && fraction) {
    return serialAxis(
      serial.values.map((day, row) => Math.floor(day) + fraction[row]),
      [serial, (clock ?? ofDay) as Column],
    );
  }
  const inParts = calendarAxis(numbers);
  if (inParts || isSure) return inParts ?? counter;
  if (clock) return clockAxis(clock, unit, notes);
  return counter ?? (dated.length > 0 ? datedAxis(dated[0], undefined, table, options, notes) : undefined);
}

/** Some loggers set their channels side by side, each with times of its own. */
function checkSecondTime({ columns }: Table, { columns: [first] }: TimeAxis, notes: Notes): void {
  const second = columns.find(({ heading }) => heading.name === `${first.heading.name} (2)`);
  if (!second?.values.some((time, row) => Math.abs(time - first.values[row]) > 5)) return;
  const text = `there are two columns ${quoted(first.heading.name)}, with different times.`;
  notes.add(
    'fail',
    'several-times',
    text,
    'Save each channel with its times as a file of its own, or choose one time for all (--map time=COLUMN).',
  );
}

/** Finds the time among the columns, or among those that the user named. */
export function findTimeAxis(
  table: Table,
  given: { item: Column; unit?: Unit }[],
  options: ImportOptions,
  notes: Notes,
): TimeAxis {
  const { intervalS } = options;
  const columns = given.length > 0 ? given.map(({ item }) => item) : table.columns;
  // A date given alone still needs the time of day that stands beside it.
  const isHalf =
    given.length === 1 && columns[0] instanceof StampColumn && !(hasDates(columns[0]) && hasClock(columns[0]));
  const halves = table.columns.filter(
    (column) => isHalf && column instanceof StampColumn && !(hasDates(column) && hasClock(column)),
  );
  const axis = axisAmong(
    [...new Set([...columns, ...halves])],
    given.at(0)?.unit,
    given.length > 0,
    table,
    options,
    notes,
  );
  if (intervalS && (!axis || axis.isUnitAssumed)) {
    const seconds = Float64Array.from(table.lines, (_, row) => row * intervalS);
    return { seconds, clock: 'elapsed', columns: axis?.columns ?? [], description: `a row every ${intervalS} s` };
  }
  if (axis && given.length === 0) checkSecondTime(table, axis, notes);
  if (axis) return axis;
  throw new ImportQuestion(
    'intervalS',
    `${notes.at(table.lines[0])}: no column holds a time. Name it (--map time=COLUMN:UNIT), or give the seconds between rows (--interval 60).`,
  );
}
