import type { Finding } from '../../log/finding.ts';
import { DECIMAL_MARKS } from '../../log/import/choices.ts';
import type { ValueColumn } from '../../log/import/column.ts';
import { settleDecimalMarks } from '../../log/import/decimal-marks.ts';
import { baseName, Notes } from '../../log/import/notes.ts';
import { ImportQuestion } from '../../log/import/result.ts';
import { parseJson, parseWith } from '../../parse.ts';
import { ScheduleTable } from '../schedule-table.ts';
import { recordsInEntsoeDocument } from './entsoe-document.ts';
import { choosePriceColumns, houseStyleOf, labelOf } from './price-column.ts';
import { type PriceCalendar, type PriceOptions, PriceQuestion } from './price-options.ts';
import { NoPricesError, type PriceRecords, recordsInJson, tableOfRecords } from './price-records.ts';
import { noteBlankEnds, noteGaps, type PriceColumns, rowsOfOneArea, slotsOf } from './price-slots.ts';
import { findPriceTimes, withoutSpanEnds, zoneOfFile } from './price-times.ts';
import { checkLevel, PER_KWH, type Quotation, quotationIn } from './price-unit.ts';
import { type Tariff, tariffSchema } from './tariff.ts';

export interface PriceReading {
  tariff: Tariff;
  /** Gaps, lines left out, and guesses that the user should see. */
  notes: Finding[];
  /** False where the file names none, and the tariff's is the default. */
  namesCurrency: boolean;
  /** The seller's zone, where the file shows it. */
  timeZone?: string;
  /** The columns that give the same prices in another currency or unit. */
  otherColumns: string[];
}

interface PriceTable {
  schedule: ScheduleTable;
  /** What stands outside the columns about the unit: title rows, signs in the cells, or the keys around a list. */
  caption: string;
}

