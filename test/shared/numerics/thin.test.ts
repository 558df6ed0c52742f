import { expect, it } from 'vitest';
import { thinnedRows } from '../../../shared/numerics/thin.ts';

const weekS = Float64Array.from({ length: 604_800 }, (_, second) => second);
const readings = weekS.map((second) => 40 + Math.sin(second / 5000));
Object.assign(readings, { 123457: 85, 123459: 0, 400001: Number.NaN });

it('keeps every spike and gap of a week at 1 Hz', () => {
  const rows = thinnedRows(weekS, [readings], 900);
  expect(rows.length).toBeLessThan(2000);
  expect(rows).toEqual(expect.arrayContaining([0, 123457, 123459, 400001, 604_799]));
});

it('keeps every row of a close view, and one either side', () => {
  expect(thinnedRows(weekS, [readings], 900, [9.5, 12.5])).toEqual([9, 10, 11, 12, 13]);
});
