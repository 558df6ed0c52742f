import type { Unit } from '../../tank/units.ts';
import { pick } from '../statistics.ts';
import { meansNoReading, type NumberCell, parseNumberCell, switchState } from './cells.ts';
import type { DecimalMark } from './choices.ts';
import { StampReader } from './stamps.ts';

export interface Heading {
  name: string;
  /** From a row of units. */
  unitText?: string;
}

export const DOUBT_CODES: Record<DecimalMark, number> = { point: 1, comma: 2 };

const MOST_WORDS = 5000;
export const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const MINUS = 0x2d;
const POINT = 0x2e;
const COMMA = 0x2c;
const ZERO = 0x30;

export function resized<Values extends Float64Array | Uint32Array | Uint8Array>(
  values: Values,
  length: number,
): Values {
  if (length <= values.length) return values.subarray(0, length) as Values;
  const longer = new (values.constructor as new (length: number) => Values)(length);
  longer.set(values);
  return longer;
}

/** A column of dates or times. `values` holds the seconds of the day. */
export class StampColumn {
  values: Float64Array = new Float64Array(0);
  /** For each row, 1 more than the index of its context in the reader; 0 for an unreadable cell. */
  codes = new Uint32Array(0);

  constructor(
    readonly heading: Heading,
    readonly reader: StampReader = new StampReader(),
  ) {}

  withRows(rows: number[]): StampColumn {
    const column = new StampColumn(this.heading, this.reader);
    column.values = pick(this.values, rows);
    column.codes = Uint32Array.from(rows, (row) => this.codes[row]);
    return column;
  }

  resize(rows: number): void {
    this.values = resized(this.values, rows);
    this.codes = resized(this.codes, rows);
  }

  set(row: number, text: string, from = 0, to: number = text.length): void {
    const isStamp = this.reader.read(text.slice(from, to));
    this.values[row] = isStamp ? this.reader.secondsOfDay : Number.NaN;
    this.codes[row] = isStamp ? this.reader.contextIndex + 1 : 0;
  }
}

/** A column of numbers, words or both, packed as it streams in. */
export class ValueColumn {
  /** NaN where there is no number. On and off are 1 and 0. */
  values: Float64Array = new Float64Array(0);
  /** For each row, 1 more than the index of its word; 0 for a number or a blank. */
  codes?: Uint32Array;
  readonly words: string[] = [];
  /** For each row, the mark of a number such as 4,500, as one of `DOUBT_CODES`. */
  doubts?: Uint8Array;
  provesPoint = false;
  provesComma = false;
  /** The units typed beside numbers, and for each row 1 more than the index of its own. */
  readonly cellUnits: Unit[] = [];
  unitCodes?: Uint8Array;
  private readonly wordCodes = new Map<string, number>();
  private readonly wordValues: number[] = [];

  constructor(readonly heading: Heading) {}

  resize(rows: number): void {
    this.values = resized(this.values, rows);
    this.codes &&= resized(this.codes, rows);
    this.doubts &&= resized(this.doubts, rows);
    this.unitCodes &&= resized(this.unitCodes, rows);
  }

  /**
   * Reads the cell that lies between `from` and `to` in `text`. Up to 15 digits divided by a power of ten round
   * exactly as `Number` does, at a fraction of its cost.
   */
  set(row: number, text: string, from = 0, to: number = text.length): void {
    const start = from < to && text.charCodeAt(from) === MINUS ? from + 1 : from;
    let digits = 0;
    let markAt = -1;
    let at = start;
    for (; at < to; at++) {
      const code = text.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
      else if ((code === POINT || code === COMMA) && markAt < 0 && at > start) markAt = at;
      else break;
    }
    if (at < to || at === start) {
      this.setUnusual(row, text.slice(from, to));
      return;
    }
    const decimals = markAt < 0 ? 0 : at - markAt - 1;
    const size = at - start > 15 ? Number(text.slice(start, to).replace(',', '.')) : digits / POWERS_OF_TEN[decimals];
    this.values[row] = size === Number.POSITIVE_INFINITY ? Number.NaN : start > from ? -size : size;
    if (markAt < 0) return;
    const isPoint = text.charCodeAt(markAt) === POINT;
    if (decimals === 3 && markAt - start <= 3 && text.charCodeAt(start) !== ZERO)
      this.doubt(row, isPoint ? 'point' : 'comma');
    else if (isPoint) this.provesPoint = true;
    else this.provesComma = true;
  }

  withRows(rows: number[]): ValueColumn {
    const { doubts, unitCodes, provesPoint, provesComma } = this;
    const column = Object.assign(new ValueColumn(this.heading), { provesPoint, provesComma });
    column.values = pick(this.values, rows);
    column.doubts = doubts && Uint8Array.from(rows, (row) => doubts[row]);
    column.unitCodes = unitCodes && Uint8Array.from(rows, (row) => unitCodes[row]);
    column.cellUnits.push(...this.cellUnits);
    for (const [at, row] of rows.entries()) {
      const word = this.wordAt(row);
      if (word !== undefined) column.setWord(at, word);
    }
    return column;
  }

  wordAt(row: number): string | undefined {
    return this.codes?.[row] ? this.words[this.codes[row] - 1] : undefined;
  }

  /** True for each word that is neither on, off nor a usual way to write "no reading". */
  strayWords(): boolean[] {
    return this.words.map((word, index) => Number.isNaN(this.wordValues[index]) && !meansNoReading(word));
  }

  get hasSwitchWords(): boolean {
    return this.wordValues.some((value) => !Number.isNaN(value));
  }

  private doubt(row: number, mark: DecimalMark): void {
    this.doubts ??= new Uint8Array(this.values.length);
    this.doubts[row] = DOUBT_CODES[mark];
  }

  private setUnusual(row: number, cell: string): void {
    const text = cell.trim();
    this.values[row] = Number.NaN;
    const number = text !== cell || this.wordCodes.has(text) ? undefined : parseNumberCell(text);
    if (number) this.setNumber(row, number);
    else if (text !== '' && text !== cell) this.set(row, text);
    else if (text !== '') this.setWord(row, text);
  }

  private setNumber(row: number, number: NumberCell): void {
    this.values[row] = number.value;
    if (number.doubtful) this.doubt(row, number.doubtful);
    this.provesPoint ||= number.proves === 'point';
    this.provesComma ||= number.proves === 'comma';
    if (!number.unit) return;
    if (!this.cellUnits.includes(number.unit)) this.cellUnits.push(number.unit);
    this.unitCodes ??= new Uint8Array(this.values.length);
    this.unitCodes[row] = this.cellUnits.indexOf(number.unit) + 1;
  }

  private setWord(row: number, text: string): void {
    let code = this.wordCodes.get(text);
    if (code === undefined && this.words.length < MOST_WORDS) {
      // A copy, because a slice would keep its whole chunk of the file in memory.
      const word = [...text].join('');
      code = this.words.push(word);
      this.wordCodes.set(word, code);
      this.wordValues.push(switchState(word));
    }
    this.codes ??= new Uint32Array(this.values.length);
    this.codes[row] = code ?? MOST_WORDS;
    this.values[row] = code === undefined ? Number.NaN : this.wordValues[code - 1];
  }
}

export type Column = StampColumn | ValueColumn;
