import { expect, test } from 'vitest';
import { requireSettled } from '../../../shared/log/import/result.ts';
import { sum } from '../../../shared/numerics/basics.ts';
import { codesOf, expectRows, importText } from '../../support/imported-logs.ts';
import { table } from '../../support/log-rows.ts';
import { fitLogs, HEATING, relativeError, tankLog } from '../../support/tank-log.ts';

const REST = { minutes: 240 };
const CLEAN = tankLog([...HEATING, REST]);

function importWithOneMeter(log, reading = (watts) => watts) {
  const lines = Array.from(log.timeS, (timeS, row) => [
    timeS,
    ...log.sensors.map(({ temperatureC }) => temperatureC[row]),
    reading(log.powerLowerW[row] + log.powerUpperW[row], row),
    20,
  ]);
  return importText(['time_s,T_lower_C,T_middle_C,T_upper_C,Power (W),T_ambient_C', ...lines].join('\n'));
}

const misplacedShare = (imported, log) =>
  sum(imported.powerUpperW.map((watts, row) => Math.abs(watts - log.powerUpperW[row]))) /
  (sum(log.powerLowerW) + sum(log.powerUpperW));

const pulses = (count, step) => Array.from({ length: count }, () => [{ minutes: 1, ...step }, { minutes: 1 }]).flat();

test('shares the power while both elements run, and gives the rest to the one that goes on', async () => {
  const log = tankLog([
    { minutes: 10 },
    { minutes: 25, upperW: 4500, lowerW: 4500 },
    { minutes: 25, lowerW: 4500 },
    REST,
  ]);
  const [imported] = (await importWithOneMeter(log)).logs;
  expect(misplacedShare(imported, log)).toBeLessThan(0.02);
});

test('fits heat that comes in pulses of a minute', async () => {
  const log = tankLog([{ minutes: 10 }, ...pulses(25, { upperW: 3000 }), ...pulses(50, { lowerW: 3000 }), REST]);
  const { logs } = await importWithOneMeter(log);
  expect(misplacedShare(logs[0], log)).toBeLessThan(0.02);
  const [pulsed, steady] = [logs, CLEAN].map((each) => fitLogs(each, 'refined').threeNode.parameters);
  expect(relativeError(pulsed.V_m, steady.V_m)).toBeLessThan(0.05);
});

test.each([65_535, 32_767, 9999, -999, 2 ** 32 - 1])("takes a meter's %d for no reading", async (code) => {
  const result = await importWithOneMeter(CLEAN, (watts, row) => (row % 97 === 50 ? code : watts));
  const [{ powerLowerW, powerUpperW }] = result.logs;
  expect(Math.max(...powerLowerW.map((watts, row) => Math.abs(watts + powerUpperW[row]) || 0))).toBe(4500);
  expect(codesOf(result, 'warn')).toContain('meter-fault');
  expect(codesOf(result, 'fail')).toEqual([]);
});

test('keeps 9999 W among readings of that size', async () => {
  const result = await importWithOneMeter(CLEAN, (watts, row) => watts && 9998 + (row % 3));
  expect(codesOf(result, 'warn')).not.toContain('meter-fault');
});

test('warns of a meter that serves other loads, but not of a clean one', async () => {
  expect(codesOf(await importWithOneMeter(CLEAN, (watts) => watts + 250), 'warn')).toContain('other-loads');
  expect(codesOf(await importWithOneMeter(CLEAN), 'warn')).not.toContain('other-loads');
});

const withMeters = (names, cellsOf, options) =>
  importText(
    table(`time_s,T_lower_C,T_middle_C,T_upper_C,T_ambient_C,${names}`, (row) => [
      row.t,
      row.lower,
      row.middle,
      row.upper,
      row.room,
      ...cellsOf(row.lowerW + row.upperW, row),
    ]),
    options,
  );
const peakW = ({ logs: [log] }) => Math.max(...log.powerLowerW.map((watts, row) => watts + log.powerUpperW[row]));

test.each([
  ['Power L1 (W),Power L2 (W)', (watts) => [watts / 2, watts / 2]],
  ['phase_a_power,phase_b_power,phase_c_power', (watts) => [0.32 * watts, 0.33 * watts, 0.35 * watts]],
  ['Leg 1 (kW),Leg 2 (kW)', (watts) => [watts / 2000, watts / 2000]],
  ['power_mW', (watts) => [1000 * watts]],
])('finds the whole power in %s', async (names, cellsOf) => {
  expect(peakW(requireSettled(await withMeters(names, cellsOf)))).toBeCloseTo(4500, 6);
});

test('keeps two elements on a phase each apart', async () => {
  const result = await withMeters('Power L1 (W),Power L2 (W)', (_, row) => [row.upperW, row.lowerW]);
  expectRows(result);
  expect(codesOf(result, 'info')).not.toContain('summed-phases');
});

test('uses the one phase that the mapping names', async () => {
  const map = [{ role: 'power', column: 'Power L2 (W)' }];
  expect(peakW(await withMeters('Power L1 (W),Power L2 (W)', (watts) => [watts, watts], { map }))).toBe(4500);
});
