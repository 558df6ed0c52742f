import { readFileSync } from 'node:fs';
import { fixture } from './paths.ts';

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
