import { UserError } from '../../errors.ts';
import { ValueColumn } from './column.ts';
import { counted, type Notes, quoted } from './notes.ts';
import type { Table } from './table.ts';
import type { TimeAxis } from './time-axis.ts';

/** Says which lines of a file were left out or filled up, and refuses a file whose rows cannot be trusted. */
export function reportRows(table: Table, axis: TimeAxis, notes: Notes): void {
  const { brokenLines, shortLines, lines, columns } = table;
  const names = columns.map(({ heading }) => heading.name);
  const timeless: number[] = [];
  for (let row = 0; row < lines.length; row++) if (Number.isNaN(axis.seconds[row])) timeless.push(row);
  if (timeless.length > lines.length * 0.5) {
    const cause = `the time in ${quoted(axis.columns[0].heading.name)} cannot be read in most rows`;
    throw new UserError(
      'input',
      `${notes.at(lines[timeless[0]])}: ${cause}. Write times in one form, such as 2026-03-14 15:30:00, or name another column (--map time=COLUMN).`,
    );
  }
  for (const row of timeless) {
    const words = columns.map((column) => (column instanceof ValueColumn ? column.wordAt(row) : undefined));
    if (words.filter((word, at) => word && word !== names[at] && names.includes(word)).length < 2) continue;
    throw new UserError(
      'input',
      `${notes.at(lines[row])}: a second header puts the columns in another order. Split the file there, and give both parts.`,
    );
  }
  if (timeless.length > 0) {
    const severity = timeless.length > Math.max(3, lines.length / 100) ? 'warn' : 'info';
    notes.add(
      severity,
      'rows-without-time',
      `left out ${counted(timeless.length, 'row')} without a readable time.`,
      'If they hold readings, correct their times.',
      lines[timeless[0]],
    );
  }
  if (table.unreadLine !== undefined) {
    const text = 'this line does not match the columns, so it is not read as their header.';
    notes.add(
      'warn',
      'unread-header',
      text,
      'If it is the header, give each column one name, separated as the rows are.',
      table.unreadLine,
    );
  }
  if (brokenLines.length > 0) {
    const text = `left out ${counted(brokenLines.length, 'row')} whose cells do not match the columns.`;
    notes.add(
      'warn',
      'broken-rows',
      text,
      'Look for a line that was cut off, or a separator inside a number.',
      brokenLines[0],
    );
  }
  if (shortLines.length > 0) {
    const text = `found ${counted(shortLines.length, 'row')} with fewer cells than the others. The last cells are taken as blank.`;
    notes.add(
      'info',
      'short-rows',
      text,
      'Check that no cell is missing from the middle of such a row.',
      shortLines[0],
    );
  }
}
