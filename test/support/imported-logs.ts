import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { importLogFiles } from '../../main/import/import-files.ts';
import { rowAtOrAfter } from '../../shared/log/log.ts';
import { ROWS } from './log-rows.ts';
import { scratchFolder } from './paths.ts';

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
