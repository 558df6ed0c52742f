import { expect, test } from 'vitest';
import { expectRows, importFiles } from '../../support/imported-logs.ts';
import { NATIVE_HEADER, ROWS, readings } from '../../support/log-rows.ts';
import { zipped } from '../../support/zip.ts';

const STRINGS = ['Time', ...NATIVE_HEADER.split(',').slice(1)];

/** Numbers in the first column take the date style. Strings in `STRINGS` are shared, the others inline. */
function sheetXml(rows) {
  const cell = (value, column, row) => {
    const at = `r="${'BCDEFGH'[column]}${row + 1}"`;
    if (typeof value === 'number') return `<c ${at} s="${column === 0 ? 1 : 0}"><f>1+1</f><v>${value}</v></c>`;
    return STRINGS.includes(value)
      ? `<c ${at} t="s"><v>${STRINGS.indexOf(value)}</v></c>`
      : `<c ${at} t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const body = rows.map(
    (cells, row) => `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join('')}</row>`,
  );
  return `<worksheet><sheetData>${body.join('')}</sheetData></worksheet>`;
}

function workbook(sheets, properties = '') {
  const names = Object.keys(sheets);
  const parts = {
    'xl/workbook.xml': `<workbook>${properties}<sheets>${names.map((name, at) => `<sheet name="${name}" r:id="r${at}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, at) => `<Relationship Id="r${at}" Target="worksheets/s${at}.xml"/>`).join('')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${STRINGS.map((text) => `<si><r><t>${text[0]}</t></r><r><t>${text.slice(1)}</t></r></si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmt numFmtId="164" formatCode="0.0&quot; deg&quot;"/><numFmt numFmtId="165" formatCode="dd/mm/yy hh:mm"/>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(names.map((name, at) => [`xl/worksheets/s${at}.xml`, sheetXml(sheets[name])])),
  };
  return zipped(parts);
}

const logFrom = (startDays) => [
  ['Tank 4 &amp; 5'],
  [],
  STRINGS,
  ...ROWS.map((row) => [startDays + row.t / 86_400, ...readings(row)]),
];
const importBook = async (content, options = {}) => importFiles({ 'log.xlsx': await content }, options);

test.each([
  ['1900', 46_095.5, ''],
  ['1904', 44_633.5, '<workbookPr date1904="1"/>'],
])('reads the sheet that holds the log, with dates from %s', async (_, days, properties) => {
  const result = await importBook(workbook({ Notes: [['Site', 4]], Log: logFrom(days) }, properties), {
    timeZone: 'UTC',
  });
  expectRows(result);
  expect(result.logs[0].originEpochMs).toBe(Date.UTC(2026, 2, 14, 12));
});

test('reads times of day', async () => {
  expectRows(await importBook(workbook({ Log: logFrom(0.25) })));
});

test('asks which of two logs is meant', async () => {
  const content = workbook({ Monday: logFrom(46_095).slice(0, 90), Tuesday: logFrom(46_096) });
  await expect(importBook(content)).rejects.toThrow('Choose one of "Monday", "Tuesday" (--sheet NAME)');
  expectRows(await importBook(content, { sheet: 'tuesday' }));
});

test('refuses a cut-off workbook, and an archive that is none', async () => {
  const whole = await workbook({ Log: logFrom(46_095) });
  await expect(importBook(whole.subarray(0, whole.length - 2000))).rejects.toThrow('damaged workbook');
  await expect(importBook(zipped({ 'log.csv': 'a' }))).rejects.toThrow('no Excel workbook');
});
