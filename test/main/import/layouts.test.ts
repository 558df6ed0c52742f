import { describe, expect, test } from 'vitest';
import { longRecordsToCsv } from '../../../shared/log/import/long-records.ts';
import { rowAtOrAfter } from '../../../shared/log/log.ts';
import { codesOf, expectRows, importFiles, importText, rolesOf } from '../../support/imported-logs.ts';
import { fahrenheit, NATIVE, NATIVE_HEADER, ROWS, readings, table } from '../../support/log-rows.ts';

const START_MS = Date.UTC(2026, 2, 14, 12, 7);
const iso = (t) => new Date(START_MS + t * 1000).toISOString();
const ENTITIES = {
  lower: 'sensor.tank_bottom_temperature',
  middle: 'sensor.tank_middle_temperature',
  upper: 'sensor.tank_top_temperature',
  lowerW: 'sensor.lower_element_power',
  upperW: 'sensor.upper_element_power',
  room: 'sensor.basement_temperature',
};

/** Grouped by entity, with a row only on change. The room's last row marks the end. */
function changes(stateOf = (key, row) => row[key]) {
  return Object.entries(ENTITIES).flatMap(([key, entity]) =>
    ROWS.filter(
      (row, index) =>
        index === 0 || stateOf(key, row) !== stateOf(key, ROWS[index - 1]) || (key === 'room' && row === ROWS.at(-1)),
    ).map((row) => ({
      entity,
      epochMs: START_MS + row.t * 1000,
      state: String(stateOf(key, row)),
    })),
  );
}
const history = (records) =>
  table(
    'entity_id,state,last_changed',
    ({ entity, state, epochMs }) => [entity, state, new Date(epochMs).toISOString()],
    { rows: records },
  );

describe("Home Assistant's history", () => {
  test('gives back the readings that it left out', async () => {
    const result = await importText(history(changes()));
    expectRows(result);
    expect(result.logs[0].originEpochMs).toBe(START_MS);
  });

  test('comes from records in memory, with their units', async () => {
    const isPower = (key) => key.endsWith('W');
    const records = changes((key, row) => (isPower(key) ? row[key] / 1000 : fahrenheit(row[key])));
    const result = await importText(
      longRecordsToCsv(records.map((record) => ({ ...record, unit: record.entity.endsWith('power') ? 'kW' : '°F' }))),
    );
    expectRows(result, { within: 1e-6 });
    expect(result.findings).toEqual([]);
  });

  test('has a gap while a sensor is unavailable', async () => {
    const { logs } = await importText(
      history(changes((key, row) => (key === 'upper' && row.t >= 1200 && row.t < 1800 ? 'unavailable' : row[key]))),
    );
    const at = (t) => logs[0].sensors[2].temperatureC[rowAtOrAfter(logs[0].timeS, t)];
    expect([1140, 1200, 1740, 1800].map(at)).toEqual([ROWS[19].upper, Number.NaN, Number.NaN, ROWS[30].upper]);
  });

  test('keeps unmarked hourly means out of the fit', async () => {
    const hourly = (entity) =>
      [5, 4, 3, 2, 1].map((hours) => ({
        entity,
        state: String(20 + hours / 7),
        epochMs: Date.UTC(2026, 2, 14, 12 - hours),
      }));
    const records = Object.values(ENTITIES).flatMap((entity) => [
      ...hourly(entity),
      ...changes().filter((record) => record.entity === entity),
    ]);
    const result = await importText(history(records));
    expect(result.logs[0].exclusions).toEqual([{ startS: 0, endS: 5 * 3600 + 420, reason: 'Hourly means' }]);
    expect(codesOf(result)).toContain('hourly-means');
  });

  test("reads switches, and a heater's ragged attributes but not its setpoint", async () => {
    const records = changes((key, row) => (key.endsWith('W') ? (row[key] ? 'on' : 'off') : row[key])).filter(
      ({ entity }) => entity !== ENTITIES.upper,
    );
    const heater = ROWS.map((row) => `water_heater.tank_top,electric,${iso(row.t)},${row.upper},electric,55\n`).join(
      '',
    );
    const content =
      history(records).replace('last_changed', 'last_changed,current_temperature,operation_mode,temperature') + heater;
    const result = await importText(content, { elementPowerW: 4500 });
    expectRows(result);
    expect(codesOf(result, 'warn')).toEqual([]);
  });
});

test('reads a long table in order of time, under any names', async () => {
  const rows = ROWS.flatMap((row) =>
    Object.entries(ENTITIES).map(([key, entity]) => [iso(row.t), entity.slice(7), row[key]]),
  );
  expectRows(await importText(table('Zeitpunkt,Messstelle,Zahl', (cells) => cells, { rows })));
});

