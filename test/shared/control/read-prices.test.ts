import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PriceQuestion } from '../../../shared/control/tariff/price-options.ts';
import { hasPriceAt, meanPrice, priceAt } from '../../../shared/control/tariff/prices.ts';
import { readPrices } from '../../../shared/control/tariff/read-tariff.ts';
import { fixture } from '../../support/paths.ts';
import { REPLIES, referencePrice, referenceSlots } from '../../support/price-replies.ts';

const [BERLIN, LONDON] = ['Europe/Berlin', 'Europe/London'];
const at = (iso) => Date.parse(iso) / 1000;
const read = (text, options = {}, timeZone = BERLIN) =>
  readPrices(typeof text === 'string' ? text : JSON.stringify(text), 'prices', { timeZone, zeroS: 0 }, options);
const caseText = (name) => readFileSync(fixture(`cases/prices-${name}`), 'utf8');
const pricesOf = ({ tariff }) => tariff.slots.map(({ pricePerKWh }) => pricePerKWh);

function questionOf(text, options) {
  try {
    read(text, options);
  } catch (error) {
    if (error instanceof PriceQuestion) return [error.setting, ...error.choices];
    throw error;
  }
}

function expectReference({ tariff }, zone, first, count, factor = 1) {
  expect(tariff.slots).toHaveLength(count);
  expect(tariff.slots[0].startS).toBe(at(first));
  for (const { startS, pricePerKWh } of tariff.slots)
    expect(pricePerKWh).toBeCloseTo(factor * referencePrice(startS, zone), 9);
}

describe('files in the layouts of real exports', () => {
  test.each([
    ['reference.csv', BERLIN, '2026-05-31T22:00Z', 96, 'EUR', 1],
    ['utc-heading.csv', BERLIN, '2026-05-31T22:00Z', 96, 'EUR', 1],
    ['usage-and-rate.csv', LONDON, '2026-05-31T23:00Z', 192, 'GBP', 1],
    ['danish-portal-trimmed.csv', BERLIN, '2026-05-31T22:00Z', 96, 'EUR', 1],
    ['danish-portal.csv', BERLIN, '2026-05-31T22:00Z', 96, 'EUR', 1],
    ['entsoe-layout.csv', BERLIN, '2026-03-26T23:00Z', 95, 'EUR', 1],
    ['agile-api.csv', LONDON, '2026-05-31T23:00Z', 192, 'GBP', 1.05],
    ['nordpool-reply.json', BERLIN, '2026-05-31T22:00Z', 96, 'EUR', 1],
  ])('%s gives the reference, whatever zone the user is in', (name, zone, first, count, currency, factor) => {
    const reading = read(caseText(name), {}, 'Asia/Tokyo');
    expectReference(reading, zone, first, count, factor);
    expect(reading.tariff.currency).toBe(currency);
    expect(reading.notes.filter(({ severity }) => severity !== 'info')).toEqual([]);
  });

  test('a missing day is named, and the day before stands in for it', () => {
    const { tariff, notes } = read(caseText('missing-day.csv'));
    const gapS = tariff.slots.find((slot, index) => tariff.slots[index + 1]?.startS > slot.startS + 3600).startS + 3600;
    expect(notes.map(({ message }) => message)).toEqual([
      expect.stringMatching(/missing from 2026-06-0\d 00:00 to 2026-06-0\d 00:00/),
    ]);
    expect(hasPriceAt(tariff, gapS + 18 * 3600)).toBe(false);
    expect(priceAt(tariff, BERLIN, gapS + 18 * 3600)).toBe(0.3);
  });

  test.each([
    ['reference.csv', BERLIN],
    ['agile-api.csv', LONDON],
    ['danish-portal.csv', 'Europe/Copenhagen'],
    ['utc-heading.csv', undefined],
  ])('%s shows its zone', (name, zone) => expect(read(caseText(name)).timeZone).toBe(zone));

  test('the currency chooses among columns', () => {
    const reading = read(caseText('danish-portal.csv'), { currency: 'DKK' });
    expectReference(reading, BERLIN, '2026-05-31T22:00Z', 96, 7.46);
    expect(reading.tariff.currency).toBe('DKK');
    expect(read(caseText('danish-portal.csv')).otherColumns).toEqual(['DayAheadPriceDKK']);
  });
});

describe("sellers' replies, over the night with 25 hours", () => {
  const slots = referenceSlots(at('2026-10-23T22:00Z'), at('2026-10-25T23:00Z'), 900, BERLIN);
  test.each(Object.keys(REPLIES))('%s', (seller) => {
    const reading = read(REPLIES[seller](slots), {}, 'UTC');
    expectReference(reading, BERLIN, '2026-10-23T22:00Z', 196);
    expect(reading.namesCurrency).toBe(true);
    expect(new Set(reading.tariff.slots.map(({ durationS }) => durationS))).toEqual(new Set([900]));
  });
});

