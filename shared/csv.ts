export type CsvValue = string | number | boolean | null | undefined;

/** A spreadsheet may split on a semicolon or tab, or trim spaces, so a formula can start after those too. */
const FORMULA_START = /(^|[;\t\r\n])(?=[^\S\t\r\n]*[=+\-@＝＋－＠])/g;

/** Numbers stay numbers, a missing one is blank, and text that a spreadsheet would run gains an apostrophe. */
export function csvCell(value: CsvValue): string {
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : '';
  const text = String(value ?? '')
    .replace(/[^\P{Cc}\t\r\n]/gu, '')
    .replace(FORMULA_START, "$1'");
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvRow = (values: readonly CsvValue[]): string => `${values.map(csvCell).join(',')}\n`;

export const csvText = (rows: readonly (readonly CsvValue[])[]): string => rows.map(csvRow).join('');
