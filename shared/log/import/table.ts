import { UserError } from '../../errors.ts';
import { parseNumberCell } from './cells.ts';
import { type Column, resized, StampColumn, ValueColumn } from './column.ts';
import { findLayout, isComment, type Layout } from './header.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { isDigit, PlainRowReader } from './plain-rows.ts';

/** One file's cells, before anything is known about what they mean. */
export interface Table {
  file: string;
  format: string;
  columns: Column[];
  /** The line of the file on which each row starts. */
  lines: Uint32Array;
  hasHeader: boolean;
  /** In a file with no header, a line of text just above the data. */
  unreadLine?: number;
  /** The lines left out because their cells cannot be matched to the columns. */
  brokenLines: number[];
  /** The lines that have fewer cells than is usual in the file. */
  shortLines: number[];
  delimiter?: string;
  sheets?: string[];
  /** The columns by which these rows were chosen from a longer table. */
  filteredBy?: Column[];
}

const OPENING_ROWS = 1000;

const isBlank = (cells: string[]): boolean => cells.every((cell) => cell.trim() === '');

/** Packs rows of text into typed columns as they arrive. Only the opening rows are ever held as text. */
export class TableBuilder {
  private opening: { cells: string[]; line: number }[] = [];
  private layout?: Layout;
  private columns: Column[] = [];
  private lines = new Uint32Array(0);
  private rowCount = 0;
  private unreadLine?: number;
  private readonly brokenLines: number[] = [];
  private readonly shortLines: number[] = [];

  constructor(
    private readonly file: string,
    private readonly delimiter?: string,
    private readonly expectedRows = 0,
  ) {}

  add(cells: string[], line: number): void {
    if (this.layout) {
      this.addData(cells, line, this.layout);
    } else if (!isBlank(cells)) {
      checkLimit(this.file, 'columns', cells.length);
      if (this.opening.push({ cells, line }) >= OPENING_ROWS) this.open();
    }
  }

  /**
   * Takes whole, regular rows straight from text without quotes, making no string of any cell, which halves the time
   * of a long log. Gives how many it took, and where the first line that it left to the parser starts.
   */
  addRegularRows(text: string, delimiter: string, firstLine: number): { rows: number; restAt: number } {
    if (this.layout?.width !== this.columns.length) return { rows: 0, restAt: 0 };
    const reader = new PlainRowReader(text, delimiter.charCodeAt(0), this.columns);
    const rows = this.readAll(reader, firstLine);
    return { rows, restAt: reader.restAt };
  }

  private readAll(reader: PlainRowReader, firstLine: number): number {
    let rows = 0;
    while (reader.hasRow) {
      if (this.rowCount === this.lines.length) {
        this.grow(this.rowCount + 1);
        reader.followColumns();
      }
      if (!reader.read(this.rowCount)) break;
      this.lines[this.rowCount++] = firstLine + rows++;
    }
    return rows;
  }

  /** `endsMidLine`: the file has no final line end, so a short last row was cut off while it was written. */
  finish(format: string, endsMidLine = false): Table {
    const { namedWidth } = this.layout ?? this.open();
    const lastLine = this.lines[this.rowCount - 1];
    if (endsMidLine && this.shortLines.length === 1 && this.shortLines[0] === lastLine) {
      this.brokenLines.push(...this.shortLines.splice(0));
      this.rowCount--;
    }
    this.resize(this.rowCount);
    const { file, columns, lines, brokenLines, shortLines, delimiter, unreadLine } = this;
    return { file, format, columns, lines, hasHeader: namedWidth > 0, brokenLines, shortLines, delimiter, unreadLine };
  }

  private open(): Layout {
    const { file, opening } = this;
    if (opening.length === 0) throw new UserError('input', `${file} is empty. Choose a log that holds readings.`);
    const layout = findLayout(
      opening.map(({ cells }) => cells),
      this.delimiter,
    );
    if (!layout) {
      throw new UserError(
        'input',
        `${file}, line ${opening[0].line}: no rows of readings follow. A log needs a time and at least one number in each row.`,
      );
    }
    const data = opening.slice(layout.start);
    this.refuseSplitNumbers(layout, data);
    if (layout.namedWidth === 0) this.unreadLine = opening[layout.start - 1]?.line;
    this.columns = layout.headings.map((heading, column) =>
      layout.stampColumns.includes(column) ? new StampColumn(heading) : new ValueColumn(heading),
    );
    this.layout = layout;
    this.opening = [];
    this.resize(Math.min(Math.max(data.length, this.expectedRows), Math.floor(LIMITS.cells / this.columns.length)));
    for (const { cells, line } of data) this.addData(cells, line, layout);
    return layout;
  }

  private refuseSplitNumbers({ namedWidth, width }: Layout, data: { cells: string[]; line: number }[]): void {
    if (namedWidth === 0 || namedWidth >= width) return;
    const surplus = data.find(({ cells }) => cells.slice(namedWidth).some((cell) => /^\d+(\.\d+)?$/.test(cell)));
    const hasPoints = data.some(({ cells }) => cells.some((cell) => /^-?\d+\.\d+$/.test(cell.trim())));
    if (!surplus || (this.delimiter !== ' ' && (this.delimiter !== ',' || hasPoints))) return;
    const remedy =
      this.delimiter === ','
        ? 'Commas seem to be both the separator and the decimal mark. Save the file with semicolons, or with decimal points.'
        : 'Give every column a name without spaces.';
    const counts = `${surplus.cells.length} cells stand under ${namedWidth} names`;
    throw new UserError('input', `${this.file}, line ${surplus.line}: ${counts}. ${remedy}`);
  }

  private addData(cells: string[], line: number, { width }: Layout): void {
    if (!isDigit(cells[0].charCodeAt(0)) && (isComment(cells) || isBlank(cells))) return;
    const { columns } = this;
    if (cells.length !== width && !this.acceptsRagged(cells, line, width)) return;
    const row = this.startRow(line);
    for (let column = 0; column < columns.length; column++) {
      columns[column].set(row, column < cells.length ? cells[column] : '');
    }
  }

  private startRow(line: number): number {
    const row = this.rowCount++;
    if (row === this.lines.length) this.grow(this.rowCount);
    this.lines[row] = line;
    return row;
  }

  /** A surplus number means that lines ran together or a number was split; between spaces, a blank cell leaves no trace. */
  private acceptsRagged(cells: string[], line: number, width: number): boolean {
    const hasSurplus = this.delimiter !== undefined && cells.slice(this.columns.length).some(parseNumberCell);
    const isBroken = hasSurplus || (this.delimiter === ' ' && cells.length < width);
    if (isBroken) this.brokenLines.push(line);
    else if (cells.length < width && this.delimiter !== undefined) this.shortLines.push(line);
    return !isBroken;
  }

  private grow(rows: number): void {
    checkLimit(this.file, 'rows', rows);
    checkLimit(this.file, 'cells', rows * this.columns.length);
    this.resize(Math.min(2 * rows, LIMITS.rows, Math.floor(LIMITS.cells / this.columns.length)));
  }

  private resize(rows: number): void {
    this.lines = resized(this.lines, rows);
    for (const column of this.columns) column.resize(rows);
  }
}
