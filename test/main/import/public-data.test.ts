import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { importLogFiles } from '../../../main/import/import-files.ts';
import { identify } from '../../../shared/identify/identify.ts';
import { inspect } from '../../../shared/log/import/inspection.ts';
import { requireSettled } from '../../../shared/log/import/result.ts';
import { rolesOf } from '../../support/imported-logs.ts';
import { lacksPublicData, publicData } from '../../support/paths.ts';

const open = (files, options = {}) => importLogFiles(files.map(publicData), options);
const fromF = (fahrenheit) => (fahrenheit - 32) / 1.8;

/** One column's numbers, cut out of the file's text without the importer. */
function columnOf(file, index, headerLines) {
  const separator = file.includes('bms_') ? ';' : ',';
  const lines = readFileSync(publicData(file), 'utf8').split('\n').slice(headerLines);
  return lines
    .map((line) => Number.parseFloat(line.split(separator)[index]?.replaceAll('"', '').replace(',', '.')))
    .filter((value) => !Number.isNaN(value));
}

describe.skipIf(lacksPublicData)('real files', () => {
  test.each([
    // The file, its rows, its span in seconds, its start in UTC, then one column: name, place, header lines and unit.
    ['formats/bms_tank_upper.csv', 1440, 86_340, null, 'Boilertemperatuur Hoog', 1, 1, 'C'],
    ['formats/bms_tank_bottom.csv', 1440, 86_340, null, 'Boilertemperatuur Laag', 1, 1, 'C'],
    ['formats/campbell_toa5.dat', 3, 7200, null, 'AirT_C', 5, 4, 'C'],
    ['formats/grafana_join_by_field.csv', 170, 340.475, '2024-07-26T16:20:14.876Z', 'rates_y', 2, 1, null],
    ['formats/hobo_20024354_fahrenheit.csv', 52, 43_673, '2021-04-08T21:00:00.000Z', 'Temp', 2, 1, 'F'],
    ['formats/hobo_20024354_separated_CEST.csv', 51, 43_673, '2021-04-08T21:00:00.000Z', 'Temp', 3, 2, 'C'],
    ['formats/hobo_6265.csv', 49, 259_200, '2019-11-05T13:00:00.000Z', 'Temp', 2, 2, 'C'],
    ['formats/hobo_connect.csv', 201, 59_556, '2022-03-22T01:40:00.000Z', 'Temperature', 2, 1, 'C'],
    ['formats/home_assistant_history.csv', 1184, 12_597.199, '2025-09-17T16:00:00.000Z', 'power', 1, 1, 'W'],
    ['formats/picolog_temperature.csv', 2470, 24_690, '2022-08-12T14:40:43.000Z', 'TCK01 Last', 5, 1, 'C'],
    ['measured/aosmith-voltex60/Voltex60_DOE_24hr67.csv', 1441, 86_400, null, 'tcouples1', 6, 1, 'F'],
    ['measured/aosmith-voltex60/Voltex60_DP_SHW50.csv', 201, 12_000, null, 'inputPower', 4, 1, 'W'],
    ['measured/bradford-white/RE2H50_UEF67.csv', 8640, 86_390, null, '#6', 10, 1, 'C'],
    ['measured/bradford-white/RE2HP65_HVDT.csv', 5296, 52_950, null, 'Power', 5, 1, 'W'],
    ['measured/bradford-white/RE2HP65_UEF67.csv', 8640, 86_390, null, '#1', 6, 1, 'C'],
    ['measured/ge-geospring/GEred_DOE_24hr50.csv', 1441, 86_400, null, 'tcouples6', 11, 1, 'F'],
    ['measured/ge-geospring/GEred_DOE_24hr67.csv', 1443, 86_520, null, 'tcouples3', 8, 1, 'F'],
    ['measured/ge-geospring/GEred_DP_SHW50.csv', 127, 7560, null, 'tcouples1', 6, 1, 'F'],
    ['measured/ge-geospring/heating.csv', 76, 4500, null, 'P_upper_W', 5, 1, 'W'],
    ['measured/ge-geospring/rest.csv', 486, 29_100, null, 'T_lower_C', 1, 1, 'C'],
    ['measured/ge-geospring/rest_cold_room.csv', 371, 22_200, null, 'T_upper_C', 3, 1, 'C'],
  ])(
    '%s opens with its times, units and values',
    async (file, rows, durationS, startsAt, name, index, headerLines, unit) => {
      const inspection = inspect(await open([file]));
      expect(inspection).toMatchObject({ rows, durationS, logs: [{ startsAt }] });
      const values = columnOf(file, index, headerLines).map((value) => (unit === 'F' ? fromF(value) : value));
      const channel = inspection.channels.find(({ column }) => column.includes(name));
      expect(channel).toMatchObject({ unit, count: values.length, min: Math.min(...values), max: Math.max(...values) });
    },
  );

  test("joins a building system's files, one for each sensor", async () => {
    const { logs } = await open(['formats/bms_tank_upper.csv', 'formats/bms_tank_bottom.csv']);
    expect(logs.map(({ sensors }) => sensors.map(({ role, temperatureC }) => `${role} ${temperatureC[0]}`))).toEqual([
      ['lower 25.87', 'upper 62.26'],
    ]);
  });

  test('finds that sensor 1 is the top, and the rest after the compressor', async () => {
    const result = await open(['measured/bradford-white/RE2H50_UEF67.csv']);
    expect(rolesOf(result)).toMatchObject({
      'Tank Temp #1(℃)': 'upper',
      'Tank Temp #6(℃)': 'lower',
      'DB(℃)': 'ambient',
    });
    const rest = inspect(result).segments.find(({ kind }) => kind === 'rest');
    expect([rest.startS / 60, rest.endS / 60]).toEqual([expect.closeTo(168, -0.5), expect.closeTo(630, -0.5)]);
  });

  test.each([
    ['ge-geospring/GEred_DP_SHW50.csv', [49, 66], [68, 124]],
    ['aosmith-voltex60/Voltex60_DP_SHW50.csv', [36, 51], [0, -1]],
  ])('gives the power in %s to the right element', async (file, upperMinutes, lowerMinutes) => {
    const [log] = (await open([`measured/${file}`])).logs;
    const weak = (watts, [from, to]) => [...watts.subarray(from, to + 1)].filter((value) => value < 4000);
    expect([weak(log.powerUpperW, upperMinutes), weak(log.powerLowerW, lowerMinutes)]).toEqual([[], []]);
  });

  test('the raw laboratory logs fit as their conversions do', async () => {
    const fit = async (files, options) => {
      const { logs, findings } = requireSettled(
        await open(
          files.map((file) => `measured/ge-geospring/${file}.csv`),
          options,
        ),
      );
      return identify({ method: 'refined', volumeM3: 0.1703, volumeFromLabel: false, logs, importFindings: findings })
        .threeNode;
    };
    const loss = ({ U_l, U_m, U_u }) => U_l + U_m + U_u;
    const raw = ['GEred_DP_SHW50', 'GEred_DOE_24hr67'];
    const ambientC = [50, 67.5].map(fromF);
    const map = Object.entries({ lower: 1, middle: 3, upper: 6 }).map(([role, sensor]) => ({
      role,
      column: `tcouples${sensor}`,
    }));
    const converted = (await fit(['heating', 'rest'], {})).parameters;
    const named = (await fit(raw, { ambientC, map })).parameters;
    for (const volume of ['V_l', 'V_m', 'V_u']) expect(Math.abs(named[volume] - converted[volume])).toBeLessThan(0.01);
    expect(Math.abs(loss(named) / loss(converted) - 1)).toBeLessThan(0.15);
    const guessed = await fit(raw, { ambientC });
    expect(guessed.verdict).not.toBe('fail');
    expect(Math.min(...Object.values<number>(guessed.parameters))).toBeGreaterThan(0);
  });
});
