import { describe, expect, test } from 'vitest';
import { withoutCompressor } from '../../../shared/log/compressor-runs.ts';
import { requireSettled } from '../../../shared/log/import/result.ts';
import { codesOf, expectRows, importText, rolesOf } from '../../support/imported-logs.ts';
import { fahrenheit, NATIVE, NATIVE_HEADER, ROWS, readings, simulatedRows, table } from '../../support/log-rows.ts';

const TEMPERATURES = ['lower', 'middle', 'upper'];
const temperatures = (row) => [row.lower, row.middle, row.upper];
const withSensors = (names, cellsOf, options = {}) =>
  table(
    `time_s,T_lower_C,T_middle_C,T_upper_C,${names}`,
    (row, index) => [row.t, ...temperatures(row), ...cellsOf(row, index)],
    options,
  );
const HEAT = { keys: ['lowerW', 'upperW'] };
const totalW = (row) => row.lowerW + row.upperW;
const usedKWh = (rows, index, power = totalW) =>
  rows.slice(0, index).reduce((sum, row) => sum + (power(row) * (rows[1].t - rows[0].t)) / 3.6e6, 0);
const minutesOn = (log, watts) =>
  watts.reduce((sum, value, row) => sum + ((value / 4500) * (log.timeS[row + 1] - log.timeS[row]) || 0), 0) / 60;

test.each([
  'Zeit [s],Speichertemperatur unten [°C],Speichertemperatur Mitte [°C],Speichertemperatur oben [°C],Heizstab unten [W],Heizstab oben [W],Raumtemperatur [°C]',
  'Temps (s),Température bas,Température milieu,Température haut,Puissance bas,Puissance haut,Température ambiante',
  'Tijd (s),Boiler onder,Boiler midden,Boiler boven,Vermogen onder,Vermogen boven,Omgeving',
  'Tiempo (s),Temperatura inferior,Temperatura media,Temperatura superior,Potencia inferior,Potencia superior,Ambiente',
  'elapsedSeconds,tankBottomTempC,tankMidTempC,tankTopTempC,lowerPowerW,upperPowerW,ambientTempC',
  'seconds,T_bot,T_mid,T_top,P_low,P_up,T_amb',
  't [s],bottom,lower element temp,upper element temp,lower element,upper element,garage',
  'Time (s),Tl,Tm,Tu,Heater 2 (W),Heater 1 (W),Ta',
  'Time (s),Probe C,Probe B,Probe A,Lower kettle W,Upper kettle W,Room',
  'Time (s),Ch1,Ch2,Ch3,P1,P2,Air',
  `time_s,${['Bottom', 'Middle', 'Top'].map((label) => `"Temp, °C (LGR S/N: 1, SEN S/N: 2, LBL: ${label})"`)},P1,P2,"Temp, °C (LGR S/N: 1, LBL: Room)"`,
  'time_s,garage_solar_tank_bottom,garage_solar_tank_middle,garage_solar_tank_top,garage_heater_lower_power,garage_heater_upper_power,garage_temperature',
])('finds the roles in %s', async (header) => {
  expectRows(requireSettled(await importText(NATIVE.replace(NATIVE_HEADER, header))));
});

test('finds the roles in a file with no header, and warns of its guesses', async () => {
  const result = await importText(table(null, (row) => [row.t, ...readings(row)]));
  expectRows(result);
  expect(codesOf(result, 'warn')).toContain('assumed-room-probe');
});