test("reads InfluxDB's export, and none of its bookkeeping", async () => {
  const rows = ROWS.flatMap((row) =>
    ['lower', 'middle', 'upper'].map((key, at) => ['', '_result', at, iso(row.t), row[key], 'temp', key]),
  );
  const result = await importText(
    table('#group,false\n,result,table,_time,_value,_field,location', (cells) => cells, { rows }),
  );
  expect(rolesOf(result)).toEqual({ 'lower temp': 'lower', 'middle temp': 'middle', 'upper temp': 'upper' });
});

test('reads a wide table that is filled in only on change', async () => {
  const keys = Object.keys(ENTITIES);
  const cells = (row, index) => [
    iso(row.t),
    ...keys.map((key) => (index > 0 && key.endsWith('W') && row[key] === ROWS[index - 1][key] ? '' : row[key])),
  ];
  expectRows(await importText(table(`Time,${Object.values(ENTITIES)}`, cells)));
});

describe('several files', () => {
  const single = (key, header = 'time,value', rows = ROWS, timeOf = iso) =>
    table(header, (row) => [timeOf(row.t), row[key]], { rows });
  const NAMES = {
    lower: 'bottom',
    middle: 'middle',
    upper: 'top',
    lowerW: 'lower_power',
    upperW: 'upper_power',
    room: 'room',
  };

  test.each([
    ['dates', iso],
    ['elapsed seconds', (t) => t],
  ])("are joined by %s where each holds one channel, named by the file's name", async (_, timeOf) => {
    const result = await importFiles(
      Object.fromEntries(
        Object.entries(NAMES).map(([key, name]) => [`${name}.csv`, single(key, 'time_s,value', ROWS, timeOf)]),
      ),
    );
    expectRows(result);
    expect(result.rows).toBe(ROWS.length);
  });

  test('are joined and ordered where like loggers wrote them, out of step', async () => {
    const late = ROWS.map((row) => ({ ...row, t: row.t + 20 }));
    const files = {
      'a.csv': single('upper', 'Time,Temp (C)'),
      'b.csv': single('lower', 'Time,Temp (C)', late),
      'c.csv': single('middle', 'Time,Temp (C)'),
    };
    const [log] = (await importFiles(files)).logs;
    expect(log.sensors.map(({ name }) => name)).toEqual(['b: Temp (C)', 'c: Temp (C)', 'a: Temp (C)']);
    expect(log.sensors[2].temperatureC[rowAtOrAfter(log.timeS, 1220)]).toBeCloseTo(
      (2 * ROWS[20].upper + ROWS[21].upper) / 3,
      9,
    );
    const map = [
      { role: 'lower', column: 'a.csv' },
      { role: 'upper', column: 'b.csv:Temp (C):C' },
    ];
    expect((await importFiles(files, { map })).logs[0].sensors.map(({ name }) => name[0])).toEqual(['a', 'c', 'b']);
  });

  test('stay apart where they are runs of one tank, each with its own room', async () => {
    const run = (rows, header) => table(header, (row) => [row.t - rows[0].t, ...readings(row).slice(0, 5)], { rows });
    const files = {
      'heating.csv': run(ROWS.slice(0, 70), NATIVE_HEADER.replace(',T_ambient_C', '')),
      'rest.csv': run(ROWS.slice(70), 'seconds,T1,T2,T3,P1,P2'),
    };
    const result = await importFiles(files, { ambientC: [10, 20] });
    expect(result.logs.map((log) => [log.name, log.timeS.length, log.ambientC[0]])).toEqual([
      ['heating.csv', 70, 10],
      ['rest.csv', 111, 20],
    ]);
    expect(rolesOf(result)).toMatchObject({ T1: 'lower', T3: 'upper' });
    await expect(importFiles(files, { ambientC: [10, 20, 30] })).rejects.toThrow(
      '3 room temperatures are given for 2 files',
    );
  });

  test("share one room logger's file", async () => {
    const run = (rows) => table('Time,Bottom (C),Top (C)', (row) => [iso(row.t), row.lower, row.upper], { rows });
    const { logs } = await importFiles({
      'one.csv': run(ROWS.slice(0, 70)),
      'two.csv': run(ROWS.slice(100)),
      'air.csv': single('room', 'Time,Room (C)'),
    });
    expect(logs.map((log) => [log.timeS.length, log.ambientC[0]])).toEqual([
      [70, ROWS[0].room],
      [81, ROWS[100].room],
    ]);
  });

  test('ask for the zone before a local clock is joined to UTC', async () => {
    const files = {
      'tank.csv': single('upper', 'Time,Top (C)', ROWS, (t) => iso(t + 3600).slice(0, 19)),
      'plug.csv': single('upperW', 'Time,Upper power (W)'),
    };
    await expect(importFiles(files)).rejects.toThrow('--time-zone');
    expectRows(await importFiles(files, { timeZone: 'Europe/Berlin' }), { keys: ['upper', 'upperW'] });
  });

  test('count a file that is given twice only once', async () => {
    const result = await importFiles({ 'a.csv': NATIVE, 'copy of a.csv': NATIVE });
    expectRows(result);
    expect(codesOf(result)).toEqual(['repeated-file']);
  });
});
