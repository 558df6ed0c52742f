import Papa from 'papaparse';
import { best, commonest, shareOf } from '../statistics.ts';
import { type CellKind, isComment, kindOfCell } from './header.ts';
import { KeyValueBuilder, sniffKeyPattern } from './key-values.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { StampReader } from './stamps.ts';
import { type Table, TableBuilder } from './table.ts';

const DELIMITER_NAMES: Record<string, string> = {
  '\t': 'tabs',
  ';': 'semicolons',
  ',': 'commas',
  '|': 'bars',
  ' ': 'spaces',
};
const SNIFFED_LINES = 40;
/** A quoted cell may hold line breaks, but one this long is a quote that was never closed. */
const LONGEST_QUOTED_CELL = 4000;

const SPACED_CELL = /"[^"]*"|(?:\d+[-/.]\d+[-/.]\d+ +)?\d+:\d\d\S*(?: [AP]M\b)?|\S+/gi;

const splitOnSpaces = (line: string): string[] => line.match(SPACED_CELL) ?? [];

/** Names may hold spaces, so a line is cut in the first way that gives the table's width. */
function spacesToTabs(line: string, width: number): string {
  const cells = splitOnSpaces(line);
  if (cells.length === width) return cells.join('\t');
  const bare = line.replace(/^\s*#\s*(?=\D)/, '#').trim();
  const attached = bare.replace(/ +(?=[([])/g, '\u00a0');
  const ways = [
    bare.split(/ {2,}|\t/),
    attached.split(/[ \t]+/),
    attached.replace(/(date|datum|fecha) +(time|zeit|uhrzeit|heure|tijd|hora)/i, '$1\u00a0$2').split(/[ \t]+/),
  ];
  return (ways.find((way) => way.length === width) ?? cells).join('\t');
}

// `Papa.parse` sets up a streamer for each call and goes over the rows again, which triples the time; its "fast mode" is slower too.
const PARSERS = new Map(
  Object.keys(DELIMITER_NAMES).map((delimiter) => [
    delimiter,
    new Papa.Parser({ delimiter, newline: '\n', fastMode: false }),
  ]),
);
const parse = (text: string, delimiter: string): Papa.ParseResult<string[]> =>
  PARSERS.get(delimiter)?.parse(text, 0, false);

/** Loggers leave the first two behind after a power cut; files that were joined have byte-order marks inside. */
const STRAY_CHARACTERS = ['\0', '\x1a', '\ufeff'];

const parseLine = (line: string, delimiter: string): string[] => parse(line, delimiter).data[0] ?? [''];

/** The separator under which the most cells are numbers or times. Counting separators would mistake decimal commas. */
function sniff(text: string): { delimiter: string; width: number } {
  const lines = text
    .split('\n')
    .filter((line) => /\d/.test(line) && !isComment([line]))
    .slice(-SNIFFED_LINES);
  const stamps = new StampReader();
  const ways = Object.keys(DELIMITER_NAMES).map((delimiter) => {
    const rows = lines.map((line) => (delimiter === ' ' ? splitOnSpaces(line) : parseLine(line, delimiter)));
    const cells = rows.flatMap((row) => (row.length > 1 ? row.slice(0, LIMITS.columns) : []));
    const values = cells.filter((cell) => !/[,;]$/.test(cell) && /number|stamp/.test(kindOfCell(cell, stamps))).length;
    const holds = (row: string[], kind: CellKind): boolean =>
      row.slice(0, LIMITS.columns).some((cell) => kindOfCell(cell, stamps) === kind);
    const isTimed = delimiter !== ' ' && shareOf(rows, (row) => holds(row, 'stamp') && holds(row, 'number')) > 0.8;
    return { delimiter, width: commonest(rows.map((row) => row.length)) ?? 1, values, isTimed };
  });
  // Spaces would also find numbers inside a date such as "4 Mar 2026", and in remarks.
  const likely = ways.some(({ isTimed }) => isTimed) ? ways.filter(({ delimiter }) => delimiter !== ' ') : ways;
  return best(likely, ({ values }) => values) ?? ways[0];
}

const countOf = (text: string, character: string): number => text.split(character).length - 1;

/** Streams delimited text into a table. The first piece should be long enough to reach past any title rows. */
export class DelimitedReader {
  private builder?: TableBuilder | KeyValueBuilder;
  private delimiter = ',';
  private width = 0;
  private pending = '';
  private afterReturn = false;
  private line = 1;

  constructor(
    private readonly file: string,
    private readonly expectedRows = 0,
  ) {}

  write(piece: string): void {
    let text = this.afterReturn && piece.startsWith('\n') ? piece.slice(1) : piece;
    this.afterReturn = text.endsWith('\r');
    if (text.includes('\r')) text = text.replace(/\r\r\n|\r\n?/g, '\n');
    for (const stray of STRAY_CHARACTERS) if (text.includes(stray)) text = text.replaceAll(stray, '');
    const end = text.lastIndexOf('\n');
    // `join` makes one flat string, whose characters are much quicker to read than those of a sum or a slice.
    const lines = end < 0 ? undefined : [this.pending, text.slice(0, end)].join('');
    this.pending = end < 0 ? this.pending + text : text.slice(end + 1);
    checkLimit(this.file, 'characters in a line', this.pending.length);
    if (lines !== undefined) this.readLines(lines, false);
  }

  finish(encoding: string): Table {
    const last = this.pending;
    const builder = this.readLines(last, true);
    if (builder instanceof KeyValueBuilder) return builder.finish(encoding);
    return builder.finish(`${encoding}, ${DELIMITER_NAMES[this.delimiter]}`, last !== '');
  }

  private chooseBuilder(opening: string): TableBuilder | KeyValueBuilder {
    const keyPattern = sniffKeyPattern(opening);
    if (keyPattern) return new KeyValueBuilder(this.file, keyPattern);
    ({ delimiter: this.delimiter, width: this.width } = sniff(opening));
    return new TableBuilder(this.file, this.delimiter, this.expectedRows);
  }

  private readLines(lines: string, isLast: boolean): TableBuilder | KeyValueBuilder {
    this.builder ??= this.chooseBuilder(`${lines}\n${lines.length > 1e4 ? '' : this.pending}`);
    if (this.builder instanceof KeyValueBuilder) {
      for (const line of lines.split('\n')) this.builder.add(line, this.line++);
      return this.builder;
    }
    const isSpaced = this.delimiter === ' ';
    const text = isSpaced ? lines.replace(/.+/g, (line) => spacesToTabs(line, this.width)) : lines;
    const delimiter = isSpaced ? '\t' : this.delimiter;
    if (text.includes('"')) this.readQuoted(this.builder, text, delimiter, isLast || isSpaced);
    else this.readUnquoted(this.builder, text, delimiter);
    return this.builder;
  }

  private readUnquoted(builder: TableBuilder, text: string, delimiter: string): void {
    const { rows, restAt } = builder.addRegularRows(text, delimiter, this.line);
    this.line += rows;
    if (restAt === text.length) this.line++;
    else for (const cells of parse(text.slice(restAt), delimiter).data) builder.add(cells, this.line++);
  }

  private readQuoted(builder: TableBuilder, written: string, delimiter: string, isLast: boolean): void {
    const text = delimiter === '\t' ? written : written.replaceAll(`${delimiter} "`, `${delimiter}"`);
    const { data, errors } = parse(text, delimiter);
    const openAt = errors.length === 1 && errors[0].code === 'MissingQuotes' ? (errors[0].index ?? 0) : -1;
    const carries = !isLast && openAt >= 0 && text.length - openAt < LONGEST_QUOTED_CELL;
    if (carries) {
      this.pending = `${text.slice(text.lastIndexOf('\n', openAt - 1) + 1)}\n${this.pending}`;
      data.pop();
    }
    const swallowsRows = (cell: string): boolean =>
      cell.includes('\n') && countOf(cell, delimiter) >= Math.max(2, this.width - 1);
    if (!carries && (errors.length > 0 || data.some((cells) => cells.some(swallowsRows)))) {
      // A stray quote must not take the rows after it along.
      for (const line of text.split('\n')) {
        builder.add(parseLine(countOf(line, '"') % 2 ? line.replaceAll('"', '') : line, delimiter), this.line++);
      }
      return;
    }
    for (const cells of data) {
      builder.add(cells, this.line++);
      for (const cell of cells) if (cell.includes('\n')) this.line += countOf(cell, '\n');
    }
  }
}
