import { DateTime } from 'luxon';
import { loopbackServer } from './loopback-server.ts';
import { REPLIES, referencePrice, referenceSlots } from './price-replies.ts';

export const PRICE_TOKEN = 'a-price-token';
export const MARKET = 'Europe/Berlin';

const inMarket = (timeS) => DateTime.fromSeconds(timeS, { zone: MARKET });
const parsed = (text, zone) => DateTime.fromISO(text, { zone }).toSeconds();
const REFUSED = { status: 401, body: `no such token as ${PRICE_TOKEN}` };

/**
 * All six sellers and Home Assistant, from their documented requests and replies. Tomorrow's prices come out at the
 * market's hour that `publishesAt(date)` gives for the date on which they are due.
 */
export async function priceServer(nowS, { priceOf = referencePrice, publishesAt = (_date) => 12.9 } = {}) {
  const slots = (fromS, toS, stepS = 900) => {
    const now = inMarket(nowS());
    const days = now.hour + now.minute / 60 >= publishesAt(now.toISODate()) ? 2 : 1;
    return referenceSlots(fromS, Math.min(toS, now.plus({ days }).startOf('day').toSeconds()), stepS, MARKET, priceOf);
  };
  const fromToday = () => slots(inMarket(nowS()).startOf('day').toSeconds(), Number.POSITIVE_INFINITY);
  const routes = {
    '/api': ({ query }) => {
      if (query.securityToken !== PRICE_TOKEN) return REFUSED;
      if (query.documentType !== 'A44' || query.in_Domain !== query.out_Domain || query.in_Domain.length !== 16)
        return { status: 400 };
      const found = slots(
        ...[query.periodStart, query.periodEnd].map((text) =>
          DateTime.fromFormat(text, 'yyyyMMddHHmm', { zone: 'UTC' }).toSeconds(),
        ),
      );
      return { status: found.length > 0 ? 200 : 400, body: REPLIES.entsoe(found) };
    },
    '/api/DayAheadPrices': ({ query }) => {
      const day = DateTime.fromISO(query.date, { zone: MARKET });
      const found = query.market === 'DayAhead' ? slots(day.toSeconds(), day.plus({ days: 1 }).toSeconds()) : [];
      return found.length > 0 ? { body: REPLIES['nord-pool'](found, query.deliveryArea) } : { status: 204 };
    },
    '/dataset/DayAheadPrices': ({ query }) => {
      const found =
        JSON.parse(query.filter).PriceArea[0] === 'DK1'
          ? slots(parsed(query.start, MARKET), parsed(query.end, MARKET))
          : [];
      return { body: REPLIES['energi-data-service'](found.slice(-Number(query.limit ?? 100))) };
    },
    '/v1/marketdata': ({ query }) => ({ body: REPLIES.awattar(slots(query.start / 1000, query.end / 1000, 3600)) }),
    // Its pages are cut shorter than was asked for, so that there is more than one.
    '/v1/products/AGILE-24-10-01/electricity-tariffs/E-1R-AGILE-24-10-01-C/standard-unit-rates/': ({ query, url }) => {
      const found = slots(parsed(query.period_from, 'Europe/London'), parsed(query.period_to, 'Europe/London'), 1800);
      const page = Number(query.page ?? 1);
      const next = new URL(url);
      next.searchParams.set('page', String(page + 1));
      const newestFirst = found.toReversed().slice(40 * (page - 1), 40 * page);
      return { body: REPLIES.octopus(newestFirst.toReversed(), found.length > 40 * page ? next.href : null) };
    },
    '/v1-beta/gql': ({ method, headers, body }) => {
      if (headers.authorization !== `Bearer ${PRICE_TOKEN}`)
        return { status: 400, body: { errors: [{ message: `invalid token: ${headers.authorization}` }] } };
      const isSound = method === 'POST' && JSON.parse(body).query.includes('priceInfo(resolution: QUARTER_HOURLY)');
      return isSound && headers['user-agent'] ? { body: REPLIES.tibber(fromToday()) } : { status: 400 };
    },
    '/api/states/sensor.price': ({ headers }) =>
      headers.authorization === `Bearer ${PRICE_TOKEN}` ? { body: REPLIES['home-assistant'](fromToday()) } : REFUSED,
  };
  const asDocumented = (request) => routes[request.url.pathname]?.(request) ?? { status: 404 };
  return Object.assign(await loopbackServer(asDocumented), { asDocumented });
}
