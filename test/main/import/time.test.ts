import { DateTime } from 'luxon';
import { describe, expect, test } from 'vitest';
import { requireSettled } from '../../../shared/log/import/result.ts';
import { codesOf, expectRows, importFiles, importText } from '../../support/imported-logs.ts';
import { NATIVE, NATIVE_HEADER, ROWS, readings, simulatedRows, table } from '../../support/log-rows.ts';

const NAMES = NATIVE_HEADER.replace('time_s', '');
const START = DateTime.fromISO('2026-03-04T22:30:00Z', { zone: 'utc' });
const timed = (name, timeOf, options = {}) =>
  table(name + NAMES, (row, index) => [timeOf(row.t, index), ...readings(row)], options);
const stamped = (format, { name = 'Time', start = START, locale = 'en-US', ...options } = {}) =>
  timed(name, (t) => start.plus({ seconds: t }).toFormat(format, { locale }), options);
const reversed = (content) => [content.split('\n')[0], ...content.trimEnd().split('\n').slice(1).reverse()].join('\n');
const serial = (t) => (START.toSeconds() + t) / 86_400 + 25_569;

describe('reads the same times from', () => {
  test.each(
    Object.entries({
      minutes: timed('Elapsed (min)', (t) => t / 60),
      'rounded hours': timed('time_h', (t) => (t / 3600).toFixed(5)),
      milliseconds: timed('millis', (t) => t * 1000 + 5000),
      'bare seconds that fit the heating': timed('time', (t) => t),
      'a stopwatch past a day': timed(
        'Elapsed',
        (t) => `${23 + Math.floor(t / 3600)}:${String((t / 60) % 60).padStart(2, '0')}:00`,
      ),
      "pandas' durations": timed('elapsed', (t) => START.plus({ seconds: t }).toFormat("d 'days' HH:mm:ss")),
      'epoch seconds': timed('ts', (t) => START.toSeconds() + t),
      'epoch milliseconds': timed('Time', (t) => START.toMillis() + t * 1000),
      'epoch nanoseconds': timed('time', (t) => `${START.toSeconds() + t}000000000`),
      'spreadsheet serials': timed('Date', (t) => serial(t).toFixed(5)),
      'a serial date and a fraction of a day': timed(
        'Date,Time',
        (t) => `${Math.floor(serial(t) + 1e-9)},${((serial(t) + 1e-9) % 1).toFixed(6)}`,
      ),
      ISO: stamped("yyyy-MM-dd'T'HH:mm:ss.SSS'Z'"),
      'compact ISO': stamped("yyyyMMdd'T'HHmmss"),
      'digits alone': stamped('yyyyMMddHHmmss'),
      'day first': stamped('dd/MM/yyyy HH:mm'),
      'month first with AM and PM': stamped('M/d/yy h:mm:ss a'),
      'Spanish a. m. and p. m.': stamped('dd/MM/yyyy h:mm:ss a', { locale: 'es' }),
      'German dots': stamped('dd.MM.yy HH:mm:ss'),
      'Finnish dots': stamped('d.M.yyyy H.mm.ss'),
      'month names': stamped('EEE, MMM d, yyyy h:mm a').replace(/^(\w+, .*M),/gm, '"$1",'),
      'French month names': stamped('d MMMM yyyy HH:mm', { locale: 'fr' }),
      "JavaScript's own form": stamped("EEE MMM dd yyyy HH:mm:ss 'GMT+0100 (Central European Standard Time)'"),
      'a year at the end': stamped('EEE MMM d HH:mm:ss yyyy'),
      'midnight as the date alone': stamped('yyyy-MM-dd HH:mm:ss').replace(' 00:00:00', ''),
      'date and time apart': stamped('dd.MM.yyyy,HH:mm:ss', { name: 'Datum,Uhrzeit' }),
      'date and time between spaces': stamped('yyyy-MM-dd HH:mm:ss').replaceAll(',', ' '),
      'a column for each part': stamped('yyyy,M,d,H,m', { name: 'Year,Month,Day,Hour,Minute' }),
      'the time of day across midnight': stamped('HH:mm:ss'),
      'a twelve-hour clock without AM and PM': stamped('h:mm:ss'),
      'newest first': reversed(stamped('yyyy-MM-dd HH:mm')),
      'newest first, across midnight, without dates': reversed(stamped('HH:mm')),
      'each row twice': NATIVE.replace(/^\d.*\n/gm, '$&$&'),
      'two exports that overlap': NATIVE.split('\n').slice(0, 120).concat(NATIVE.split('\n').slice(80)).join('\n'),
      'rows out of order': timed('time_s', (t) => t, {
        rows: ROWS.map((_, index) => ROWS[index % 10 === 4 ? index + 1 : index % 10 === 5 ? index - 1 : index]),
      }),
      'the later half first': timed('time_s', (t) => t, { rows: [...ROWS.slice(90), ...ROWS.slice(0, 90)] }),
    }),
  )('%s', async (_, content) => {
    const result = await importText(content);
    expectRows(result);
    expect([...codesOf(result, 'warn'), ...codesOf(result, 'fail')]).toEqual([]);
  });
});

