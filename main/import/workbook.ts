import { UserError } from '../../shared/errors.ts';
import { checkLimit } from '../../shared/log/import/limits.ts';
import { listed, quoted } from '../../shared/log/import/notes.ts';
import { ImportQuestion } from '../../shared/log/import/result.ts';
import { type Table, TableBuilder } from '../../shared/log/import/table.ts';
import { DAY_MS } from '../../shared/time.ts';
import { openParts, type Visit } from './workbook-parts.ts';

/** The days from each date system's zero to 1970. */
const DAYS_TO_1970 = { from1900: 25_569, from1904: 24_107 };
const BUILT_IN_DATE_FORMATS = [14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47];
/** A sheet this much shorter than the longest is a summary or a note, not another log. */
const SIDE_SHEET_SHARE = 0.1;

interface Workbook {
  sheets: { name: string; part: string }[];
  strings: string[];
  /** By a cell's style number. */
  isDateStyle: boolean[];
  daysTo1970: number;
}

async function readStrings(visit: Visit): Promise<string[]> {
  const strings: string[] = [];
  let isPhonetic = false;
  await visit('xl/sharedStrings.xml', {
    open(name) {
      if (name === 'si') strings.push('');
      isPhonetic ||= name === 'rPh';
    },
    close(name, text) {
      if (name === 't' && !isPhonetic) strings[strings.length - 1] += text;
      isPhonetic &&= name !== 'rPh';
    },
  });
  return strings;
}

async function readDateStyles(visit: Visit): Promise<boolean[]> {
  const dateFormats = new Set(BUILT_IN_DATE_FORMATS);
  const styles: boolean[] = [];
  let isInCellStyles = false;
  await visit('xl/styles.xml', {
    open(name, { numFmtId, formatCode = '' }) {
      const codes = formatCode.replace(/"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]|General/gi, '');
      if (name === 'numFmt' && /[ymdhs]/i.test(codes)) dateFormats.add(Number(numFmtId));
      if (name === 'xf' && isInCellStyles) styles.push(dateFormats.has(Number(numFmtId)));
      isInCellStyles ||= name === 'cellXfs';
    },
    close(name) {
      isInCellStyles &&= name !== 'cellXfs';
    },
  });
  return styles;
}

async function openWorkbook(file: string, visit: Visit): Promise<Workbook> {
  const parts = new Map<string, string>();
  await visit('xl/_rels/workbook.xml.rels', {
    open: (_, { Id, Target = '' }) => void parts.set(Id, Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`),
  });
  const sheets: Workbook['sheets'] = [];
  let daysTo1970 = DAYS_TO_1970.from1900;
  await visit('xl/workbook.xml', {
    open(name, attributes) {
      if (/^(1|true)$/.test(attributes.date1904 ?? '')) daysTo1970 = DAYS_TO_1970.from1904;
      const part = parts.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
      if (name === 'sheet' && part) sheets.push({ name: attributes.name ?? '', part });
    },
  });
  if (sheets.length === 0) {
    throw new UserError(
      'input',
      `${file} is an archive, but no Excel workbook. Unpack it, or save the sheet as .xlsx or CSV.`,
    );
  }
  return { sheets, strings: await readStrings(visit), isDateStyle: await readDateStyles(visit), daysTo1970 };
}

/** A date cell as text that leaves no doubt about the order. Under a year of days, it is a time or a duration. */
function dateText(days: number, daysTo1970: number): string {
  const ms = Math.round(days * DAY_MS);
  if (!(days >= 0 && days < 1e6)) return '';
  if (days >= 366) return new Date(ms - daysTo1970 * DAY_MS).toISOString().slice(0, -1);
  return `${Math.floor(ms / 3.6e6)}${new Date(ms).toISOString().slice(13, -1)}`;
}

function cellText(value: string, { t: type = 'n', s: style }: Record<string, string>, workbook: Workbook): string {
  if (type === 's') return workbook.strings[Number(value)] ?? '';
  if (type !== 'n' || value === '') return value;
  if (workbook.isDateStyle[Number(style)]) return dateText(Number(value), workbook.daysTo1970);
  // A further zero keeps a stored 4.125 from being doubted as 4125.
  return /\.\d{3}$/.test(value) ? `${value}0` : value;
}

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + reference.charCodeAt(at) - 64;
  return column - 1;
}

async function readSheet(
  file: string,
  visit: Visit,
  workbook: Workbook,
  { name: sheetName, part }: Workbook['sheets'][number],
): Promise<Table> {
  const builder = new TableBuilder(file);
  let cells: string[] = [];
  let cell: Record<string, string> = {};
  let value = '';
  let line = 0;
  let column = -1;
  await visit(part, {
    open(name, attributes) {
      if (name === 'row') [cells, line, column] = [[], Number(attributes.r) || line + 1, -1];
      if (name === 'c') [cell, value, column] = [attributes, '', attributes.r ? columnOf(attributes.r) : column + 1];
    },
    close(name, text) {
      if (name === 'v' || name === 't') value += text;
      if (name === 'row' && cells.length > 0) builder.add(cells, line);
      if (name !== 'c' || value === '') return;
      checkLimit(file, 'columns', column + 1);
      while (cells.length < column) cells.push('');
      cells.push(cellText(value, cell, workbook));
    },
  });
  return { ...builder.finish(`workbook, sheet ${quoted(sheetName)}`), sheets: workbook.sheets.map(({ name }) => name) };
}

async function countRows(visit: Visit, part: string): Promise<number> {
  let rows = 0;
  await visit(part, {
    close(name) {
      if (name === 'row') rows++;
    },
  });
  return rows;
}

/** Reads the named sheet, or the only one that holds a log. */
export async function readWorkbook(file: string, archive: Buffer, sheetName: string | undefined): Promise<Table> {
  const visit = await openParts(file, archive);
  const workbook = await openWorkbook(file, visit);
  const { sheets } = workbook;
  const named = sheets.find(({ name }) => name.toLowerCase() === sheetName?.toLowerCase());
  if (named || (sheets.length === 1 && !sheetName)) return readSheet(file, visit, workbook, named ?? sheets[0]);
  const rowCounts: number[] = [];
  for (const { part } of sheets) rowCounts.push(await countRows(visit, part));
  const logs = sheets.filter((_, index) => rowCounts[index] >= SIDE_SHEET_SHARE * Math.max(...rowCounts));
  if (logs.length === 1 && !sheetName) return readSheet(file, visit, workbook, logs[0]);
  const names = sheets.map(({ name }) => name);
  const cause = sheetName ? `there is no sheet ${quoted(sheetName)}` : 'several sheets hold rows';
  throw new ImportQuestion('sheet', `${file}: ${cause}. Choose one of ${listed(names)} (--sheet NAME).`, names);
}
