import { parseUnit } from '../../tank/units.ts';
import { best, commonest, shareOf } from '../statistics.ts';
import { meansNoReading, parseNumberCell, switchState } from './cells.ts';
import type { Heading } from './column.ts';
import { isTimeName, meaningOf } from './names.ts';
import { StampReader } from './stamps.ts';

export type CellKind = 'blank' | 'number' | 'stamp' | 'word';

export interface Layout {
  /** The index of the first row of data. */
  start: number;
  headings: Heading[];
  /** How many of the headings the file itself names; 0 without a header. */
  namedWidth: number;
  /** The usual number of cells in a row of data. */
  width: number;
  stampColumns: number[];
}

const PROFILE_ROWS = 60;
const HEADER_ROWS = 12;
const PROCESSING = /^(avg|min|max|smp|tot|std|:?-+:?|=+|double|long|string|float|int)$/i;
const COMMENT = /^\s*(#(?!N\/[AV]|NV|[A-Z/0]+[!?]|#)|\/\/|```)/;

export const isComment = (cells: string[]): boolean => COMMENT.test(cells[0]);

export function kindOfCell(cell: string, stamps: StampReader): CellKind {
  if (meansNoReading(cell)) return 'blank';
  if (parseNumberCell(cell) || !Number.isNaN(switchState(cell))) return 'number';
  return stamps.read(cell) ? 'stamp' : 'word';
}

const isValue = (kind: CellKind | undefined): boolean => kind === 'number' || kind === 'stamp';

interface Profile {
  width: number;
  valueColumns: number[];
  stampColumns: number[];
  /** The column that every row of data fills. */
  anchor: number;
}

/** What the data looks like, judged from the last rows at hand, which lie below any title. */
function profileOf(rows: string[][], kindsAt: (row: number) => CellKind[]): Profile | undefined {
  const filled: CellKind[][] = [];
  for (let row = rows.length - 1; row >= 0 && filled.length < 2 * PROFILE_ROWS; row--) {
    if (!isComment(rows[row]) && kindsAt(row).some(isValue)) filled.push(kindsAt(row));
  }
  const tail = filled.slice(0, Math.max(3, Math.ceil(filled.length / 2)));
  const width = commonest(tail.map((kinds) => kinds.length));
  if (width === undefined) return undefined;
  const columns = Array.from({ length: width }, (_, column) => column);
  const share = (column: number, kind: CellKind): number => shareOf(tail, (kinds) => kinds[column] === kind);
  const valueShare = (column: number): number => share(column, 'number') + share(column, 'stamp');
  const valueColumns = columns.filter((column) => valueShare(column) > share(column, 'word'));
  const stampColumns = valueColumns.filter((column) => share(column, 'stamp') > share(column, 'number'));
  const anchor = best(stampColumns.length > 0 ? stampColumns : valueColumns, (column) =>
    Math.min(0.8, valueShare(column)),
  );
  return anchor === undefined ? undefined : { width, valueColumns, stampColumns, anchor };
}

function firstDataRow(rows: string[][], kindsAt: (row: number) => CellKind[], profile: Profile): number {
  const { width, valueColumns, stampColumns, anchor } = profile;
  const isStamped = stampColumns.length > 0;
  let isBelowHeader = false;
  for (let row = 0; row < rows.length; row++) {
    const kinds = kindsAt(row);
    const values = valueColumns.filter((column) => isValue(kinds[column])).length;
    const words = valueColumns.filter((column) => kinds[column] === 'word').length;
    const isAnchored = isStamped ? kinds[anchor] === 'stamp' : kinds[anchor] !== 'word' && values > 0;
    const isFull = values >= 2 || valueColumns.length === 1 || (isBelowHeader && kinds.length >= Math.min(width, 3));
    const isClean = words === 0 || (isBelowHeader && (isStamped || values >= words));
    if (isAnchored && isFull && isClean && !isComment(rows[row])) return row;
    isBelowHeader ||= words > valueColumns.length / 2 || rows[row].some(isTimeName);
  }
  return -1;
}

const filledCells = (cells: string[]): string[] => cells.filter((cell) => cell !== '');

function isUnitRow(cells: string[]): boolean {
  const isUnit = (cell: string): boolean =>
    parseUnit(cell) !== undefined || /^([([].*[)\]]|TS|RN|-|[ymdhs:/. -]{5,})$/i.test(cell);
  return shareOf(filledCells(cells), isUnit) >= 0.5 && !cells.some((cell) => isTimeName(cell) && !isUnit(cell));
}

const isProcessingRow = (cells: string[]): boolean =>
  shareOf(filledCells(cells), (cell) => PROCESSING.test(cell)) > 0.7;

/** Group names above the names count only where the names alone are blank or repeat. */
function withGroups(names: string[], groups: string[] | undefined): string[] {
  if (!groups || filledCells(groups).length < 2) return names;
  const repeats = new Set(filledCells(names)).size < filledCells(names).length;
  let group = '';
  return names.map((name, column) => {
    group = groups[column] || group;
    return name === '' ? (groups[column] ?? '') : repeats ? `${group} ${name}`.trim() : name;
  });
}

function readHeader(above: string[][], { valueColumns }: Profile): { names: string[]; units: string[] } {
  const rows = above.map((cells) =>
    cells.map((cell, column) =>
      (column === 0 ? cell.replace(/^\s*(#+|\/\/)\s*(?=\S)/, '') : cell)
        .replace(/\s+/g, ' ')
        .trim()
        .replace(/^"(.*)"$/, '$1'),
    ),
  );
  const coverage = (cells: string[]): number => valueColumns.filter((column) => cells[column]).length;
  const wide = rows.filter((cells) => coverage(cells) >= valueColumns.length / 2 && !isProcessingRow(cells)).reverse();
  const plain = wide.filter((cells) => !isUnitRow(cells));
  const score = (cells: string[]): number =>
    coverage(cells) + (cells.some(isTimeName) ? 1.5 : 0) - (isComment(above[rows.indexOf(cells)]) ? 0.25 : 0);
  const names = best(plain.length > 0 ? plain : wide, score);
  if (!names) return { names: [], units: [] };
  const at = rows.indexOf(names);
  const units = rows.slice(at + 1).find((cells) => isUnitRow(cells) && !isProcessingRow(cells));
  return { names: withGroups(names, rows[at - 1]), units: units ?? [] };
}

const OTHER_SEPARATORS = [/\s*\t\s*| {2,}/, /\s*;\s*/, /\s*,\s*/, /\s*\|\s*/, /\s+(?![([])/];

/** A header is often typed by hand, and lined up with spaces or further tabs above rows that a program separates. */
function recut(cells: string[], width: number, delimiter: string): string[] {
  if (cells.length === width || (cells.length > width && delimiter !== '\t')) return cells;
  const line = cells
    .join(delimiter)
    .replace(/^\s*(#+|\/\/)/, '')
    .trim();
  const isName = (cell: string): boolean => {
    const { quantity, height, place } = meaningOf(cell);
    return isTimeName(cell) || (quantity ?? height ?? place) !== undefined;
  };
  const ways = OTHER_SEPARATORS.map((separator) => line.split(separator));
  return (
    ways.find((way) => way.length === width && (shareOf(way, isName) >= 0.5 || isTimeName(way[0]) || isUnitRow(way))) ??
    cells
  );
}

function uniqueNames(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name, column) => {
    const base = name || `Column ${column + 1}`;
    let unique = base;
    for (let copy = 2; taken.has(unique.toLowerCase()); copy++) unique = `${base} (${copy})`;
    taken.add(unique.toLowerCase());
    return unique;
  });
}

/** Finds the header and the first row of data among a file's opening rows, none of them blank. */
export function findLayout(rows: string[][], delimiter?: string): Layout | undefined {
  const stamps = new StampReader();
  const kinds: CellKind[][] = [];
  const kindsAt = (row: number): CellKind[] => {
    kinds[row] ??= rows[row].map((cell) => kindOfCell(cell, stamps));
    return kinds[row];
  };
  const profile = profileOf(rows, kindsAt);
  const start = profile ? firstDataRow(rows, kindsAt, profile) : -1;
  if (!profile || start < 0) return undefined;
  const { width, stampColumns } = profile;
  const above = rows.slice(0, start).filter((cells, row) => row >= start - HEADER_ROWS || !isComment(cells));
  const asCut = readHeader(above.slice(-3 * HEADER_ROWS), profile);
  const fits =
    asCut.names.length === width || (asCut.names.length > width && asCut.names.slice(0, width).every(Boolean));
  const { names, units } =
    fits || delimiter === undefined
      ? asCut
      : readHeader(
          above.slice(-3 * HEADER_ROWS).map((cells) => recut(cells, width, delimiter)),
          profile,
        );
  // R writes row numbers without a name above them.
  const isNumbered = rows.slice(start, start + 5).every((cells, row) => cells[0] === String(row + 1));
  if (names.length === width - 1 && isNumbered && rows[start][width - 1] !== '') names.unshift('#');
  const padded = Array.from({ length: Math.max(width, names.length) }, (_, column) => names[column] ?? '');
  const headings = uniqueNames(padded).map((name, column) => ({ name, unitText: units[column] || undefined }));
  return { start, headings, namedWidth: names.length, width, stampColumns };
}