describe.each([
  ['autumn', '2026-10-25T01:10:00'],
  ['spring', '2026-03-29T00:40:00'],
])('the %s clock change', (_, local) => {
  const start = DateTime.fromISO(local, { zone: 'Europe/Berlin' });
  const naive = stamped('yyyy-MM-dd HH:mm:ss', { start });

  test.each([
    ['offsets', stamped("yyyy-MM-dd'T'HH:mm:ssZZ", { start }), {}],
    ['a named zone', naive, { timeZone: 'Europe/Berlin' }],
    ['a named zone, newest first', reversed(naive), { timeZone: 'Europe/Berlin' }],
  ])('is exact with %s', async (_, content, options) => {
    const result = await importText(content, options);
    expectRows(result);
    expect(result.logs[0].originEpochMs).toBe(start.toMillis());
    expect(result.findings).toEqual([]);
  });

  test('is undone with a warning where no zone is known', async () => {
    const result = await importText(naive);
    expectRows(result);
    expect(codesOf(result, 'warn')).toEqual(['clock-change']);
  });
});

test('asks for the date order where the file cannot show it', async () => {
  const content = timed('Time', (t) =>
    START.plus({ seconds: t, days: t > 3000 ? 3 : -1 })
      .minus({ hours: 9 })
      .toFormat('dd/MM/yyyy HH:mm'),
  );
  await expect(importText(content)).rejects.toThrow(
    /line 2: the date 03\/03\/2026 can be read day first or month first.*--date-order/,
  );
  const { logs } = await importText(content, { dateOrder: 'dmy' });
  expect(logs[0].timeS.at(-1)).toBe(4 * 86_400 + 10_800);
});

test('refuses a date order that the file contradicts, and a zone that does not exist', async () => {
  const content = stamped('dd/MM/yyyy HH:mm', { start: START.plus({ days: 20 }) });
  await expect(importText(content, { dateOrder: 'mdy' })).rejects.toThrow('24/03/2026 cannot be read month first');
  await expect(importText(content, { timeZone: 'Mars/Olympus' })).rejects.toThrow('is not a time zone');
});

test('lets one file settle the date order of another, so that the two are joined', async () => {
  const at = (t) => START.plus({ seconds: t }).toFormat('dd/MM/yyyy HH:mm');
  const { logs } = await importFiles({
    'tank.csv': table('Time,Top (C)', (row) => [at(row.t), row.upper]),
    'room.csv': table('Time,Room (C)', (row) => [at(row.t), row.room], { rows: ROWS.slice(0, 80) }),
  });
  expect(logs.map((log) => log.ambientC[5])).toEqual([ROWS[5].room]);
});

test('will not fit bare minutes as seconds', async () => {
  const content = timed('time', (t) => t / 60);
  const result = await importText(content);
  expect(() => requireSettled(result)).toThrow('--map "time=time:min"');
  expectRows(requireSettled(await importText(content, { map: [{ role: 'time', column: 'time:min' }] })));
});

test('will not fit minutes and seconds as hours and minutes', async () => {
  const content = timed('Time', (t) => `${t / 60}:00`);
  expect(codesOf(await importText(content), 'fail')).toEqual(['time-unit']);
  expectRows(await importText(content, { map: [{ role: 'time', column: 'Time:min' }] }));
});

test.each([
  ['a mistyped time', NATIVE.replace('\n6000,', '\n60000,'), ROWS.toSpliced(100, 1)],
  [
    'a clock that is not yet set',
    timed('Time', (t, index) => (index === 1 ? 5 : START.toSeconds() + t)),
    ROWS.toSpliced(1, 1),
  ],
])('leaves out the row of %s, with a warning', async (_, content, rows) => {
  const result = await importText(content);
  expectRows(result, { rows });
  expect(codesOf(result)).toEqual(['wild-times']);
});

test('will not line up channels that each have their own times', async () => {
  const content = table('Time (s),Top (C),Time (s),Bottom (C)', (row) => [row.t, 50, row.t + 900, row.lower]);
  expect(codesOf(await importText(content), 'fail')).toEqual(['several-times']);
});

test('asks for the interval of a file without times', async () => {
  const content = table(NAMES.slice(1), readings);
  await expect(importText(content)).rejects.toThrow('--interval');
  expectRows(await importText(content, { intervalS: 60 }));
});

test('spreads rows over their minute where a spreadsheet dropped the seconds', async () => {
  const rows = simulatedRows('sequence_4500W_rest', 10, 7200);
  const result = await importText(stamped('yyyy-MM-dd HH:mm', { rows, start: START.plus({ seconds: 20 }) }));
  expectRows(result, { rows });
  expect(codesOf(result)).toEqual(['coarse-times']);
});

test('keeps two runs apart where the timer starts again', async () => {
  const result = await importText(timed('time_s', (t) => (t < 6000 ? t : t - 6000)));
  expect(result.logs.map(({ sensors }) => [...sensors[2].temperatureC])).toEqual(
    [ROWS.slice(0, 100), ROWS.slice(100)].map((rows) => rows.map(({ upper }) => upper)),
  );
  expect(result.findings).toMatchObject([{ code: 'time-restart', message: expect.stringContaining('line 102') }]);
});

test('keeps jitter and gaps as they are', async () => {
  const rows = ROWS.filter(({ t }) => t < 5000 || t > 7000).map((row, index) => ({
    ...row,
    t: row.t + (index % 3) * 0.25,
  }));
  const result = await importText(stamped("yyyy-MM-dd'T'HH:mm:ss.SSS", { rows }));
  expectRows(result, { rows });
  expect(codesOf(result)).toEqual(['time-gaps']);
});