describe('temperatures', () => {
  const scaled = (header, convert) =>
    table(header, (row) => [row.t, ...temperatures(row).map(convert), row.lowerW, row.upperW, convert(row.room)]);
  const BARE = 'time_s,bottom,middle,top,P_lower_W,P_upper_W,room';

  test.each([
    ['labelled °F', NATIVE_HEADER.replaceAll('_C', '_F'), fahrenheit],
    ['unlabelled °F', BARE, fahrenheit],
    ['thousandths of a degree', BARE.replace(/bottom|middle|top|room/g, '$&_temp'), (celsius) => celsius * 1000],
    ['unlabelled kelvins', BARE, (celsius) => celsius + 273.15],
  ])('converts %s', async (_, header, convert) => {
    expectRows(await importText(scaled(header, convert)), { within: 1e-6 });
  });

  test('will not fit °F that is labelled °C, until the unit is given', async () => {
    const content = scaled(NATIVE_HEADER, fahrenheit);
    const result = await importText(content);
    expect(() => requireSettled(result)).toThrow(/is labelled C.*:F"/);
    const map = ['lower', 'middle', 'upper', 'ambient'].map((role) => ({ role, column: `T_${role}_C:F` }));
    expectRows(requireSettled(await importText(content, { map })), { within: 1e-6 });
  });

  test('will not fit tenths of a degree as °F', async () => {
    expect(codesOf(await importText(scaled(BARE, (celsius) => Math.round(celsius * 10))), 'fail')).toContain(
      'wrong-unit',
    );
  });

  test("warns where two tanks' sensors claim one role", async () => {
    const result = await importText(
      table('time_s,Tank A top (C),Tank B top (C)', (row) => [row.t, row.upper, row.middle]),
    );
    expect(codesOf(result, 'warn')).toEqual(['several-candidates']);
  });

  test('gives the tank and the room each their own scale', async () => {
    expectRows(await importText(table(BARE, (row) => [row.t, ...readings(row).slice(0, 5), fahrenheit(row.room)])), {
      within: 1e-6,
    });
  });

  test('reads one-wire probes under their serial numbers', async () => {
    const content = scaled(
      'time_s,28-071cbc72,28-071d1a3f,28-071e99b0,P_lower_W,P_upper_W,ambient',
      (celsius) => celsius * 1000,
    );
    expectRows(await importText(content), { within: 1e-6 });
  });

  test('finds the room among probes in no order', async () => {
    const rows = simulatedRows('sequence_4500W_rest', 300);
    const result = await importText(
      table('time_s,A,B,C,D', (row) => [row.t, row.middle, row.room, row.upper, row.lower], { rows }),
    );
    expect(rolesOf(result)).toEqual({ A: 'middle', B: 'ambient', C: 'upper', D: 'lower' });
  });

  test('asks for the sensors where it finds none', async () => {
    expect(codesOf(await importText(table('time_s,Power (W)', (row) => [row.t, totalW(row)])), 'fail')).toEqual([
      'no-tank-sensor',
    ]);
  });

  test('warns where the readings fit either scale', async () => {
    const result = await importText(table('time_s,tank', (row) => [row.t, 75 - row.t / 5000]));
    expect(codesOf(result, 'warn')).toEqual(['assumed-unit']);
  });

  test('finds which end is the top, and passes over an average, a dead probe and the outlet', async () => {
    const cells = (row) => [
      row.t,
      row.upper,
      -127,
      row.middle,
      row.lower,
      ((row.upper + row.middle + row.lower) / 3).toFixed(2),
      row.upper - 1,
      55,
    ];
    const result = await importText(table('time_s,TC1,TC2,TC3,TC4,TC5,Outlet temp,Setpoint', cells));
    expect(rolesOf(result)).toEqual({ TC1: 'upper', TC3: 'middle', TC4: 'lower' });
    expect(result.findings).toContainEqual(
      expect.objectContaining({ code: 'sensor-fault', message: expect.stringContaining('"TC2" reads -127') }),
    );
  });

  test.each([85, 0])('leaves out a probe that stays at %d', async (stuck) => {
    const result = await importText(table(NATIVE_HEADER, (row) => [row.t, stuck, ...readings(row).slice(1)]));
    expect(result.logs[0].sensors.map(({ role }) => role)).toEqual(['middle', 'upper']);
    expect(codesOf(result)).toEqual(['sensor-fault']);
  });

  test('takes a stated room temperature, and leaves an unknown one missing', async () => {
    const content = withSensors('P_lower_W', (row) => [row.lowerW]);
    expect((await importText(content)).logs[0]).toMatchObject({ ambientSource: 'missing' });
    const [log] = (await importText(content, { ambientC: [18] })).logs;
    expect([log.ambientSource, log.ambientC[7]]).toEqual(['assumed', 18]);
  });
});

describe('power', () => {
  test.each([
    ['kW', 'lower (kW),upper (kW)', (row) => [row.lowerW / 1000, row.upperW / 1000]],
    ['unlabelled kW', 'lower power,upper power', (row) => [row.lowerW / 1000, row.upperW / 1000]],
    ['the energy of each minute', 'Lower (Wh),Upper (Wh)', (row) => [row.lowerW / 60, row.upperW / 60]],
    ['blanks for off', 'Lower power (W),Upper power (W)', (row) => [row.lowerW || '', row.upperW || '']],
    [
      'volts and amps',
      'Voltage (V),Lower current (A),Upper current (A)',
      (row) => [240, row.lowerW / 240, row.upperW / 240],
    ],
    ['a 30 W idle floor', 'P_lower_W,P_upper_W', (row) => [row.lowerW + 30, row.upperW + 30]],
    ['a reversed clamp', 'P_lower_W,P_upper_W', (row) => [-row.lowerW, row.upperW]],
    [
      'one meter and two relays',
      'Power (W),Lower relay,Upper relay',
      (row) => [totalW(row), Number(row.lowerW > 0), Number(row.upperW > 0)],
    ],
    ['one meter and one element', 'Total power (W),Upper element (W)', (row) => [totalW(row), row.upperW]],
    [
      'energy counters',
      'Lower (kWh),Upper energy',
      (_, index) => [812 + usedKWh(ROWS, index, (row) => row.lowerW), 1000 * usedKWh(ROWS, index, (row) => row.upperW)],
    ],
  ])('reads %s', async (_, names, cellsOf) => {
    const result = requireSettled(await importText(withSensors(names, cellsOf)));
    expectRows(result, { ...HEAT, within: 1e-3 });
    expect(result.logs[0]).toMatchObject({ powerSource: 'measured', powerSplitInferred: false });
  });

  test.each([
    ['on', 'off'],
    ['1', '0'],
    ['WAHR', 'FALSCH'],
  ])('asks for the rating of %s and %s, and marks it as assumed', async (on, off) => {
    const content = withSensors('Lower element,Upper element', (row) => [row.lowerW ? on : off, row.upperW ? on : off]);
    const unrated = await importText(content);
    expect(() => requireSettled(unrated)).toThrow('--element-power');
    const result = requireSettled(await importText(content, { elementPowerW: 4500 }));
    expectRows(result, HEAT);
    expect(result.logs[0].powerSource).toBe('assumed');
  });

  const FINE = simulatedRows('sequence_4500W_rest', 10, 7200);

  test.each([
    ['one meter', 'Power (W)', (row) => [totalW(row)], 0.35],
    [
      'one coarse counter',
      'Energy (kWh)',
      (_, index) => [(Math.floor(usedKWh(FINE, index) * 20 + 1e-9) / 20).toFixed(2)],
      0.8,
    ],
    ['no power at all', 'Power (W)', () => ['unknown'], 2],
  ])('gives %s to the element whose zone warms', async (_, name, cellsOf, withinMinutes) => {
    const [log] = (await importText(withSensors(name, cellsOf, { rows: FINE }), { elementPowerW: 4500 })).logs;
    expect(Math.abs(minutesOn(log, log.powerUpperW) - 25)).toBeLessThan(withinMinutes);
    expect(Math.abs(minutesOn(log, log.powerLowerW) - 30)).toBeLessThan(withinMinutes);
    expect(log).toMatchObject({ powerSplitInferred: true, exclusions: [] });
  });

  test('asks for the rating where power is unknown throughout', async () => {
    const content = withSensors('Power (W)', () => ['unknown']);
    expect(codesOf(await importText(content), 'fail')).toEqual(['element-power-needed']);
    expect((await importText(content, { elementPowerW: 4500 })).logs[0].powerSource).toBe('assumed');
  });

  test("does not take a resting tank's idle watts for kilowatts", async () => {
    const { logs } = await importText(withSensors('power', () => [3], { rows: ROWS.slice(80) }));
    expect(Math.max(...logs[0].powerLowerW, ...logs[0].powerUpperW)).toBe(0);
  });

  test("keeps a compressor's run from the elements, unless the rating shows a small element", async () => {
    const content = withSensors('Power (W)', (row) => [row.t >= 6000 && row.t < 7200 ? 450 : totalW(row)]);
    expect(withoutCompressor((await importText(content)).logs[0]).exclusions).toEqual([
      { startS: 6000, endS: 8100, reason: 'Compressor running' },
    ]);
    expect((await importText(content, { elementPowerW: 450 })).logs[0].compressorW).toBeUndefined();
  });

  test('will not fit kilowatts that are labelled W', async () => {
    const result = await importText(withSensors('Power (W)', (row) => [totalW(row) / 1000]));
    expect(() => requireSettled(result)).toThrow('--map "power=Power (W):kW"');
  });

  test('scales a duty in per cent by the rating', async () => {
    const content = withSensors('Heater (%)', (row) => [totalW(row) / 90]);
    const [log] = (await importText(content, { elementPowerW: 9000, map: [{ role: 'power', column: 'Heater' }] })).logs;
    expect([log.powerUpperW[20], log.powerLowerW[50]]).toEqual([4500, 4500]);
  });

  test('asks which of two unrelated meters is the heater', async () => {
    const result = await importText(withSensors('Dryer power (W),Plug power (W)', (row) => [0, totalW(row)]));
    expect(() => requireSettled(result)).toThrow('--map power=COLUMN');
  });
});

describe('a mapping', () => {
  const ODD = NATIVE.replace(NATIVE_HEADER, 'a,Ch: 1,Ch: 2,Ch: 3 (°C),e,f,g');

  test('names columns by name or number, with colons and units', async () => {
    const columns = {
      time: 'a:s',
      lower: 'Ch: 1',
      middle: 'ch: 2:C',
      upper: '4',
      'power-lower': 'e:W',
      'power-upper': 'f',
      ambient: 'g',
    };
    expectRows(await importText(ODD, { map: Object.entries(columns).map(([role, column]) => ({ role, column })) }));
  });

  test('overrules the names, and can ignore a column', async () => {
    const map = [
      { role: 'upper', column: 'T_lower_C' },
      { role: 'lower', column: 'T_upper_C' },
      { role: 'ignore', column: 'T_ambient_C' },
    ];
    const result = await importText(NATIVE, { map });
    expectRows(result, {
      keys: TEMPERATURES,
      rows: ROWS.map((row) => ({ ...row, lower: row.upper, upper: row.lower })),
    });
    expect(result.logs[0].ambientSource).toBe('missing');
  });

  test.each([
    [[{ role: 'upper', column: 'Top' }], /no column "Top".*"T_upper_C"/],
    [[{ role: 'upper', column: 'T_upper_C:kW' }], /"kW" is not a unit for the role upper. Use one of C, F, K/],
    [['T_upper_C', 'T_lower_C'].map((column) => ({ role: 'upper', column })), /all given the role upper/],
  ])('is refused with its remedy: %j', async (map, message) => {
    await expect(importText(NATIVE, { map })).rejects.toThrow(message);
  });
});
