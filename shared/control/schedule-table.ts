import Papa from 'papaparse';
import { UserError } from '../errors.ts';

/** A year of minutes. */
const MOST_ROWS = 530_000;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export interface ScheduleRow {
  line: number;
  cells: string[];
}

const toNumber = (cell: string): number => {
  const text = cell.replace(',', '.').replace('−', '-');
  return NUMBER.test(text) ? Number(text) : Number.NaN;
};

export const isNumber = (cell: string): boolean => Number.isFinite(toNumber(cell));

/** A small delimited file of prices or draws, whose errors name the line. */
export class ScheduleTable {
  /** Null where the first line already holds values. */
  readonly header: string[] | null;
  readonly rows: ScheduleRow[] = [];

  constructor(
    text: string,
    readonly source: string,
  ) {
    if (text.includes('\0')) throw new UserError('input', `${source} is not UTF-8 text. Save it as CSV.`);
    const body = text.replace(/^\uFEFF/, '');
    const firstLine = /^[^#\s].*$|^ +\S.*$/m.exec(body)?.[0] ?? '';
    const delimiter = [';', '\t'].find((mark) => firstLine.includes(mark)) ?? ',';
    const { data } = Papa.parse<string[]>(body, { delimiter, preview: MOST_ROWS + 1 });
    if (data.length > MOST_ROWS) {
      throw new UserError('input', `${source} has more than ${MOST_ROWS} lines. Cut it to the days that you need.`);
    }
    for (const [index, raw] of data.entries()) {
      const cells = raw.map((cell) => cell.trim());
      if (cells.some((cell) => cell !== '') && !cells[0].startsWith('#')) this.rows.push({ line: index + 1, cells });
    }
    this.header = this.rows.length > 0 && !this.rows[0].cells.some(isNumber) ? this.rows.splice(0, 1)[0].cells : null;
    if (this.rows.length === 0)
      throw new UserError('input', `${source} holds no values. Check that it is the right file.`);
    const width = (this.header ?? this.rows[0].cells).length;
    const wide = this.rows.find(({ cells }) => cells.slice(width).some((cell) => cell !== ''));
    if (wide)
      throw this.fault(
        wide,
        `there are more than ${width} values`,
        'With decimal commas, separate the values by semicolons',
      );
  }

  fault({ line }: ScheduleRow, cause: string, remedy: string): UserError {
    return new UserError('input', `${this.source}, line ${line}: ${cause}. ${remedy}.`);
  }

  number(row: ScheduleRow, column: number, noun: string): number {
    const cell = row.cells[column] ?? '';
    const value = toNumber(cell);
    if (Number.isFinite(value)) return value;
    throw this.fault(
      row,
      cell === '' ? `the ${noun} is missing` : `"${cell.slice(0, 40)}" is not a ${noun}`,
      'Put a number there',
    );
  }

  requireRising(timesS: number[]): void {
    const at = timesS.findIndex((timeS, index) => index > 0 && timeS <= timesS[index - 1]);
    if (at > 0)
      throw this.fault(
        this.rows[at],
        'the time does not come after the one before',
        'Sort the rows and remove repeats',
      );
  }
}