const MONEY_BEFORE = /(?<=(?:^|[,;\t"]) ?-?)[€£$] ?(?=-?\d)/gm;
const MONEY_AFTER = /(?<=\d)[ \u00a0]?(?:[€£$¢]|kr|p|ct|[öø]re|EUR|GBP|SEK|NOK|DKK)(?: ?\/ ?[kM]Wh)?(?=[,;\t"]|\r?$)/gm;

/** A spreadsheet's accounting format, as in (20.00) or 20.00-. */
const ACCOUNTING_NEGATIVE = /(?<=^|[,;\t"])(?:\(([€£$]?\d[\d.,]*)\)|(\d+(?:\.\d+)?)-)(?=[,;\t"]|\r?$)/gm;

function tableOfText(text: string, source: string, findings: Finding[]): PriceTable {
  const signs = new Set<string>();
  const takeSign = (sign: string): string => {
    signs.add(sign.trim());
    return '';
  };
  const bare = withoutSpanEnds(text)
    .replace(ACCOUNTING_NEGATIVE, '-$1$2')
    .replace(MONEY_BEFORE, takeSign)
    .replace(MONEY_AFTER, takeSign);
  const schedule = ScheduleTable.fromText(bare, source, findings);
  const { lines, columns } = schedule.table;
  const isHeader = (line: string): boolean => columns.filter(({ heading }) => line.includes(heading.name)).length > 1;
  const above = text.split(/\r\n?|\n/, lines[0] - 1).filter((line) => !isHeader(line));
  // A title is prose, so only a whole unit counts, and only where it is the only one.
  const units = new Set(
    above
      .join(' ')
      .slice(0, 2000)
      .match(/[\p{L}€£$¢]+ ?(\/| per ) ?[kM]Wh/giu),
  );
  const stated = units.size === 1 ? [...units][0] : '';
  return { schedule, caption: signs.size === 1 ? `${[...signs][0]} ${stated}` : stated };
}

function findColumns(schedule: ScheduleTable, options: PriceOptions): PriceColumns & { twins: ValueColumn[] } {
  try {
    settleDecimalMarks(schedule.table, options.decimalMark, schedule.notes);
  } catch (error) {
    if (!(error instanceof ImportQuestion)) throw error;
    throw new PriceQuestion(
      'decimalMark',
      error.message.replace(/ Choose .*/, ' Which is the decimal mark?'),
      DECIMAL_MARKS,
    );
  }
  const times = findPriceTimes(schedule, options);
  const others = schedule.valueColumns.filter((column) => !times.columns.includes(column));
  const numbers = others.filter(({ values }) => values.some((value) => !Number.isNaN(value)));
  // A seller's reply has its times before its prices are out.
  const isBlank = (column: ValueColumn): boolean => !column.strayWords().includes(true);
  if (numbers.length === 0 && others.some(isBlank)) throw new NoPricesError(schedule.table.file);
  const [price, ...twins] = choosePriceColumns(numbers, schedule, options);
  const duration = numbers.find(
    (column) => column !== price && (!schedule.table.hasHeader || /duration/i.test(column.heading.name)),
  );
  return { times, price, duration, twins };
}

/** The nearest word counts: the heading, then a column of units or currencies, then the caption. */
function quotationOf(price: ValueColumn, { schedule, caption }: PriceTable): Quotation {
  const beside = schedule.valueColumns.filter(({ heading }) => /unit|currency|einheit|valuta/i.test(heading.name));
  const said = [labelOf(price), beside.flatMap(({ words }) => words.slice(0, 1)).join(' '), caption].map(quotationIn);
  return { unit: said.find(({ unit }) => unit)?.unit, currency: said.find(({ currency }) => currency)?.currency };
}

function readSeries(table: PriceTable, calendar: PriceCalendar, options: PriceOptions): PriceReading {
  const { schedule } = table;
  const { notes } = schedule;
  const columns = findColumns(schedule, options);
  const { times, price } = columns;
  const timed = schedule.timedRows(times.start.seconds, [price]);
  const rows = rowsOfOneArea(schedule.rowsWithNumbers(price, timed, 'price'), columns, schedule, options.area);
  if (rows.length === 0) throw new NoPricesError(schedule.table.file);
  noteBlankEnds(timed, price, notes);
  const style = houseStyleOf(price, schedule);
  const said = quotationOf(price, table);
  const unit = options.unit ?? said.unit ?? style?.quotation.unit;
  const currency = said.currency ?? style?.quotation.currency ?? options.currency;
  const written = rows.map((row) => price.values[row]);
  if (!options.unit) checkLevel(written, { unit, currency }, notes);
  const slots = slotsOf(rows, columns, PER_KWH[unit ?? 'kWh'], schedule, calendar);
  const timeZone = zoneOfFile(times) ?? style?.timeZone;
  noteGaps(slots, calendar.timeZone === 'UTC' ? (timeZone ?? 'UTC') : calendar.timeZone, notes);
  const { file } = schedule.table;
  const tariff = parseWith(tariffSchema, { kind: 'series', name: baseName(file).slice(0, 200), currency, slots }, file);
  return {
    tariff,
    notes: notes.findings,
    namesCurrency: currency !== undefined,
    timeZone,
    otherColumns: columns.twins.map(({ heading }) => heading.name),
  };
}

const isOwnFormat = (json: unknown): json is object =>
  typeof json === 'object' && json !== null && ['kind', 'slots', 'basePricePerKWh'].some((key) => key in json);

/** Reads TankFit's own tariff, or prices as a seller writes them: delimited text, JSON, or ENTSO-E's XML. */
export function readPrices(
  written: string,
  source: string,
  calendar: PriceCalendar,
  options: PriceOptions = {},
): PriceReading {
  const text = written.replace(/^\uFEFF/, '');
  const findings: Finding[] = [];
  const fromRecords = ({ records, caption }: PriceRecords): PriceReading =>
    readSeries({ schedule: tableOfRecords(records, source, findings), caption }, calendar, options);
  if (/^\s*</.test(text)) return fromRecords(recordsInEntsoeDocument(text.trimStart(), source));
  if (!/^\s*(\{|\[\s*([[{\]]|$))/.test(text)) return readSeries(tableOfText(text, source, findings), calendar, options);
  const json = parseJson(text, source);
  if (!isOwnFormat(json)) return fromRecords(recordsInJson(json));
  const tariff = parseWith(tariffSchema, json, source);
  if (tariff.kind === 'series') noteGaps(tariff.slots, calendar.timeZone, new Notes([source], findings));
  return { tariff, notes: findings, namesCurrency: 'currency' in json, otherColumns: [] };
}

export interface PriceText {
  text: string;
  source: string;
  calendar: PriceCalendar;
  options?: PriceOptions;
}

/** For a worker, whose port no class of error survives: null where the text is sound but holds no prices. */
export function readPricesIfAny({ text, source, calendar, options }: PriceText): PriceReading | null {
  try {
    return readPrices(text, source, calendar, options);
  } catch (error) {
    if (error instanceof NoPricesError) return null;
    throw error;
  }
}

/** The tariff alone, without the notes on its file. */
export const readTariff = (text: string, source: string, calendar: PriceCalendar): Tariff =>
  readPrices(text, source, calendar).tariff;
