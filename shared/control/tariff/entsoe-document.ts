import { Duration } from 'luxon';
import { SaxesParser } from 'saxes';
import { messageOf, UserError } from '../../errors.ts';
import { quoted } from '../../log/import/notes.ts';
import type { PriceRecord, PriceRecords } from './price-records.ts';
import { MOST_PRICE_SLOTS } from './tariff.ts';

type Fields = Map<string, string>;

const SEQUENCE = 'classificationSequence_AttributeInstanceComponent.position';
const DAY_AHEAD_CONTRACT = 'A01';
/** A point is left out where its price is that of the one before. */
const VARIABLE_BLOCKS = 'A03';

interface Period {
  series: Fields;
  startMs: number;
  stepMs: number;
  steps: number;
  /** By position, from 1. */
  prices: Map<number, string>;
}

function readPeriods(xml: string): { periods: Period[]; document: Fields; root: string } {
  const parser = new SaxesParser();
  const periods: Period[] = [];
  const document: Fields = new Map();
  let [fields, prices, text, root] = [document, new Map<number, string>(), '', ''];
  parser.on('opentag', ({ name }) => {
    root ||= name;
    text = '';
    if (name === 'TimeSeries') fields = new Map();
  });
  parser.on('text', (piece) => {
    text += piece;
  });
  parser.on('closetag', ({ name }) => {
    const field = (key: string): string => fields.get(key) ?? '';
    fields.set(name, text.trim());
    if (name === 'Point') {
      prices.set(Number(field('position')), field('price.amount'));
      fields.delete('price.amount');
    }
    if (name !== 'Period') return;
    const [startMs, stepMs] = [Date.parse(field('start')), Duration.fromISO(field('resolution')).toMillis()];
    periods.push({ series: fields, startMs, stepMs, steps: (Date.parse(field('end')) - startMs) / stepMs, prices });
    prices = new Map();
  });
  parser.write(xml).close();
  return { periods, document, root };
}

function* recordsOf({ series, startMs, stepMs, steps, prices }: Period): Generator<PriceRecord> {
  const stamp = (step: number): string => new Date(startMs + step * stepMs).toISOString();
  let price = '';
  for (let step = 0; step < steps; step++) {
    price = prices.get(step + 1) ?? (series.get('curveType') === VARIABLE_BLOCKS ? price : '');
    const area = `zone ${series.get('in_Domain.mRID')}`;
    yield new Map(Object.entries({ start: stamp(step), end: stamp(step + 1), price, area }));
  }
}

/** Reads the day-ahead prices (A44) of ENTSO-E's Transparency Platform. */
export function recordsInEntsoeDocument(xml: string, source: string): PriceRecords {
  const refuse = (cause: string): UserError =>
    new UserError('input', `${source} ${cause}. Check that it is the right one.`);
  if (!/<(Publication|Acknowledgement)_MarketDocument/.test(xml.slice(0, 1000)))
    throw refuse("is a web page or XML, but no document of ENTSO-E's prices");
  let read: ReturnType<typeof readPeriods>;
  try {
    read = readPeriods(xml);
  } catch (error) {
    throw refuse(`is not valid XML (${messageOf(error)})`);
  }
  const reason = read.document.get('text') ?? '';
  if (read.root.startsWith('Acknowledgement') && !/^No matching data/i.test(reason))
    throw refuse(`holds a refusal: ${quoted(reason)}`);
  // Germany and Austria have a second auction, as sequence 2. Retail prices follow the first.
  const periods = read.periods.filter(
    ({ series }) =>
      (series.get(SEQUENCE) ?? '1') === '1' &&
      (series.get('contract_MarketAgreement.type') ?? DAY_AHEAD_CONTRACT) === DAY_AHEAD_CONTRACT,
  );
  if (periods.some(({ steps }) => !(steps >= 1))) throw refuse('has a period without its start, end or resolution');
  if (periods.reduce((count, { steps }) => count + steps, 0) > 2 * MOST_PRICE_SLOTS)
    throw refuse('spans more than a year');
  // A day may come in hours and again in quarter hours.
  const finest = new Map<string, Period>();
  for (const period of periods.toSorted((first, second) => second.stepMs - first.stepMs))
    finest.set(`${period.series.get('in_Domain.mRID')} ${period.startMs}`, period);
  const caption = ['currency_Unit.name', 'price_Measure_Unit.name'].map((key) => periods[0]?.series.get(key) ?? '');
  return { records: [...finest.values()].flatMap((period) => [...recordsOf(period)]), caption: caption.join(' ') };
}
