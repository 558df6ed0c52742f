import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import Papa from 'papaparse';
import { UserError } from '../../shared/errors.ts';

import { wordsOf } from '../../shared/log/import/names.ts';
import { fileStem, listed } from '../../shared/log/import/notes.ts';
import { fileError, readTextFile } from '../system/files.ts';

const LOG_EXTENSION = /^[^.~].*\.(csv|tsv|txt|dat|log|xlsx)$/i;
const LIST_COLUMNS = ['tank', 'log', 'volume', 'label volume', 'ambient', 'element power', 'where'];

/** One tank of a batch. The quantities are as typed, and take the place of the command's own flags. */
export interface BatchTank {
  name: string;
  /** Logs, or folders of logs. */
  places: string[];
  volume?: string;
  labelVolume?: string;
  ambient?: string[];
  elementPower?: string;
  where?: string[];
}

/** A folder stands for the logs in it. A path that is not there is left for the importer to report. */
export async function logsAt(place: string): Promise<string[]> {
  if (!(await stat(place).catch(() => undefined))?.isDirectory()) return [place];
  const names = await readdir(place).catch((error: unknown) => {
    throw fileError('read', place, error);
  });
  const logs = names.filter((name) => LOG_EXTENSION.test(name)).sort();
  if (logs.length === 0)
    throw new UserError('input', `${place} holds no logs. Put the tank's .csv or .xlsx files in it.`);
  return logs.map((name) => join(place, name));
}

/** Each tank is named after its log or folder, and after the folder above as well where two would share a name. */
export function tanksAt(places: string[]): BatchTank[] {
  const stems = places.map((place) => fileStem(resolve(place)));
  return places.map((place, index) => {
    const isShared = stems.filter((stem) => stem === stems[index]).length > 1;
    return { name: isShared ? `${basename(dirname(resolve(place)))}/${stems[index]}` : stems[index], places: [place] };
  });
}

/** Reads a table with a row for each log. Rows with the same `tank` are one tank, and paths count from the table. */
export async function readTankList(path: string): Promise<BatchTank[]> {
  const text = await readTextFile(path);
  const delimiter = /[;\t]/.exec(text.trimStart().split('\n', 1)[0])?.[0] ?? ',';
  const rows = Papa.parse<string[]>(text, { delimiter }).data.map((cells, index) => ({ cells, line: index + 1 }));
  const [header, ...filled] = rows.filter(({ cells }) => cells.some((cell) => cell.trim() !== ''));
  const names = header?.cells.map(wordsOf) ?? [];
  const unknown = names.filter((name) => name !== '' && !LIST_COLUMNS.includes(name));
  if (!names.includes('log') || unknown.length > 0) {
    const cause = unknown.length > 0 ? `it has the unknown column ${listed(unknown)}` : 'it has no column "log"';
    throw new UserError(
      'input',
      `${path}, line ${header?.line ?? 1}: ${cause}. The columns are ${LIST_COLUMNS.join(', ')}.`,
    );
  }
  const tanks = new Map<string, BatchTank>();
  for (const { cells, line } of filled) {
    const [tankName, log, volume, labelVolume, ambient, elementPower, where] = LIST_COLUMNS.map(
      (name) => cells[names.indexOf(name)]?.trim() || undefined,
    );
    if (!log) throw new UserError('input', `${path}, line ${line}: the row names no log. Fill in its path.`);
    const name = tankName ?? (where ? `${log} ${where}` : log);
    const known = tanks.get(name);
    tanks.set(name, {
      name,
      places: [...new Set([...(known?.places ?? []), resolve(dirname(path), log)])],
      volume: known?.volume ?? volume,
      labelVolume: known?.labelVolume ?? labelVolume,
      ambient: ambient ? [...(known?.ambient ?? []), ambient] : known?.ambient,
      elementPower: known?.elementPower ?? elementPower,
      where: where ? [...(known?.where ?? []), where] : known?.where,
    });
  }
  return [...tanks.values()];
}
