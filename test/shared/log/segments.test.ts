import { expect, test } from 'vitest';
import { attributePower } from '../../../shared/log/attribute-power.ts';
import { findSegments } from '../../../shared/log/segments.ts';
import { sum } from '../../../shared/numerics/basics.ts';
import { ROWS, simulatedRows } from '../../support/log-rows.ts';

function logOf(rows) {
  const column = (key) => Float64Array.from(rows, (row) => row[key] ?? 0);
  const sensors = ['lower', 'middle', 'upper'].map((role) => ({ role, name: role, temperatureC: column(role) }));
  return {
    timeS: column('t'),
    sensors,
    powerLowerW: column('lowerW'),
    powerUpperW: column('upperW'),
    flowLMin: column('flow'),
  };
}
const minutesOf = (rows) =>
  findSegments(logOf(rows)).map(({ kind, startS, endS }) => `${kind} ${startS / 60}-${endS / 60}`);
const CLEAN = ['idle 0-10', 'heating 10-65', 'rest 65-180'];
const DRAWN = ['idle 0-10', 'heating 10-65', 'rest 65-120', 'draw 120-124', 'rest 124-180'];

test('finds idle, heating and rest', () => {
  expect(minutesOf(ROWS)).toEqual(CLEAN);
});

test('leaves a gap open, but not a rest that is logged by the hour', () => {
  expect(minutesOf(ROWS.toSpliced(101, 39))).toEqual(['idle 0-10', 'heating 10-65', 'rest 65-100', 'rest 140-180']);
  expect(minutesOf(ROWS.filter((_, minute) => minute <= 65 || minute % 60 === 0))).toEqual(CLEAN);
});

test('finds a draw by its flow, or by the fall that it causes', () => {
  expect(minutesOf(ROWS.map((row, minute) => ({ ...row, flow: minute >= 120 && minute < 124 ? 6 : 0 })))).toEqual(
    DRAWN,
  );
  expect(
    minutesOf(ROWS.map((row, minute) => ({ ...row, lower: row.lower - 2 * Math.min(4, Math.max(0, minute - 120)) }))),
  ).toEqual(DRAWN);
});

test('takes neither a lone spike nor the settling after heating for a draw', () => {
  expect(minutesOf(ROWS.with(100, { ...ROWS[100], lower: 0 }).with(130, { ...ROWS[130], upper: 85 }))).toEqual(CLEAN);
  expect(
    minutesOf(ROWS.map((row, minute) => ({ ...row, middle: row.middle - Math.min(4, Math.max(0, minute - 65)) }))),
  ).toEqual(CLEAN);
});

test.each(['sequence_4500W_rest', 'full_charge_4500W_rest', 'mixed_lower_rest', 'stratified_lower_rest', 'both_rest'])(
  "gives one meter's energy in %s to the right element",
  (name) => {
    const log = logOf(simulatedRows(name));
    const totalW = log.powerLowerW.map((watts, row) => watts + log.powerUpperW[row]);
    const { powerLowerW, powerUpperW } = attributePower(log, totalW);
    expect(powerLowerW.map((watts, row) => watts + powerUpperW[row])).toEqual(totalW);
    expect(sum(powerUpperW.map((watts, row) => Math.abs(watts - log.powerUpperW[row]))) / sum(totalW)).toBeLessThan(
      0.01,
    );
  },
);