describe('other ways to write them', () => {
  const rows = (heading, line) =>
    [heading, ...[0, 1, 2].map((hour) => line(`0${hour}`, `0${hour + 1}`, 10 * (hour + 1)))].join('\n');
  test.each([
    ['öre', 'SEK', rows('Tid;Pris (öre/kWh)', (h, _, p) => `2026-06-01 ${h}:00;${p},00`)],
    ['cents', 'EUR', rows('Datum;von;bis;Preis in ct/kWh', (h, e, p) => `01.06.2026;${h}:00;${e}:00;${p}`)],
    ['a span of hours', 'EUR', rows('Date;Hours;EUR/MWh', (h, e, p) => `1 Jun 2026;${h} - ${e};${10 * p}`)],
    ['a span of times', 'EUR', rows('Date,Period,Price €/kWh', (h, e, p) => `2026/06/01,${h}:00-${e}:00,0.${p}`)],
    ['signs in the cells', 'GBP', rows('time,price', (h, _, p) => `2026-06-01 ${h}:00,£0.${p}`)],
    ['pence in the cells', 'GBP', rows('time,price', (h, _, p) => `2026-06-01 ${h}:00,${p}p`)],
    [
      'a unit in the title',
      'NOK',
      rows('Spot prices in NOK/MWh\n\ntime\tprice', (h, _, p) => `2026-06-01 ${h}:00\t${10 * p}`),
    ],
    ['hours that end', '$', rows('Date,Hour Ending,Price $/MWh', (_, e, p) => `2026-06-01,${e}:00,${10 * p}`)],
    ['ends alone', '$', rows('end,price', (_, e, p) => `2026-06-01 ${e}:00,0.${p}`)],
    [
      'two units',
      'EUR',
      rows('time,price_eur_per_mwh,price_ct_per_kwh', (h, _, p) => `2026-06-01 ${h}:00,${10 * p},${p}`),
    ],
    [
      'two auctions',
      'EUR',
      rows('MTU (CET/CEST),Sequence,Price (EUR/MWh)', (h, _, p) =>
        [2, 1].map((n) => `01.06.2026 ${h}:00,Sequence ${n},${10 * n * p}`).join('\n'),
      ),
    ],
    ['a row of units', 'EUR', rows('time,price\n,EUR/MWh', (h, _, p) => `2026-06-01 ${h}:00,${10 * p}`)],
    ['a total below', '$', `${rows('time,price', (h, _, p) => `2026-06-01 ${h}:00,0.${p}`)}\nAverage,0.2\n`],
    [
      "Nord Pool's portal",
      'SEK',
      rows(
        'Delivery Start (CET);Delivery End (CET);SE3 Price (SEK)',
        (h, e, p) => `01.06.2026 ${h}:00:00;01.06.2026 ${e}:00:00;${10 * p}`,
      ),
    ],
    [
      'a bill',
      'GBP',
      rows(
        'Consumption (kwh),Estimated Cost Inc. Tax (p),Unit Rate (p),Start,End',
        (h, e, p) => `2,${2 * p},${p},2026-06-01T${h}:00+02:00,2026-06-01T${e}:00+02:00`,
      ),
    ],
    [
      'lists side by side',
      'EUR',
      {
        unix_seconds: [0, 1, 2].map((h) => at('2026-05-31T22:00Z') + 3600 * h),
        price: [100, 200, 300],
        unit: 'EUR / MWh',
      },
    ],
    [
      'keys that are times',
      '$',
      { '2026-06-01T00:00:00+02:00': 0.1, '2026-06-01T01:00:00+02:00': 0.2, '2026-06-01T02:00:00+02:00': 0.3 },
    ],
  ])('%s', (_, currency, text) => {
    const { tariff } = read(text);
    const startS = at('2026-05-31T22:00Z');
    expect(tariff.slots).toEqual(
      [0.1, 0.2, 0.3].map((pricePerKWh, hour) => ({ startS: startS + 3600 * hour, durationS: 3600, pricePerKWh })),
    );
    expect(tariff.currency).toBe(currency);
  });

  test('a negative offset is no span, and a list of changes has no gaps', () => {
    const { tariff, notes, timeZone } = read(
      'time,price\n2026-01-05T00:00-05:00,0.2\n2026-01-05T17:00-05:00,0.4\n2026-01-05T20:00-05:00,0.2',
    );
    expect(tariff.slots[1]).toEqual({ startS: at('2026-01-05T22:00Z'), durationS: 10_800, pricePerKWh: 0.4 });
    expect([notes, timeZone]).toEqual([[], 'America/New_York']);
  });

  test("an accountant's negatives are negative, and blank ends are named", () => {
    const reading = read('time,$/MWh\n0,\n3600,($20.00)\n7200,5.50-\n10800,30\n14400,n/e\n');
    expect(pricesOf(reading)).toEqual([-0.02, -0.0055, 0.03]);
    expect(reading.notes.map(({ message }) => message)).toEqual([expect.stringContaining('blank in 2 rows')]);
  });

  test.each([
    [
      `date,hour,price\n${Array.from({ length: 24 }, (_, hour) => `2026-06-01,${hour + 1},0.2`).join('\n')}`,
      at('2026-05-31T22:00Z'),
      3600,
    ],
    ['date,price\n46174,0.2\n46175,0.3', at('2026-05-31T22:00Z'), 86_400],
    ['start,price\n0,0.2\n3600,0.3', 0, 3600],
  ])('hours from 1, spreadsheet days and bare starts: %#', (text, startS, durationS) => {
    expect(read(text).tariff.slots[0]).toEqual({ startS, durationS, pricePerKWh: 0.2 });
  });

  test('hours that turn into quarter hours leave no gap', () => {
    const startsS = [0, 3600, 7200, 10_800, 11_700, 12_600, 13_500];
    const { tariff, notes } = read(`time,price\n${startsS.map((startS) => `${startS},0.2`).join('\n')}`);
    expect([notes, tariff.slots.map(({ durationS }) => durationS)]).toEqual([
      [],
      [3600, 3600, 3600, 900, 900, 900, 900],
    ]);
  });
});

