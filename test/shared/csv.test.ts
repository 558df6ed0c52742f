import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { csvCell, csvText } from '../../shared/csv.ts';

test('numbers stay numbers, and missing ones are blank', () => {
  expect(csvText([[-1.5, 0, Number.NaN, Number.POSITIVE_INFINITY, null, undefined, true]])).toBe('-1.5,0,,,,,true\n');
});

test('ordinary text survives quoting', () => {
  const cells = ['plain', 'a,b', 'say "hi"', 'two\nlines', ' padded ', 'Küche; oben', 'a-b=c'];
  expect(Papa.parse(csvText([cells]).trimEnd(), { delimiter: ',' }).data).toEqual([cells]);
});

test.each(['=1+1', '+1', '-1', '@SUM(A1)', '  =1', '\t=1', '\r=1', '\0=1', 'a;=1', 'a\n=1', '＝1'])(
  'no way of splitting %j leaves a formula',
  (text) => {
    const pieces = csvCell(text).split(/[,;\t\r\n]/);
    for (const piece of pieces) expect(piece).not.toMatch(/^["\s]*[=+\-@＝]/);
  },
);
