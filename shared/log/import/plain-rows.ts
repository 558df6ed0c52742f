import { type Column, POWERS_OF_TEN, ValueColumn } from './column.ts';

const LINE_FEED = 0x0a;
const POINT = 0x2e;
const COMMA = 0x2c;
const ZERO = 0x30;
const NO_MARK = -1;
const MOST_EXACT_DIGITS = 15;

export const isDigit = (code: number): boolean => code >= ZERO && code <= ZERO + 9;

/** Every runtime has it, though the language itself does not. */
declare const TextEncoder: new () => { encodeInto(text: string, bytes: Uint8Array): { read: number; written: number } };

const encoder = new TextEncoder();
let scratch = new Uint8Array(0);

/** A byte for each character, then a line feed, until the next call. Bytes are read several times faster than characters. */
function codesOf(text: string): Uint8Array {
  if (scratch.length <= text.length) scratch = new Uint8Array(text.length + 1);
  const { read, written } = encoder.encodeInto(text, scratch);
  if (read !== text.length || written !== read) {
    for (let at = 0; at < text.length; at++) scratch[at] = Math.min(text.charCodeAt(at), 0xff);
  }
  scratch[text.length] = LINE_FEED;
  return scratch;
}

/** The decimal mark that a column has proven, which its further cells need not prove again. */
function markOf(column: Column, delimiter: number): number {
  if (!(column instanceof ValueColumn)) return NO_MARK;
  return column.provesPoint ? POINT : column.provesComma && delimiter !== COMMA ? COMMA : NO_MARK;
}

/**
 * Reads the lines of a text that start with a digit and have a cell for each column. Nearly all of a long log's time goes
 * here, so plain numbers are read in the same pass that finds the cells.
 */
export class PlainRowReader {
  /** Where the first line that has not been read starts. */
  restAt = 0;
  private readonly codes: Uint8Array;
  private readonly marks: Int32Array;
  /** Each column's numbers, or nothing for a column of dates. */
  private readonly targets: (Float64Array | undefined)[] = [];
  /** The column, start and end of each cell of a row that is no plain number. */
  private readonly others: Int32Array;

  constructor(
    private readonly text: string,
    private readonly delimiter: number,
    private readonly columns: Column[],
  ) {
    this.codes = codesOf(text);
    this.marks = Int32Array.from(columns, (column) => markOf(column, delimiter));
    this.others = new Int32Array(3 * columns.length);
    this.followColumns();
  }

  get hasRow(): boolean {
    return this.restAt < this.text.length && isDigit(this.codes[this.restAt]);
  }

  /** To be called when the columns have grown. */
  followColumns(): void {
    for (const [at, column] of this.columns.entries())
      this.targets[at] = column instanceof ValueColumn ? column.values : undefined;
  }

  /** False where the next line has another number of cells. It is then left unread. */
  read(row: number): boolean {
    const { codes, marks, targets, others, delimiter } = this;
    let at = this.restAt;
    let otherCount = 0;
    for (let column = 0; column < marks.length; column++, at++) {
      const start = at;
      let digits = 0;
      let decimals = 0;
      let code = codes[at];
      for (; isDigit(code); code = codes[++at]) digits = digits * 10 + (code - ZERO);
      if (code === marks[column] && at > start) {
        for (code = codes[++at]; isDigit(code); code = codes[++at], decimals++) digits = digits * 10 + (code - ZERO);
      }
      const plainEnd = at;
      while (code !== delimiter && code !== LINE_FEED) code = codes[++at];
      if ((code === delimiter) === (column === marks.length - 1)) return false;
      const values = targets[column];
      if (values !== undefined && at === plainEnd && at > start && at - start <= MOST_EXACT_DIGITS) {
        values[row] = decimals === 0 ? digits : digits / POWERS_OF_TEN[decimals];
      } else {
        others[otherCount++] = column;
        others[otherCount++] = start;
        others[otherCount++] = at;
      }
    }
    for (let other = 0; other < otherCount; other += 3) {
      this.columns[others[other]].set(row, this.text, others[other + 1], others[other + 2]);
    }
    this.restAt = at;
    return true;
  }
}
