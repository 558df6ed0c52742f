import { describe, expect, test } from 'vitest';
import { inspect } from '../../../shared/log/import/inspection.ts';
import { requireSettled } from '../../../shared/log/import/result.ts';
import { durationS } from '../../../shared/log/log.ts';
import { runCli } from '../../support/cli.ts';
import { codesOf, expectRows, importFiles, importText, saved } from '../../support/imported-logs.ts';
import { NATIVE, NATIVE_HEADER, ROWS, readings, table } from '../../support/log-rows.ts';

const NAMES = NATIVE_HEADER.split(',');
const START_S = Date.UTC(2026, 2, 14) / 1000;
const iso = ({ t }) => new Date((START_S + t) * 1000).toISOString();
const spaced = (row) => iso(row).slice(0, 19).replace('T', ' ');

describe('a header separated otherwise than its rows', () => {
  const under = (header, separator) => `${header}\n${table(null, (row) => [row.t, ...readings(row)], { separator })}`;

  test.each([
    [' ', '\t'],
    ['     ', ','],
    ['\t\t', '\t'],
    [', ', '\t'],
    [',', ';'],
    [' \t ', ';'],
  ])('reads %j over %j', async (inHeader, inRows) => {
    const result = await importText(under(NAMES.join(inHeader), inRows));
    expect(result.files[0].columns).toEqual(NAMES);
    expectRows(result);
  });

  test('says so where it cannot be matched', async () => {
    expect(codesOf(await importText(under('time and some temperatures', '\t')), 'warn')).toContain('unread-header');
  });
});

describe('keys and values', () => {
  const KEYS = ['bottom', 'middle', 'top', 'lower_W', 'upper_W', 'room'];
  const pairs = (row, mark = '=', keys = KEYS) => readings(row).map((value, at) => `${keys[at]}${mark}${value}`);
  const WORDY = ['Bottom temp', 'Middle temp', 'Top temp', 'Lower power (W)', 'Upper power (W)', 'Room temp'];

  test.each([
    ['after a time', (row) => `${iso(row)} ${pairs(row).join(' ')}`],
    ['with a level and a time in brackets', (row) => `[${spaced(row)}] INFO ${pairs(row).join(', ')}`],
    ['with the time as a key', (row) => `ts="${spaced(row)}" level=info ${pairs(row).join(' ')}`],
    ['in any order', (row) => [`t_s=${row.t}`, ...(row.t % 120 ? pairs(row) : pairs(row).reverse())].join(';')],
    ['with colons and spaces', (row) => `${spaced(row)} ${pairs(row, ': ', WORDY).join(', ')}`],
    ['from a serial monitor', (row) => `${iso(row).slice(11, 23)} -> ${pairs(row, ':').join(' ')}`],
    [
      'with units and decimal commas',
      (row) =>
        `${row.t} ${pairs(row)
          .map((pair, at) => pair.replace('.', ',') + (at < 3 ? ' °C' : ''))
          .join(' ')}`,
    ],
    [
      'a line for each',
      (row) =>
        pairs(row)
          .map((pair) => `${iso(row)} ${pair}`)
          .join('\n'),
    ],
    ["in InfluxDB's line protocol", (row) => `tank,host=pi ${pairs(row)} ${START_S + row.t}000000000`],
  ])('reads them %s', async (_, lineOf) => {
    expectRows(requireSettled(await importText(`Logger started\n${ROWS.map(lineOf).join('\n')}\n`)));
  });

  test('gives a key that first appears late a column', async () => {
    const lines = ROWS.map(
      (row, index) =>
        `${row.t} ${pairs(row)
          .slice(0, index < 5 ? 5 : 6)
          .join(' ')}`,
    );
    const { ambientC } = (await importText(lines.join('\n'))).logs[0];
    expect([ambientC[4], ambientC[5]]).toEqual([Number.NaN, ROWS[5].room]);
  });

  test('leaves a table with such a remark in each row a table', async () => {
    expectRows(await importText(table(`${NATIVE_HEADER},note`, (row) => [row.t, ...readings(row), 'set=50'])));
    expectRows(
      await importText(table(`site,${NATIVE_HEADER},note`, (row) => ['lab', row.t, ...readings(row), 'set=50'])),
    );
  });
});

