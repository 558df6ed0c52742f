import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { importLogFiles } from '../../main/import/import-files.ts';
import { rowAtOrAfter } from '../../shared/log/log.ts';
import { fixture, scratchFolder } from './paths.ts';

/** A simulated log's rows, read without the importer. */
export function simulatedRows(name, everyS = 10, untilS = Infinity) {
  return readFileSync(fixture(`simulated/logs/${name}.csv`), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number))
    .map(([t, lower, middle, upper, lowerW, upperW, room]) => ({ t, lower, middle, upper, lowerW, upperW, room }))
    .filter(({ t }) => t % everyS === 0 && t <= untilS);
}

/** Three hours, a row a minute: idle to minute 10, the upper element to 35, the lower to 65, then rest. */
export const ROWS = simulatedRows('sequence_4500W_rest', 60, 10_800);

export const NATIVE_HEADER = 'time_s,T_lower_C,T_middle_C,T_upper_C,P_lower_W,P_upper_W,T_ambient_C';
export const readings = (row) => [row.lower, row.middle, row.upper, row.lowerW, row.upperW, row.room];
export const fahrenheit = (celsius) => Number((celsius * 1.8 + 32).toFixed(6));

/** A table with a line for each of the rows. */
export const table = (header, cellsOf, { separator = ',', rows = ROWS } = {}) =>
  `${[header, ...rows.map((row, index) => cellsOf(row, index).join(separator))].filter((line) => line !== null).join('\n')}\n`;

export const NATIVE = table(NATIVE_HEADER, (row) => [row.t, ...readings(row)]);

/** Saves `{ name: content }` in a new folder, and gives the paths. */
export function saved(files) {
  const folder = scratchFolder();
  return Object.entries(files).map(([name, content]) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content as string);
    return join(folder, name);
  });
}

export const importFiles = (files, options = {}) => importLogFiles(saved(files), options);
export const importText = (content, options = {}) => importFiles({ 'log.csv': content }, options);

export const codesOf = ({ findings }, severity = undefined) =>
  findings.filter((finding) => !severity || finding.severity === severity).map(({ code }) => code);
export const rolesOf = ({ channels }) =>
  Object.fromEntries(channels.filter(({ role }) => role && role !== 'time').map(({ column, role }) => [column, role]));

/** Asserts that the import is one log, which holds the rows' values at the rows' times. */
export function expectRows(
  { logs },
  { rows = ROWS, keys = ['lower', 'middle', 'upper', 'lowerW', 'upperW', 'room'], within = 0 } = {},
) {
  expect(logs).toHaveLength(1);
  const [log] = logs;
  const columns = {
    ...Object.fromEntries(log.sensors.map(({ role, temperatureC }) => [role, temperatureC])),
    lowerW: log.powerLowerW,
    upperW: log.powerUpperW,
    room: log.ambientC,
  };
  const places = rows.map(({ t }) => rowAtOrAfter(log.timeS, t + log.timeS[0]));
  expect(places.map((place) => log.timeS[place] - log.timeS[0])).toEqual(rows.map(({ t }) => t));
  expect(places.at(-1)).toBe(log.timeS.length - 1);
  for (const key of keys) {
    const values = rows.map((row, index) => {
      const value = columns[key]?.[places[index]];
      return Math.abs(value - row[key]) <= within ? row[key] : value;
    });
    expect(values, key).toEqual(rows.map((row) => row[key]));
  }
}
