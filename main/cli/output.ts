import type { Failure } from '../../shared/errors.ts';

export const EXIT_CODES: Record<Failure['kind'], number> = {
  internal: 1,
  input: 2,
  refused: 3,
  unreachable: 4,
  cancelled: 130,
};

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

/** A file's or a device's text must not drive the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');

export function printLine(text = ''): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** Progress and warnings go to standard error, which keeps `--json` output clean. */
export function printNote(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** Prints rows with their columns aligned. */
export function printTable(rows: string[][]): void {
  const widths = (rows.at(0) ?? []).map((_, column) => Math.max(...rows.map((row) => (row[column] ?? '').length)));
  for (const row of rows)
    printLine(
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    );
}
