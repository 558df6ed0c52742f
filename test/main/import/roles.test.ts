import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { identify } from '../../../shared/identify/identify.ts';
import { requireSettled } from '../../../shared/log/import/result.ts';
import { codesOf, expectRows, importFiles, importText, rolesOf } from '../../support/imported-logs.ts';
import { fahrenheit, ROWS, simulatedRows, table } from '../../support/log-rows.ts';
import { fixture } from '../../support/paths.ts';

const KEYS = { keys: ['lower', 'middle', 'upper', 'lowerW', 'upperW'] };
const jitter = (index) => ((index * 7) % 5) / 16;
const between = (a, b, share) => (a + share * (b - a)).toFixed(2);
/** A log from `{ name: (row, index) => cell }`, with the time and both powers added. */
const logOf = (columns, rows = ROWS) =>
  table(
    `time_s,${Object.keys(columns)},P_lower_W,P_upper_W`,
    (row, index) => [row.t, ...Object.values(columns).map((cell) => cell(row, index)), row.lowerW, row.upperW],
    { rows },
  );
const [lower, middle, upper] = ['lower', 'middle', 'upper'].map((key) => (row) => row[key]);
const PROBES = { tank_lower: lower, tank_middle: middle, tank_upper: upper };
const totalW = (index) => ROWS[index].lowerW + ROWS[index].upperW;
const probeNames = ({ logs }) => logs[0].sensors.map(({ name }) => name);

test.each(['log-setting-columns.csv', 'log-spaced-header-tabbed-rows.txt'])('%s fits the true tank', async (name) => {
  const content = readFileSync(fixture(`cases/${name}`));
  const result = requireSettled(await importText(content));
  expect(probeNames(result).join()).toMatch(
    /^(T_lower_C|tank_lower_temperature),.*,(T_upper_C|tank_upper_temperature)$/,
  );
  const { V_u, V_m } = identify({ logs: result.logs, volumeM3: 0.1893 }).threeNode.parameters;
  expect([V_u * 1000, V_m * 1000]).toEqual([expect.closeTo(54, -0.6), expect.closeTo(93, -0.6)]);
});

describe('what is no probe', () => {
  test.each([
    ['constant setpoints of any name', { lower_wish_temp: () => 50, upper_wish_temp: () => 52 }],
    ['a setpoint on a schedule', { upper_temp: (_, index) => (index < 40 ? 45 : 60) }],
    ['a flue', { water_heater_flue_temp: (_, index) => 25 + jitter(index) }],
    ['a cool spot of unknown name', { water_heater_xyz_temp: (_, index) => 25 + jitter(index) }],
    ["a battery's charge", { 'Battery SoC': (_, index) => 30 + index / 4, SoC: (_, index) => 40 + index / 4 }],
  ])('leaves out %s', async (_, others) => {
    const result = requireSettled(await importText(logOf({ ...others, ...PROBES })));
    expect(probeNames(result)).toEqual(Object.keys(PROBES));
    expectRows(result, KEYS);
  });

  test('takes no constant for the only upper probe of a tank that starts cold below a hotter middle', async () => {
    const result = await importText(logOf({ tank_lower: lower, tank_middle: middle, tank_upper: () => 22 }));
    expect(probeNames(result)).toEqual(['tank_lower', 'tank_middle']);
    expect(codesOf(result, 'warn')).toContain('not-a-probe');
  });

  test('reads no share that stops at 100 as a temperature', async () => {
    const result = await importText(logOf({ Ladung: (_, index) => Math.min(100, 40 + 1.5 * index) }));
    expect(probeNames(result)).toEqual([]);
  });

  test('takes the middle from the numbered probes between a named top and bottom', async () => {
    const hot = simulatedRows('uniform_hot_rest', 300, 6 * 3600);
    const numbered = [1, 2, 3].map((n) => [`Sensor ${n} (°C)`, (row) => between(row.lower, row.upper, n / 4)]);
    const columns = { tank_top: upper, tank_bottom: lower, heater_vent_temp: (_, index) => 25 + jitter(index) };
    expect(rolesOf(await importText(logOf({ ...columns, ...Object.fromEntries(numbered) }, hot)))).toEqual({
      ...{ tank_top: 'upper', tank_bottom: 'lower', P_lower_W: 'power-lower', P_upper_W: 'power-upper' },
      ...{ 'Sensor 1 (°C)': 'tank', 'Sensor 2 (°C)': 'middle', 'Sensor 3 (°C)': 'tank' },
    });
  });

  test.each(['Temperatur Mittig', 'Temperatur halvvägs'])('finds the middle in %s', async (name) => {
    const columns = { 'Speicher unten': lower, [name]: middle, 'Speicher oben': upper, Wassertemperatur: () => 55 };
    expectRows(await importText(logOf(columns)), KEYS);
  });

  test.each([
    ['a heat balance', (index) => totalW(index) - 120],
    ['a change of power', (index) => totalW(index) - totalW(Math.max(0, index - 1))],
  ])('does not take %s, which goes negative, for the power', async (_, wattsAt) => {
    const cells = (row, index) => [row.t, row.lower, row.middle, row.upper, wattsAt(index)];
    const result = await importText(table('time_s,bottom,middle,top,tank_net_heat_W', cells));
    expect(rolesOf(result).tank_net_heat_W).toBeUndefined();
    expect(codesOf(result)).toEqual(expect.arrayContaining(['not-a-meter', 'element-power-needed']));
  });
});