describe('a doubt is a question, and its answer settles it', () => {
  const two = (heading, first, second = first) => `${heading}\n2026-06-01 00:00,${first}\n2026-06-01 01:00,${second}\n`;
  const areas =
    'time,area,price\n2026-06-01 00:00,NO1,0.1\n2026-06-01 00:00,NO2,0.2\n2026-06-01 01:00,NO1,0.3\n2026-06-01 01:00,NO2,0.4\n';
  test.each([
    [two('time,price', 85, 90), ['unit', 'kWh', 'cents', 'MWh'], { unit: 'MWh' }, [0.085, 0.09]],
    [two('time,EUR/kWh', 25, 30), ['unit', 'kWh', 'cents', 'MWh'], { unit: 'cents' }, [0.25, 0.3]],
    [two('time,EUR/MWh', 0.1, 0.2), ['unit', 'kWh', 'cents', 'MWh'], { unit: 'kWh' }, [0.1, 0.2]],
    [two('time,SE3 price,SE4 price', '0.1,0.2'), ['column', 'SE3 price', 'SE4 price'], { area: 'SE4' }, [0.2, 0.2]],
    [two('time,kwh,cost', '2,0.5'), ['column', 'kwh', 'cost'], { column: '3' }, [0.5, 0.5]],
    [areas, ['area', 'NO1', 'NO2'], { area: 'NO2' }, [0.2, 0.4]],
    [
      'time,price\n05/06/2026 00:00,0.1\n05/06/2026 01:00,0.2',
      ['dateOrder', 'dmy', 'mdy'],
      { dateOrder: 'dmy' },
      [0.1, 0.2],
    ],
    ['time;HUF/MWh\n0;950\n3600;41.250', ['decimalMark', 'point', 'comma'], { decimalMark: 'comma' }, [0.95, 41.25]],
  ])('%#', (text, question, answer, prices) => {
    expect(questionOf(text)).toEqual(question);
    expect(pricesOf(read(text, answer))).toEqual(prices);
  });

  test('forints are not taken for cents', () => {
    expect(pricesOf(read(two('time,HUF/kWh', 45, 70)))).toEqual([45, 70]);
  });

  test('an area that the file lacks is not passed over', () => {
    expect(questionOf(caseText('danish-portal.csv'), { area: 'DK2' })).toEqual(['area', 'DK1']);
    expect(questionOf(caseText('nordpool-reply.json'), { area: 'SE3' })).toEqual(['column', 'entryPerArea XX']);
  });
});

test('a fee, a network charge by the clock and VAT are added to the spot price', () => {
  const { tariff } = read(readFileSync(fixture('formats/tariff-v1-charges.json'), 'utf8'));
  expect(priceAt(tariff, BERLIN, at('2026-06-01T16:00+02:00'))).toBeCloseTo((-0.02 + 0.01 + 0.05) * 1.25, 12);
  const [before, after] = [(0.3 + 0.01 + 0.05) * 1.25, (0.3 + 0.01 + 0.2) * 1.25];
  expect(meanPrice(tariff, BERLIN, at('2026-06-01T17:00+02:00'), 3600)).toBeCloseTo((before + after) / 2, 12);
});

test.each([
  ['{"error":"no such area"}', /holds no prices/],
  ['<html><body>502</body></html>', /no document of ENTSO-E/],
  [REPLIES.entsoe(referenceSlots(0, 7200, 3600, BERLIN)).slice(0, -40), /not valid XML/],
  [
    [
      { start: '2026-06-01T00:00Z', price: 0.1 },
      { start: 'soon', price: 0.1 },
      { start: '2026-06-01T02:00Z', price: 0.1 },
    ],
    /entry 2: the time/,
  ],
  ['time,price\n0,0.1\n1,0.2\n2,0.2', /too close to be seconds/],
  ['time,price\n0,0.1\n3600,0.1\n3600,0.2\n7200,0.1', /line 4: this time comes twice/],
  ['PK\x03\x04 1', /is not text/],
])('bad prices %# are refused with their cause', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
