import { UserError } from '../../errors.ts';
import type { Finding } from '../../log/finding.ts';
import { checkLimit } from '../../log/import/limits.ts';
import { StampReader } from '../../log/import/stamps.ts';
import { TableBuilder } from '../../log/import/table.ts';
import { best } from '../../log/statistics.ts';
import { ScheduleTable } from '../schedule-table.ts';

/** One price, as a reply gives it: its keys, flattened, and their values as text. */
export type PriceRecord = Map<string, string>;

/** Prices out of JSON or XML, and what stands around them about their unit and currency. */
export interface PriceRecords {
  records: PriceRecord[];
  caption: string;
}

type JsonObject = Record<string, unknown>;

const DEEPEST = 10;
const MOST_KEYS = 100;
const CAPTION_KEY = /^(currency|unit|unit_of_measurement|price_unit)$/i;
const CENTS_KEY = /^(price_in_cents|use_cent|in_cent)$/;
const TIME_KEY = /time|start|from|date|hour|unix/i;
/** Lists under these keys are parts of one series. Any other key, such as an area's, tells one series from another. */
const PART_KEY = /today|tomorrow|^(data|viewer|attributes|prices|rates|currentSubscription|priceInfo)$/i;

const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isScalar = (value: unknown): value is string | number => typeof value === 'string' || typeof value === 'number';

function flattened(entry: JsonObject): PriceRecord {
  const record: PriceRecord = new Map();
  for (const [key, value] of Object.entries(entry)) {
    if (isScalar(value) || value === null) record.set(key, String(value ?? ''));
    for (const [inner, cell] of isObject(value) ? Object.entries(value) : [])
      if (isScalar(cell) || cell === null) record.set(`${key} ${inner}`, String(cell ?? ''));
  }
  return record;
}

/** The entries of a list of objects or of pairs, of an object keyed by time, or of lists that run side by side. */
function entriesOf(value: unknown): JsonObject[] {
  if (Array.isArray(value)) {
    const isPair = (item: unknown): boolean => Array.isArray(item) && item.length === 2 && isScalar(item[0]);
    if (value.every(isPair)) return value.map(([time, price]) => ({ time, price }));
    const isTimed = (item: unknown): boolean =>
      isObject(item) && Object.entries(item).some(([key, cell]) => TIME_KEY.test(key) && isScalar(cell));
    return value.every(isTimed) ? value : [];
  }
  if (!isObject(value)) return [];
  const stamps = new StampReader();
  const timed = Object.entries(value).filter(
    ([key, price]) => isScalar(price) && /^\d{4}-/.test(key) && stamps.read(key),
  );
  if (timed.length > 0) return timed.map(([time, price]) => ({ time, price }));
  const lists = Object.entries(value).flatMap(([key, list]) =>
    Array.isArray(list) && isScalar(list[0]) ? [{ key, list }] : [],
  );
  const times = lists.find(({ key }) => TIME_KEY.test(key));
  const beside = lists.filter(({ list }) => list.length === times?.list.length).slice(0, MOST_KEYS);
  if (!times || beside.length < 2) return [];
  return times.list.map((_, index) => Object.fromEntries(beside.map(({ key, list }) => [key, list[index]])));
}

function captionOf(value: JsonObject): string[] {
  return Object.entries(value).flatMap(([key, cell]) => {
    if (CENTS_KEY.test(key) && cell === true) return ['cents'];
    // Tibber's users often ask for the currency of the present price alone.
    if (key === 'current' && isObject(cell) && typeof cell.currency === 'string') return [cell.currency.slice(0, 40)];
    return CAPTION_KEY.test(key) && typeof cell === 'string' ? [cell.slice(0, 40)] : [];
  });
}

interface FoundList extends PriceRecords {
  path: string[];
}

function findLists(value: unknown, path: string[], caption: string[], found: FoundList[]): void {
  if (typeof value !== 'object' || value === null || path.length > DEEPEST) return;
  const around = isObject(value) ? [...captionOf(value), ...caption] : caption;
  const records = entriesOf(value).map(flattened);
  if (records.length > 0) found.push({ records, path, caption: around.join(' ') });
  for (const [key, inner] of Object.entries(value)) {
    const name = Array.isArray(value) ? (isObject(inner) && isScalar(inner.id) && inner.id) || Number(key) + 1 : key;
    if (typeof inner === 'object') findLists(inner, [...path, String(name)], around, found);
  }
}

/** Finds the prices in any JSON: the longest series of timed entries, joined from lists such as today's and tomorrow's. */
export function recordsInJson(json: unknown): PriceRecords {
  const found: FoundList[] = [];
  findLists(json, [], [], found);
  const published = found.filter(({ path }) => !/forecast|predict|aggregate/i.test(path.join()));
  const byKeys = new Map<string, FoundList[]>();
  for (const list of published.length > 0 ? published : found) {
    const keys = [...list.records[0].keys()].sort().join();
    if (!byKeys.get(keys)?.push(list)) byKeys.set(keys, [list]);
  }
  const lists =
    best([...byKeys.values()], (group) => group.reduce((count, { records }) => count + records.length, 0)) ?? [];
  for (const { records, path } of lists) {
    const series = path.filter((key) => !PART_KEY.test(key)).join(' ');
    for (const record of records) record.set('series', `in ${series || 'the list'}`);
  }
  return { records: lists.flatMap(({ records }) => records), caption: lists[0]?.caption ?? '' };
}

export function tableOfRecords(records: PriceRecord[], source: string, findings: Finding[]): ScheduleTable {
  if (records.length === 0) throw new NoPricesError(source);
  const keys = new Set<string>();
  for (const record of records) for (const key of record.keys()) keys.add(key);
  if (keys.size > MOST_KEYS)
    throw new UserError(
      'input',
      `${source}: its entries have more than ${MOST_KEYS} keys. Check that they are prices.`,
    );
  checkLimit(source, 'rows', records.length);
  const builder = new TableBuilder(source);
  builder.add([...keys], 0);
  for (const [index, record] of records.entries())
    builder.add(
      [...keys].map((key) => record.get(key) ?? ''),
      index + 1,
    );
  return new ScheduleTable(builder.finish('records'), findings, false);
}

/** Sound, but empty: what a seller answers before the day's prices are out. */
export class NoPricesError extends UserError {
  constructor(source: string) {
    super('input', `${source} holds no prices with their times. Check that it is the right one.`);
  }
}
