import { type Column, POWERS_OF_TEN, ValueColumn } from './column.ts';

const LINE_FEED = 0x0a;
const POINT = 0x2e;
const COMMA = 0x2c;
const ZERO = 0x30;
const NO_MARK = -1;
const MOST_EXACT_DIGITS = 15;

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
 * Reads lines of `text` from `from` into the rows from `firstRow` on, for as long as they start with a digit, have a cell
 * for each column and there is room. Nearly all of a long log's time goes here, so plain numbers are read in the same
 * pass that finds the cells.
 */
export function readPlainRows(
  text: string,
  from: number,
  delimiter: number,
  columns: Column[],
  firstRow: number,
): { rows: number; restAt: number } {
  const width = columns.length;
  const targets = columns.map(({ values }) => values);
  const marks = Int32Array.from(columns, (column) => markOf(column, delimiter));
  const isNumeric = Uint8Array.from(columns, (column) => Number(column instanceof ValueColumn));
  /** The column, start and end of each cell of this row that is no plain number. */
  const others = new Int32Array(3 * width);
  const { length } = text;
  const codes = codesOf(text);
  const room = targets[0].length;
  let restAt = from;
  let row = firstRow;
  rows: for (; row < room && restAt < length && (codes[restAt] - ZERO) >>> 0 <= 9; row++) {
    let at = restAt;
    let otherCount = 0;
    for (let column = 0; column < width; column++, at++) {
      const start = at;
      const mark = marks[column];
      let digits = 0;
      let markAt = -1;
      let code = codes[at];
      while ((code - ZERO) >>> 0 <= 9) {
        digits = digits * 10 + (code - ZERO);
        code = codes[++at];
      }
      if (code === mark && at > start) {
        markAt = at;
        for (code = codes[++at]; (code - ZERO) >>> 0 <= 9; code = codes[++at]) digits = digits * 10 + (code - ZERO);
      }
      const plainEnd = at;
      while (code !== delimiter && code !== LINE_FEED) code = codes[++at];
      if ((code === delimiter) === (column === width - 1)) break rows;
      if (at === plainEnd && at > start && at - start <= MOST_EXACT_DIGITS && isNumeric[column]) {
        targets[column][row] = markAt < 0 ? digits : digits / POWERS_OF_TEN[at - markAt - 1];
      } else {
        others[otherCount++] = column;
        others[otherCount++] = start;
        others[otherCount++] = at;
      }
    }
    for (let other = 0; other < otherCount; other += 3) {
      columns[others[other]].set(row, text, others[other + 1], others[other + 2]);
    }
    restAt = at;
  }
  return { rows: row - firstRow, restAt };
}
