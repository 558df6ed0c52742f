import { truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { importLogFiles } from '../../../main/import/import-files.ts';
import { codesOf, expectRows, importText, saved } from '../../support/imported-logs.ts';
import { NATIVE, NATIVE_HEADER, ROWS, readings, simulatedRows, table } from '../../support/log-rows.ts';
import { fixture } from '../../support/paths.ts';

const LINES = NATIVE.trimEnd().split('\n');
const BODY = NATIVE.slice(NATIVE_HEADER.length);
const withLine = (at, ...lines) => `${LINES.toSpliced(at, 0, ...lines).join('\n')}\n`;
const eachCell = (change, separator = ',') =>
  table(NATIVE_HEADER.replaceAll(',', separator), (row) => [row.t, ...readings(row)].map(change), { separator });
const SPELLED = `Time (s),Bottom (°C),Middle (°C),Top (°C),Lower element (W),Upper element (W),Room (°C)${BODY}`;
const withNote = (note) => table(`${NATIVE_HEADER},note`, (row, index) => [row.t, ...readings(row), note(index)]);

describe('gives the same log as the clean file', () => {
  test.each(
    Object.entries({
      clean: NATIVE,
      semicolons: NATIVE.replaceAll(',', ';'),
      tabs: NATIVE.replaceAll(',', '\t'),
      spaces: NATIVE.replaceAll(',', ' '),
      'aligned columns with spaces in their names': SPELLED.replaceAll(',', '    ').replace(/^/gm, '  '),
      'a space after each comma': NATIVE.replaceAll(',', ', '),
      'a Markdown table': LINES.toSpliced(1, 0, '---,---,---,---,---,---,---')
        .map((line) => `| ${line.replaceAll(',', ' | ')} |`)
        .join('\n'),
      'decimal commas': NATIVE.replaceAll(',', ';').replaceAll('.', ','),
      'quoted decimal commas between commas': eachCell((value) => `"${String(value).replace('.', ',')}"`),
      'thousands commas': eachCell((value) => `"${value.toLocaleString('en-US', { maximumFractionDigits: 4 })}"`),
      'thousands points': eachCell((value) => value.toLocaleString('de-DE', { maximumFractionDigits: 4 }), ';'),
      'thousands spaces': eachCell((value) => value.toLocaleString('fr-FR', { maximumFractionDigits: 4 }), ';'),
      exponents: eachCell((value) => value.toExponential().toUpperCase()),
      'units in the cells, changing with the size': eachCell((value, column) =>
        column === 0
          ? `${value} s`
          : column === 4 || column === 5
            ? value
              ? `${value / 1000} kW`
              : '0 W'
            : `${value} °C`,
      ),
      CRLF: NATIVE.replaceAll('\n', '\r\n'),
      CR: NATIVE.replaceAll('\n', '\r'),
      'no final line end': NATIVE.trimEnd(),
      'a byte-order mark': `\ufeff${NATIVE}`,
      'UTF-16 with a mark': Buffer.from(`\ufeff${SPELLED}`, 'utf16le'),
      'UTF-16 big-endian without a mark': Buffer.from(SPELLED, 'utf16le').swap16(),
      'Windows-1252': Buffer.from(SPELLED, 'latin1'),
      'UTF-8 that was once read as Windows-1252': SPELLED.replaceAll('°', 'Â°'),
      'title and detail rows': `Tank 4, flat 12\nExported,2026-03-14 10:00\nSerial,12345\nInterval,60\n\n${NATIVE}`,
      'titles padded by a spreadsheet': `Tank 4,,,,,,\nSerial,12345,,,,,\n,,,,,,\n${NATIVE},,,,,,\n`,
      'a title with one quote': `"Tank 4\n${NATIVE}`,
      'a line that names the separator': `sep=;\n${NATIVE.replaceAll(',', ';')}`,
      'a row of units': `time,bottom,middle,top,lower element,upper element,room\ns,°C,°C,°C,W,W,°C${BODY}`,
      'group names above repeating names': `,Temperature,,,Power,,Room\nTime (s),lower,middle,upper,lower,upper,${BODY}`,
      'a header behind a comment sign': `# logger 2\n# ${NATIVE}`,
      comments: withLine(20, '# tap checked, 12,5 L', '// and again'),
      'blank rows': withLine(20, '', '   ', ',,,,,,'),
      'a repeated header': withLine(90, NATIVE_HEADER),
      'a totals row': `${NATIVE}Total,9999,9999,9999,135000,112500,9999\n`,
      'NUL bytes': `${withLine(30, '\0\0\0\0').replace('20.', '2\x000.')}\0\0\0`,
      'upper case': NATIVE.toUpperCase(),
      'reversed columns': `${LINES.map((line) => line.split(',').reverse().join()).join('\n')}\n`,
      "R's row numbers": table(NATIVE_HEADER, (row, index) => [`"${index + 1}"`, row.t, ...readings(row)]),
      'ragged notes': table(`${NATIVE_HEADER},note`, (row, index) => [
        row.t,
        ...readings(row),
        ...(index % 9 ? [] : ['looked, and it was fine']),
      ]),
      'a line break in a note': withNote((index) => (index % 9 ? '' : '"two\nlines"')),
      'a quote that is never closed': withNote((index) => (index === 9 ? '"3/4 pipe' : '')),
      'two stray quotes, rows apart': withNote((index) => ({ 9: '"3/4 pipe', 40: 'pipe 1/2"' })[index] ?? ''),
    }),
  )('%s', async (_, content) => {
    const result = await importText(content);
    expectRows(result);
    expect(result.rows).toBe(ROWS.length);
    expect([...codesOf(result, 'warn'), ...codesOf(result, 'fail')]).toEqual([]);
  });
});

test('reads the native format bit for bit, over many pieces of a long file', async () => {
  const result = await importLogFiles([fixture('simulated/logs/full_charge_4500W_rest.csv')]);
  expectRows(result, { rows: simulatedRows('full_charge_4500W_rest') });
  expect(result.findings).toEqual([]);
});

test('rounds every number as Number does', async () => {
  const texts = ROWS.map((_, index) => (20 + Math.sin(index) * 9).toFixed(4 + (index % 16)));
  const { logs } = await importText(table('time_s,T_middle_C', ({ t }, index) => [t, texts[index]]));
  expect([...logs[0].sensors[0].temperatureC]).toEqual(texts.map(Number));
});

test('keeps the blanks and the further sensors of a recorded job', async () => {
  const cells = (row, index) => [
    row.t,
    index % 2 ? '' : row.lower,
    ...readings(row).slice(1),
    '',
    row.upper,
    row.middle,
  ];
  const [log] = (await importText(table(`${NATIVE_HEADER},flow_L_min,T_tank1_C,T_tank2_C`, cells))).logs;
  expect(log.sensors.map(({ role, name }) => `${role} ${name}`).slice(2)).toEqual([
    'upper T_upper_C',
    'tank T_tank1_C',
    'tank T_tank2_C',
  ]);
  expect(log.sensors[0].temperatureC[1]).toBeNaN();
  expect(log.flowLMin).toBeUndefined();
});

test('counts lines rightly where quoted line breaks and CRLF fall across pieces', async () => {
  const rows = simulatedRows('full_charge_4500W_rest');
  const cells = (row, index) => [row.t, index === 9000 ? 'oops' : row.lower, '"Küche\nfine"'];
  const result = await importText(table('time_s,T_lower_C,note', cells, { rows }).replaceAll('\n', '\r\n'));
  expect(result.rows).toBe(rows.length);
  expect(result.findings[0].message).toContain('line 18002: "oops" in "T_lower_C" is not a number');
});

test('tells duplicate names apart', async () => {
  const result = await importText(`time_s,Temp,Temp,Temp,P_lower_W,P_upper_W,T_ambient_C${BODY}`, {
    map: [{ role: 'middle', column: 'Temp (2)' }],
  });
  expectRows(result);
});

test.each([
  ['two lines run together', withLine(50, `${LINES[50]}${LINES[51]}`), 'line 51'],
  ['the last line cut off', `${NATIVE}10860,21.5,4`, 'line 183'],
])('leaves out a row, and says so: %s', async (_, content, where) => {
  const result = await importText(content);
  expectRows(result);
  expect(result.findings).toMatchObject([{ code: 'broken-rows', message: expect.stringContaining(where) }]);
});

test('asks where 4,500 can be read two ways, and takes the answer', async () => {
  const content = table(
    'time_s;T_middle_C;P_lower_W',
    (row, index) => [index, Math.round(row.middle), row.lowerW ? '4,500' : 0],
    { separator: ';' },
  );
  await expect(importText(content)).rejects.toThrow(/line 37: 4,500 in "P_lower_W" may mean 4.5 or 4500.*--decimal/);
  expect((await importText(content, { decimalMark: 'point' })).logs[0].powerLowerW[40]).toBe(4500);
});

describe('refuses, naming the cause', () => {
  test.each([
    ['an empty file', '', /log.csv is empty/],
    ['a header alone', `${NATIVE_HEADER}\n`, /line 1: no rows of readings/],
    ['commas as both separator and decimal mark', NATIVE.replaceAll('.', ','), /line 2: .*semicolons/],
    [
      'a second header in another order',
      withLine(90, 'time_s,T_upper_C,T_middle_C,T_lower_C,P_lower_W,P_upper_W,T_ambient_C'),
      /line 91: a second header/,
    ],
    ['JSON', '{"time": [1, 2]}', /is JSON/],
    ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /Save it as .xlsx/],
    ['binary data', Buffer.from(Array.from({ length: 5000 }, (_, at) => (at * 37) % 251)), /not text/],
    ['too many columns', `${'a,'.repeat(1500)}\n${'1,'.repeat(1500)}\n`, /limit of 1,000 columns/],
    ['too many rows', `t,x\n${'1,2\n'.repeat(10_100_000)}`, /limit of 10,000,000 rows/],
    ['an endless line', '1'.repeat(3e6), /characters in a line/],
  ])('%s', async (_, content, message) => {
    await expect(importText(content)).rejects.toMatchObject({ kind: 'input', message: expect.stringMatching(message) });
  });

  test('too large a file', async () => {
    const [path] = saved({ 'huge.csv': NATIVE });
    truncateSync(path, 501e6);
    await expect(importLogFiles([path])).rejects.toThrow('over the limit of 500 MB');
  });

  test('a missing file, and a folder', async () => {
    await expect(importLogFiles([fixture('none.csv')])).rejects.toThrow('no such file');
    await expect(importLogFiles([fixture('simulated')])).rejects.toThrow('it is a folder');
  });
});