describe('the columns of two tanks', () => {
  const twoTanks = (header) =>
    table(`time_s,${header}`, (row, index) => [
      ...[row.t, 40 + jitter(index), 50 - index / 50, 60 - index / 50, 0],
      ...[row.lower, row.middle, row.upper, row.lowerW + row.upperW],
    ]);

  test.each([
    'tank1_bottom,tank1_mid,tank1_top,tank1_power,tank2_bottom,tank2_mid,tank2_top,tank2_power',
    'buffer_T1,buffer_T2,buffer_T3,buffer_W,dhw_T1,dhw_T2,dhw_T3,dhw_W',
  ])('asks, and one probe settles it: %s', async (header) => {
    expect(codesOf(await importText(twoTanks(header)), 'fail')).toEqual(['several-tanks']);
    const map = [{ role: 'upper', column: header.split(',')[6] }];
    const result = requireSettled(await importText(twoTanks(header), { map }));
    expect(Object.keys(rolesOf(result))).toEqual(header.split(',').slice(4));
    expectRows(result, { keys: ['lower', 'middle', 'upper'] });
  });

  test('warns where one number each may name two tanks', async () => {
    expect(codesOf(await importText(logOf({ 'Tank1 Temp': upper, 'Tank2 Temp': middle })), 'warn')).toEqual([
      'assumed-sensor-order',
    ]);
  });

  test('asks nothing of two sets of probes that agree', async () => {
    const result = await importText(logOf({ ...PROBES, spare_lower_temp: lower, spare_upper_temp: upper }));
    expect(codesOf(result, 'fail')).toEqual([]);
  });
});

describe('relays', () => {
  const RATED = { elementPowerW: 4500 };
  const relays = (lowerOf, upperOf) =>
    table('time_s,bottom,middle,top,relay_lower,relay_upper', (row) => [
      ...[row.t, row.lower, row.middle, row.upper],
      ...[lowerOf(row.lowerW > 0), upperOf(row.upperW > 0)],
    ]);
  const low = (isOn) => Number(!isOn);

  test.each([
    ['both active low', low, low, ['active-low']],
    ['one active low', Number, low, ['active-low']],
    ['neither active low', Number, Number, []],
  ])('reads %s', async (_, lowerOf, upperOf, warnings) => {
    const result = await importText(relays(lowerOf, upperOf), RATED);
    expectRows(result, KEYS);
    expect(codesOf(result, 'warn')).toEqual(warnings);
  });

  test("keeps the user's word, and a plug that is always on", async () => {
    const map = ['lower', 'upper'].map((name) => ({ role: `power-${name}`, column: `relay_${name}:on/off` }));
    expect(codesOf(await importText(relays(low, low), { ...RATED, map }))).not.toContain('active-low');
    const plugged = table('time_s,bottom,middle,top,relay', (row) => [row.t, row.lower, row.middle, row.upper, 1]);
    expect(codesOf(await importText(plugged, RATED))).not.toContain('active-low');
  });
});

test('reads files with one header alike, though a rest alone shows neither the order nor the scale', async () => {
  const header = 'time_s,Probe 1,Probe 2,Probe 3,Power (W)';
  const heating = table(header, (row) => [
    row.t,
    ...[row.upper, row.middle, row.lower].map(fahrenheit),
    row.lowerW + row.upperW,
  ]);
  const rest = table(header, (row, index) => [row.t, ...[0, 0.2, 0.4].map((offset) => 62 + offset - index / 100), 0]);
  const { logs } = await importFiles({ 'rest.csv': rest, 'heating.csv': heating });
  expect(logs.map(({ sensors }) => sensors[2].name)).toEqual(['Probe 1', 'Probe 1']);
  expect(logs[0].sensors[2].temperatureC[0]).toBeCloseTo(16.67, 2);
});
