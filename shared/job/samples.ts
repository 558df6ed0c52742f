import * as z from 'zod';
import { UserError } from '../errors.ts';
import type { HeaterInfo } from '../heater/heater.ts';
import { NODE_ROLES, SIMULATED_COLUMN } from '../log/log.ts';

export const nodeColumn = (role: string): string => `T_${role}_C`;
export const tankColumn = (index: number): string => `T_tank${index + 1}_C`;

/** Rows of `samples.csv`, from `firstRow` on. Null is "no reading"; a row with only its time marks a gap. */
export const sampleTableSchema = z.object({
  columns: z.array(z.string()),
  firstRow: z.number(),
  rows: z.array(z.array(z.number().nullable())),
});
export type SampleTable = z.output<typeof sampleTableSchema>;
export type SampleRow = SampleTable['rows'][number];

export const isGapRow = (row: SampleRow): boolean => row.every((cell, column) => column === 0 || cell === null);

/** The log format's columns in its order, less those that this heater lacks, then its further ones. */
export function sampleColumns(info: HeaterInfo): string[] {
  return [
    'time_s',
    ...NODE_ROLES.filter((role) => info.nodeSensors.includes(role)).map(nodeColumn),
    'P_lower_W',
    'P_upper_W',
    ...(info.hasAmbient ? ['T_ambient_C'] : []),
    ...(info.hasFlow ? ['flow_L_min'] : []),
    ...(info.hasInlet ? ['T_inlet_C'] : []),
    ...info.tankSensors.map((_, index) => tankColumn(index)),
  ];
}

export const formatSampleRow = (row: SampleRow): string => `${row.map((cell) => cell ?? '').join(',')}\n`;

/** Reads whole lines only, less the closing mark of a simulated heater. A last line without its line end was torn by a crash, and may hold half a number. */
export function parseSamples(text: string, source: string): SampleTable {
  const [header, ...lines] = text.split(/\r?\n/).slice(0, -1);
  const written = header?.replace(/^\uFEFF/, '').split(',') ?? [];
  const columns = written.filter((name) => name !== SIMULATED_COLUMN);
  const damaged = (line: number, cause: string): UserError =>
    new UserError('input', `${source}, line ${line}: ${cause}. Repair or delete that line in a text editor.`);
  if (header !== undefined && columns[0] !== 'time_s') throw damaged(1, 'the first column is not time_s');
  const rows: SampleRow[] = [];
  let previousS = Number.NEGATIVE_INFINITY;
  lines.forEach((line, index) => {
    if (line === '') return;
    const row = line.split(',').map((cell) => (cell === '' ? null : Number(cell)));
    if (row.length !== written.length) throw damaged(index + 2, `${row.length} values for ${written.length} columns`);
    if (row.some((cell) => cell !== null && !Number.isFinite(cell))) throw damaged(index + 2, 'a value is no number');
    if (row[0] === null || row[0] <= previousS) throw damaged(index + 2, 'the time does not increase');
    previousS = row[0];
    rows.push(row.slice(0, columns.length));
  });
  return { columns, firstRow: 0, rows };
}
