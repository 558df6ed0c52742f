import { shareOf } from '../statistics.ts';
import { parseNumberCell } from './cells.ts';
import { type Column, resized, StampColumn, ValueColumn } from './column.ts';
import { isComment } from './header.ts';
import { checkLimit } from './limits.ts';
import { StampReader } from './stamps.ts';
import type { Table } from './table.ts';

const TIME_KEY = 'time';
const SNIFFED_LINES = 40;
/** A line is tried as pairs only up to this length, which bounds the patterns' work. */
const LONGEST_LINE = 20_000;
const WORD = String.raw`[\p{L}_][\p{L}\p{N}_./°%()[\]-]{0,80}`;
const PLAIN_NUMBER = /^\d+(\.\d+)?$/;
/** InfluxDB's line protocol ends with the time. */
const TRAILING_EPOCH = / (\d{10,19})$/;

/** The forms of a key. Where pairs stand between separators, a key may hold spaces, and "on" or "°C" cannot be a part of it. */
const KEY_PATTERNS = ['=', ':'].flatMap((mark) => [
  new RegExp(
    String.raw`(?<=^|[,;|&\t] {0,9}|^[^=,;|]{0,40}[\d\]Z>] {1,9})(?![AP]M )(${WORD}(?: [\p{L}\p{N}(\[][^\s=:,;|]{0,40}){0,4}) ?${mark}(?!\d\d:\d\d)`,
    'gu',
  ),
  new RegExp(String.raw`(?<=^|[\s,;|&])(${WORD}) ?${mark}`, 'gu'),
]);

type Pair = [key: string, value: string];

const bare = (text: string): string => text.replace(/^[\s"[]+|[\s,;|&"\]]+$/g, '');

/** The time in what stands before the first key, less any level or host after it. Undefined where that holds other numbers. */
function leadingTime(lead: string, stamps: StampReader): string | undefined {
  const words = bare(lead).split(/\s+/);
  while (words.length > 0) {
    const text = bare(words.join(' '));
    if (PLAIN_NUMBER.test(text) || stamps.read(text)) return text;
    if (/^\[?\d|[,;|]-?\d/.test(words.pop() ?? '')) return undefined;
  }
  return '';
}

function pairsIn(line: string, pattern: RegExp, stamps: StampReader): Pair[] {
  if (line.length > LONGEST_LINE) return [];
  const [ending, epoch] = TRAILING_EPOCH.exec(line) ?? [];
  const text = ending && !/[=:]$/.test(line.slice(0, -ending.length)) ? line.slice(0, -ending.length) : line;
  const keys = [...text.matchAll(pattern)];
  const time =
    keys.length === 0 ? undefined : text === line ? leadingTime(text.slice(0, keys[0].index), stamps) : epoch;
  if (time === undefined) return [];
  const pairs = keys.map(
    (key, at): Pair => [
      key[1],
      bare(text.slice(key.index + key[0].length, keys[at + 1]?.index)).replace(/(?<=^-?\d+)i$/, ''),
    ],
  );
  return time ? [[TIME_KEY, time], ...pairs] : pairs;
}

/** The form of key under which the most values are numbers; undefined where the text is not lines of pairs. */
export function sniffKeyPattern(text: string): RegExp | undefined {
  const lines = text
    .split('\n')
    .filter((line) => /\d/.test(line) && !isComment([line]))
    .slice(-SNIFFED_LINES);
  if (shareOf(lines, (line) => /\p{L}[^\s:]* ?(=|:(?!\d\d:))/u.test(line.slice(0, 200))) < 0.6) return undefined;
  const stamps = new StampReader();
  const ways = KEY_PATTERNS.map((pattern) => {
    const counts = lines.map(
      (line) => pairsIn(line, pattern, stamps).filter(([, value]) => parseNumberCell(value)).length,
    );
    return { pattern, total: counts.reduce((a, b) => a + b, 0), share: shareOf(counts, (count) => count > 0) };
  });
  return ways.filter(({ share }) => share >= 0.6).sort((a, b) => b.total - a.total)[0]?.pattern;
}

/** Packs lines such as `12:00:00 top=55.1 power=4500` into a table, with a column for each key that ever appears. */
export class KeyValueBuilder {
  private readonly columns = new Map<string, Column>();
  private readonly stamps = new StampReader();
  private readonly brokenLines: number[] = [];
  private lines = new Uint32Array(0);
  private rowCount = 0;
  private row = new Map<string, string>();
  private rowLine = 0;

  constructor(
    private readonly file: string,
    private readonly pattern: RegExp,
  ) {}

  add(text: string, line: number): void {
    if (isComment([text])) return;
    const cells = new Map<string, string>();
    for (const [key, value] of pairsIn(text.trim(), this.pattern, this.stamps)) {
      cells.set(cells.has(key) ? `${key} (2)` : key, value);
    }
    if (cells.size === 0) {
      if (this.row.size > 0 && /\d/.test(text)) this.brokenLines.push(line);
      return;
    }
    // Some loggers give each reading of one instant a line of its own.
    const continues =
      cells.get(TIME_KEY) === this.row.get(TIME_KEY) &&
      [...cells.keys()].every((key) => key === TIME_KEY || !this.row.has(key));
    if (!continues) this.endRow();
    if (this.row.size === 0) this.rowLine = line;
    for (const [key, value] of cells) this.row.set(key, value);
  }

  finish(encoding: string): Table {
    this.endRow();
    this.resize(this.rowCount);
    const { file, lines, brokenLines } = this;
    const columns = [...this.columns.values()];
    return {
      file,
      format: `${encoding}, keys and values`,
      columns,
      lines,
      hasHeader: true,
      brokenLines,
      shortLines: [],
      delimiter: ' ',
    };
  }

  private endRow(): void {
    if (this.row.size === 0) return;
    const row = this.rowCount++;
    if (row === this.lines.length) this.resize(2 * this.rowCount);
    this.lines[row] = this.rowLine;
    for (const [key, value] of this.row) if (!this.columns.has(key)) this.addColumn(key, value, row);
    checkLimit(this.file, 'rows', this.rowCount);
    checkLimit(this.file, 'cells', this.rowCount * this.columns.size);
    for (const [key, column] of this.columns) column.set(row, this.row.get(key) ?? '');
    this.row = new Map();
  }

  private addColumn(name: string, value: string, blankRows: number): void {
    checkLimit(this.file, 'columns', this.columns.size + 1);
    checkLimit(this.file, 'cells', this.rowCount * (this.columns.size + 1));
    const isStamp = !parseNumberCell(value) && this.stamps.read(value);
    const column = isStamp ? new StampColumn({ name }) : new ValueColumn({ name });
    column.resize(this.lines.length);
    column.values.fill(Number.NaN, 0, blankRows);
    this.columns.set(name, column);
  }

  private resize(rows: number): void {
    this.lines = resized(this.lines, rows);
    for (const column of this.columns.values()) column.resize(rows);
  }
}
