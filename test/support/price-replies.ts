import { DateTime } from 'luxon';

// Replies in the shapes that the sellers document, with invented prices.

/** By local hour: cheap nights, a negative hour after noon, and a dear evening. */
export function referencePrice(timeS, zone) {
  const { hour } = DateTime.fromSeconds(timeS, { zone });
  return hour < 5 ? 0.04 : hour === 13 ? -0.02 : hour >= 17 && hour < 20 ? 0.3 : 0.1;
}

export const referenceSlots = (fromS, toS, stepS, zone, priceOf = referencePrice) =>
  Array.from({ length: Math.max(0, Math.floor((toS - fromS) / stepS)) }, (_, index) => {
    const startS = fromS + index * stepS;
    return { startS, endS: startS + stepS, price: priceOf(startS, zone) };
  });

const stamp = (timeS, zone, includeOffset = true) =>
  DateTime.fromSeconds(timeS, { zone }).toISO({ suppressMilliseconds: true, includeOffset });
const utc = (timeS) => stamp(timeS, 'UTC');
const cet = (timeS) => stamp(timeS, 'Europe/Berlin');
const times = (factor, price) => Number((factor * price).toFixed(6));

/** The slots of the first local day, and the rest. */
function twoDays(slots) {
  const isFirst = ({ startS }) => cet(startS).slice(0, 10) === cet(slots[0].startS).slice(0, 10);
  return [slots.filter(isFirst), slots.filter((slot) => !isFirst(slot))];
}

function entsoeSeries(slots, sequence, factor) {
  const minute = (timeS) => utc(timeS).replace(':00Z', 'Z');
  const points = slots.flatMap(({ price }, index) =>
    price === slots[index - 1]?.price
      ? []
      : `<Point><position>${index + 1}</position><price.amount>${times(factor, price)}</price.amount></Point>`,
  );
  const tag = 'classificationSequence_AttributeInstanceComponent.position';
  return `<TimeSeries><mRID>${sequence}</mRID><businessType>A62</businessType>
    <in_Domain.mRID codingScheme="A01">10Y1001A1001A82H</in_Domain.mRID>
    <contract_MarketAgreement.type>A01</contract_MarketAgreement.type>
    <currency_Unit.name>EUR</currency_Unit.name><price_Measure_Unit.name>MWH</price_Measure_Unit.name>
    <${tag}>${sequence}</${tag}><curveType>A03</curveType>
    <Period><timeInterval><start>${minute(slots[0].startS)}</start><end>${minute(slots.at(-1).endS)}</end></timeInterval>
    <resolution>PT${(slots[0].endS - slots[0].startS) / 60}M</resolution>${points.join('')}</Period></TimeSeries>`;
}

const entity = (attributes) => ({ entity_id: 'sensor.price', state: '0.1', attributes, last_changed: utc(0) });

export const REPLIES = {
  entsoe(slots) {
    const days = twoDays(slots).filter((day) => day.length > 0);
    const series = days.flatMap((day) => [entsoeSeries(day, 2, 1700), entsoeSeries(day, 1, 1000)]);
    const [root, body] =
      slots.length > 0
        ? ['Publication', `<type>A44</type>${series.join('')}`]
        : ['Acknowledgement', '<Reason><code>999</code><text>No matching data found for Data item</text></Reason>'];
    return `<?xml version="1.0" encoding="utf-8"?>\n<${root}_MarketDocument xmlns="urn:iec62325.351">${body}</${root}_MarketDocument>`;
  },
  'nord-pool': (slots, area = 'SE3') => ({
    version: 3,
    deliveryAreas: [area],
    market: 'DayAhead',
    multiAreaEntries: slots.map(({ startS, endS, price }) => ({
      deliveryStart: utc(startS),
      deliveryEnd: utc(endS),
      entryPerArea: { [area]: times(1000, price) },
    })),
    blockPriceAggregates: [
      { blockName: 'Peak', deliveryStart: utc(0), averagePricePerArea: { [area]: { average: 1 } } },
    ],
    currency: 'EUR',
    exchangeRate: 1,
    areaStates: [{ state: 'Final', areas: [area] }],
  }),
  'energi-data-service': (slots) => ({
    total: slots.length,
    dataset: 'DayAheadPrices',
    records: slots.toReversed().map(({ startS, price }) => ({
      TimeUTC: stamp(startS, 'UTC', false),
      TimeDK: stamp(startS, 'Europe/Copenhagen', false),
      PriceArea: 'DK1',
      DayAheadPriceEUR: times(1000, price),
      DayAheadPriceDKK: times(7460, price),
    })),
  }),
  awattar: (slots) => ({
    object: 'list',
    data: slots.map(({ startS, endS, price }) => ({
      start_timestamp: 1000 * startS,
      end_timestamp: 1000 * endS,
      marketprice: times(1000, price),
      unit: 'Eur/MWh',
    })),
    url: '/at/v1/marketdata',
  }),
  octopus: (slots, next = null) => ({
    count: slots.length,
    next,
    previous: null,
    results: slots.toReversed().map(({ startS, endS, price }) => ({
      value_exc_vat: times(100 / 1.05, price),
      value_inc_vat: times(100, price),
      valid_from: utc(startS),
      valid_to: utc(endS),
      payment_method: null,
    })),
  }),
  tibber(slots) {
    const [today, tomorrow] = twoDays(slots).map((day) =>
      day.map(({ startS, price }) => ({
        total: price,
        energy: times(0.8, price),
        tax: times(0.2, price),
        startsAt: DateTime.fromSeconds(startS, { zone: 'Europe/Oslo' }).toISO(),
        currency: 'EUR',
      })),
    );
    return { data: { viewer: { homes: [{ id: 'home-a', currentSubscription: { priceInfo: { today, tomorrow } } }] } } };
  },
  'home-assistant': (slots) => {
    const [raw_today, raw_tomorrow] = twoDays(slots).map((day) =>
      day.map(({ startS, endS, price }) => ({ start: cet(startS), end: cet(endS), value: times(100, price) })),
    );
    const today = raw_today.map(({ value }) => value);
    return entity({ unit: 'kWh', currency: 'SEK', price_in_cents: true, today, raw_today, raw_tomorrow });
  },
  "Home Assistant's ENTSO-E sensor": (slots) => {
    const listed = (day) => day.map(({ startS, price }) => ({ time: cet(startS).replace('T', ' '), price }));
    const [prices_today, prices_tomorrow] = twoDays(slots).map(listed);
    return entity({ prices_today, prices_tomorrow, prices: listed(slots), unit_of_measurement: '€/kWh' });
  },
  "Home Assistant's Octopus event": (slots) =>
    entity({
      rates: slots.map(({ startS, endS, price }) => ({
        start: utc(startS),
        end: utc(endS),
        value_inc_vat: price,
        is_capped: false,
      })),
    }),
};