describe('files that overlap', () => {
  const half = ROWS.length >> 1;
  const fileOf = (timeOf, rows, header = `time,${NAMES.slice(1)}`) =>
    table(header, (row) => [timeOf(row, rows), ...readings(row)], { rows });
  const totalS = ({ logs }) => logs.reduce((sum, log) => sum + durationS(log), 0);

  test.each([
    ['dates', iso],
    ['elapsed times', ({ t }) => t],
    ['times that each start at 0', ({ t }, rows) => t - rows[0].t],
  ])('counts shared hours once, with %s', async (_, timeOf) => {
    const parts = { 'b.csv': ROWS.slice(half - 15), 'a.csv': ROWS.slice(0, half + 5), 'c.csv': ROWS.slice(12, 35) };
    const result = await importFiles(
      Object.fromEntries(Object.entries(parts).map(([name, rows]) => [name, fileOf(timeOf, rows)])),
    );
    expect([result.logs.length, totalS(result)]).toEqual([2, ROWS.at(-1).t]);
    expect(codesOf(result)).toContain('overlapping-files');
  });

  test('knows a coarser export of the same hours, and warns of one that reads differently', async () => {
    const coarse = ROWS.filter((_, index) => index % 5 === 2).map((row) => ({ ...row, upper: row.upper.toFixed(1) }));
    expect((await importFiles({ 'a.csv': fileOf(iso, coarse), 'b.csv': fileOf(iso, ROWS) })).logs).toHaveLength(1);
    const other = ROWS.map((row) => ({ ...row, upper: row.upper + 5 }));
    const result = await importFiles({ 'a.csv': fileOf(iso, other), 'b.csv': fileOf(iso, ROWS) });
    expect([result.logs.length, codesOf(result, 'warn')]).toEqual([2, ['conflicting-files']]);
  });
});

test('lists no rest or heating in a span that it leaves out', async () => {
  const result = await importText(NATIVE);
  result.logs[0].exclusions = [600, 900, 4200].map((startS) => ({ startS, endS: startS + 600, reason: 'Test' }));
  const { segments, exclusions } = inspect(result);
  expect(segments.filter((a) => exclusions.some((b) => a.startS < b.endS && b.startS < a.endS))).toEqual([]);
  expect(segments.reduce((sum, { startS, endS }) => sum + endS - startS, 0)).toBe(ROWS.at(-1).t - 1500);
});

describe('several heaters or tests in one file', () => {
  const lineOf = (label, row, isTrue, shiftS = 0) =>
    [
      row.t + shiftS,
      label,
      ...readings(row).map((value, at) => (isTrue || at > 2 ? value : value + 7 + (Number(label) || 0))),
    ].join();
  const headed = (name, lines) => `time_s,${name},${NAMES.slice(1)}\n${lines.join('\n')}\n`;
  const inTurns = (name, labels) =>
    headed(
      name,
      ROWS.flatMap((row) => labels.map((label, at) => lineOf(label, row, at === 1))),
    );
  const inBlocks = (name, labels, stepS = 0) =>
    headed(
      name,
      labels.flatMap((label, at) => ROWS.map((row) => lineOf(label, row, at === 1, at * stepS))),
    );

  test.each([
    ['heater', '2', inTurns('heater', [1, 2, 3])],
    ['id', 'B', inTurns('id', ['A', 'B', 'C'])],
    ['Gerät', '17', inTurns('Gerät', [4, 17])],
    ['config', 'rheem', inBlocks('config', ['Bradford', 'Rheem'])],
    ['test', '2', inBlocks('test', [1, 2, 3])],
    ['Tank ID', 'WH-2', inBlocks('Tank ID', ['WH-1', 'WH-2'], 86_400)],
  ])('asks about %s, and reads %s', async (column, value, content) => {
    const asked = await importText(content);
    expect(() => requireSettled(asked)).toThrow(`--where "${column}=`);
    expectRows(requireSettled(await importText(content, { where: [{ column, value }] })));
  });

  test.each([
    ['heater', (row) => (row.t < 1200 ? 0 : 1)],
    ['heater', (row) => (row.t < 1200 ? 'eco' : 'boost')],
    ['phase', (row) => (row.t < 1200 ? 'idle1' : 'heat2')],
    ['rssi', (row) => -60 - ((row.t / 60) % 2)],
  ])('asks nothing about %s as a state', async (name, labelOf) => {
    const content = headed(
      name,
      ROWS.map((row) => lineOf(labelOf(row), row, true)),
    );
    expect(codesOf(await importText(content), 'fail')).toEqual([]);
  });

  test('reads several chosen tests as separate stretches', async () => {
    const read = async (values) => {
      const where = values.map((value) => ({ column: 'test', value }));
      return requireSettled(await importText(inTurns('test', [1, 2, 3]), { where })).logs.map(durationS);
    };
    expect(await read(['1', '3'])).toEqual([10_800, 10_800]);
    expect(await read(['*'])).toEqual([10_800, 10_800, 10_800]);
  });

  test('takes --where on the command line and in a list of tanks, and names what there is', async () => {
    const list = 'log,where\nall.csv,heater=1\nall.csv,heater=2\n';
    const [path, listPath] = saved({ 'all.csv': inTurns('heater', [1, 2]), 'list.csv': list });
    expect((await runCli(['inspect', path, '--where', 'heater=2', '--json'])).json().rows).toBe(ROWS.length);
    const batch = await runCli(['batch', '--list', listPath, '--volume', '189L', '--method', 'ols', '--json']);
    expect(batch.json().tanks.map(({ tank, verdict }) => [tank, verdict === 'error'])).toEqual([
      ['all.csv heater=1', false],
      ['all.csv heater=2', false],
    ]);
    const where = (column, value) => importText(inTurns('heater', [1, 2]), { where: [{ column, value }] });
    await expect(where('heater', '7')).rejects.toThrow('no row has "7" in "heater". Choose from "1", "2"');
    await expect(where('boiler', '1')).rejects.toThrow('there is no column "boiler"');
  });
});
