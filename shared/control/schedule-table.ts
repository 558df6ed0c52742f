import { UserError } from '../errors.ts';
import type { Finding } from '../log/finding.ts';
import { ValueColumn } from '../log/import/column.ts';
import { DelimitedReader } from '../log/import/delimited.ts';
import { Notes, quoted } from '../log/import/notes.ts';
import type { Table } from '../log/import/table.ts';
import { shareOf } from '../log/statistics.ts';
import { HOUR_S } from '../time.ts';

/** A year of minutes. */
const MOST_ROWS = 530_000;
/** ENTSO-E's "not expected". */
const NO_VALUE = /^n\/e$/i;

/** A file of prices or draws, as the importer's table, with errors and notes that name the line. */
export class ScheduleTable {
  readonly notes: Notes;

  constructor(
    readonly table: Table,
    findings: Finding[],
    /** False for a table made from JSON or XML, whose rows stand on no line. */
    private readonly hasLines = true,
  ) {
    this.notes = new Notes([table.file], findings);
    const broken = table.brokenLines.find((line) => line < table.lines[table.lines.length - 1]);
    if (broken !== undefined) {
      const cause = `there are not ${table.columns.length} values, as in the other lines`;
      const remedy = 'With decimal commas, separate the values by semicolons';
      throw new UserError('input', `${this.notes.at(broken)}: ${cause}. ${remedy}.`);
    }
    if (table.brokenLines.length > 0) this.noteLeftOut(table.brokenLines[0]);
  }

  static fromText(text: string, source: string, findings: Finding[]): ScheduleTable {
    if (/^PK\p{Cc}{2}|\0[^\0]*\0/u.test(text.slice(0, 200)))
      throw new UserError('input', `${source} is not text. Save it as CSV.`);
    if (!/\d/.test(text)) throw new UserError('input', `${source} holds no values. Check that it is the right file.`);
    if (text.split('\n', MOST_ROWS + 1).length > MOST_ROWS)
      throw new UserError('input', `${source} has more than ${MOST_ROWS} lines. Cut it to the days that you need.`);
    if (/^\s*(```|\/\/|#).*\n\s*[{[]\s*["{]/.test(text))
      throw new UserError('input', `${source} has a remark or a code fence before its JSON. Remove that.`);
    const reader = new DelimitedReader(source);
    reader.write(text);
    return new ScheduleTable(reader.finish('text'), findings);
  }

  get valueColumns(): ValueColumn[] {
    return this.table.columns.filter((column) => column instanceof ValueColumn);
  }

  fault(row: number, cause: string, remedy: string): UserError {
    const line = this.table.lines[row];
    const place = this.hasLines ? this.notes.at(line) : `${this.notes.at()}, entry ${line}`;
    return new UserError('input', `${place}: ${cause}. ${remedy}.`);
  }

  /** The rows that hold a number in `column`. Any other word there than a usual "no value" is an error. */
  rowsWithNumbers(column: ValueColumn, rows: number[], noun: string): number[] {
    const isStray = column.strayWords();
    for (const row of rows) {
      const word = column.wordAt(row);
      if (word === undefined || NO_VALUE.test(word)) continue;
      if (isStray[column.words.indexOf(word)] || !Number.isNaN(column.values[row]))
        throw this.fault(row, `${quoted(word)} is not a ${noun}`, 'Put a number there');
    }
    return rows.filter((row) => !Number.isNaN(column.values[row]));
  }

  /** The rows that have a time. Totals below them are left out, and so is a heading that comes again among them. */
  timedRows(timesS: Float64Array, columns: ValueColumn[]): number[] {
    const rows = [...timesS.keys()];
    const last = timesS.findLastIndex((timeS) => !Number.isNaN(timeS));
    const untimed = rows.find((row) => Number.isNaN(timesS[row]) && columns.some(({ values }) => values[row]));
    if (last < 0 || (untimed !== undefined && untimed < last)) {
      const remedy = 'Give seconds, or a date and a time such as 2026-01-05 17:00';
      throw this.fault(untimed ?? 0, 'the time is missing or cannot be read', remedy);
    }
    if (untimed !== undefined) this.noteLeftOut(this.table.lines[untimed]);
    return rows.filter((row) => !Number.isNaN(timesS[row]));
  }

  private noteLeftOut(line: number): void {
    const text = 'this line has no time or is cut short, and is left out.';
    this.notes.add('info', 'line-left-out', text, 'If it is no total or footer, complete it.', line);
  }
}

/**
 * How long each of the rising times holds. In a file with a steady step, which may change along the way, a longer
 * distance is a gap. In a list of changes, each row holds until the next. The last one is the caller's to decide.
 */
export function holdingTimesS(timesS: number[]): number[] {
  const roomsS = timesS.slice(1).map((timeS, index) => timeS - timesS[index]);
  const isStep = roomsS.map(
    (roomS, index) => roomS <= HOUR_S && (roomS === roomsS[index - 1] || roomS === roomsS[index + 1]),
  );
  if (shareOf(isStep, Boolean) < 0.8) return roomsS;
  let stepS = roomsS[isStep.indexOf(true)];
  return roomsS.map((roomS, index) => {
    if (isStep[index]) stepS = roomS;
    return Math.min(roomS, stepS);
  });
}
