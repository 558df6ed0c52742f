import { DateTime } from 'luxon';
import * as z from 'zod';
import { BIDDING_ZONES, PRICE_SOURCE_LABELS, type PriceSourceOf } from '../../../shared/api/price-feed.ts';
import { localMidnightS } from '../../../shared/control/local-time.ts';
import { UserError } from '../../../shared/errors.ts';
import { jsonOrUndefined } from '../../../shared/parse.ts';
import { quoteDevice } from '../../heaters/link-errors.ts';
import { bearer, type Exchange, request, requireSuccess } from '../outgoing/request.ts';
import { MARKET_ZONE, type Supply } from './supply.ts';

type Seller = 'entsoe' | 'nord-pool' | 'energi-data-service' | 'awattar' | 'octopus' | 'tibber';

/** The coupled auction's results are out from 12:55. */
const AFTER_THE_AUCTION = { publishedAt: '13:00' };
const MOST_PAGES = 5;
/** Above any two days of quarter hours. Both sellers that page give 100 unless told. */
const PAGE_SIZE = '1000';

const stamp = (timeS: number, zone: string, format: string): string =>
  DateTime.fromSeconds(timeS, { zone }).toFormat(format);

function address(base: string, path: string, query: Record<string, string> = {}): string {
  const url = new URL(base.replace(/\/+$/, '') + path);
  url.search = new URLSearchParams(query).toString();
  return url.href;
}

const get = async (url: string, exchange: Exchange): Promise<string> =>
  requireSuccess(await request({ url, method: 'GET' }, exchange), exchange.what);

type Particulars = Omit<Supply, 'name' | 'isPublic'> & { detail?: string };

const entsoe = ({ area, token, url = 'https://web-api.tp.entsoe.eu' }: PriceSourceOf<'entsoe'>): Particulars => ({
  detail: area,
  options: { unit: 'MWh' },
  timing: AFTER_THE_AUCTION,
  async fetch({ fromS, toS }, exchange) {
    const zone = BIDDING_ZONES[area] ?? area;
    const [periodStart, periodEnd] = [fromS, toS].map((timeS) => stamp(timeS, 'UTC', 'yyyyMMddHHmm'));
    const query = {
      securityToken: token,
      documentType: 'A44',
      in_Domain: zone,
      out_Domain: zone,
      periodStart,
      periodEnd,
    };
    const reply = await request({ url: address(url, '/api', query), method: 'GET' }, exchange);
    // "No matching data" comes as an acknowledgement, with 200 or with 400.
    const isAcknowledged = reply.status === 400 && reply.text.includes('Acknowledgement_MarketDocument');
    return [isAcknowledged ? reply.text : requireSuccess(reply, exchange.what)];
  },
});

const nordPool = ({
  area,
  currency,
  url = 'https://dataportal-api.nordpoolgroup.com',
}: PriceSourceOf<'nord-pool'>): Particulars => ({
  detail: `${area} in ${currency}`,
  options: { unit: 'MWh', area },
  timing: AFTER_THE_AUCTION,
  async fetch({ fromS, toS }, exchange) {
    const days: string[] = [];
    for (let dayS = fromS; dayS < toS; dayS = localMidnightS(dayS, MARKET_ZONE, 1)) {
      const query = { date: stamp(dayS, MARKET_ZONE, 'yyyy-MM-dd'), market: 'DayAhead', deliveryArea: area, currency };
      days.push(await get(address(url, '/api/DayAheadPrices', query), exchange));
    }
    return days;
  },
});

const energiDataService = ({
  area,
  currency,
  url = 'https://api.energidataservice.dk',
}: PriceSourceOf<'energi-data-service'>): Particulars => ({
  detail: `${area} in ${currency}`,
  options: { unit: 'MWh', area, currency },
  timing: AFTER_THE_AUCTION,
  async fetch({ fromS, toS }, exchange) {
    const [start, end] = [fromS, toS].map((timeS) => stamp(timeS, 'Europe/Copenhagen', "yyyy-MM-dd'T'HH:mm"));
    const query = { start, end, filter: JSON.stringify({ PriceArea: [area] }), limit: PAGE_SIZE };
    return [await get(address(url, '/dataset/DayAheadPrices', query), exchange)];
  },
});

const AWATTAR_URLS = { AT: 'https://api.awattar.at', DE: 'https://api.awattar.de' };

const awattar = ({ area, url = AWATTAR_URLS[area] }: PriceSourceOf<'awattar'>): Particulars => ({
  detail: area,
  options: { unit: 'MWh' },
  timing: { publishedAt: '14:00' },
  fetch: async ({ fromS, toS }, exchange) => [
    await get(address(url, '/v1/marketdata', { start: `${1000 * fromS}`, end: `${1000 * toS}` }), exchange),
  ],
});

const pageSchema = z.object({ next: z.url() });

const octopus = ({ tariffCode, url = 'https://api.octopus.energy' }: PriceSourceOf<'octopus'>): Particulars => ({
  detail: tariffCode,
  options: { unit: 'cents', column: 'value_inc_vat' },
  timing: { publishedAt: '17:00' },
  async fetch({ fromS, toS }, exchange) {
    const product = tariffCode.slice('E-1R-'.length, -'-C'.length);
    const [period_from, period_to] = [fromS, toS].map((timeS) => stamp(timeS, 'UTC', "yyyy-MM-dd'T'HH:mm'Z'"));
    const path = `/v1/products/${product}/electricity-tariffs/${tariffCode}/standard-unit-rates/`;
    const pages: string[] = [];
    let next: string | undefined = address(url, path, { period_from, period_to, page_size: PAGE_SIZE });
    while (next !== undefined) {
      if (pages.length === MOST_PAGES || new URL(next).origin !== new URL(url).origin)
        throw new UserError('input', `The pages of ${exchange.what} do not end, or lead to another address.`);
      const page = await get(next, exchange);
      pages.push(page);
      next = pageSchema.safeParse(jsonOrUndefined(page)).data?.next;
    }
    return pages;
  },
});

const TIBBER_DAY = '{ total startsAt currency }';
const TIBBER_QUERY = `{ viewer { homes { id currentSubscription { priceInfo(resolution: QUARTER_HOURLY) { today ${TIBBER_DAY} tomorrow ${TIBBER_DAY} } } } } }`;
const graphErrorSchema = z.object({ errors: z.array(z.object({ message: z.string() })).min(1) });

const tibber = ({ token, area, url = 'https://api.tibber.com' }: PriceSourceOf<'tibber'>): Particulars => ({
  detail: area,
  options: { unit: 'kWh', column: 'total', area },
  timing: AFTER_THE_AUCTION,
  async fetch(_, exchange) {
    const headers = { ...bearer(token), 'Content-Type': 'application/json' };
    const body = JSON.stringify({ query: TIBBER_QUERY });
    const reply = await request({ url: address(url, '/v1-beta/gql'), method: 'POST', headers, body }, exchange);
    // GraphQL gives its refusals in the body, a wrong token's among them.
    const refusal =
      reply.status <= 400 && graphErrorSchema.safeParse(jsonOrUndefined(reply.text)).data?.errors[0].message;
    if (refusal)
      throw new UserError(
        'unreachable',
        `Tibber refused the request: "${quoteDevice(refusal, token)}". Check the token.`,
      );
    return [requireSuccess(reply, exchange.what)];
  },
});

const SELLERS: { [Kind in Seller]: (source: PriceSourceOf<Kind>) => Particulars } = {
  entsoe,
  'nord-pool': nordPool,
  'energi-data-service': energiDataService,
  awattar,
  octopus,
  tibber,
};

const particularsOf = <Kind extends Seller>(kind: Kind, source: PriceSourceOf<Kind>): Particulars =>
  SELLERS[kind](source);

export function sellerSupply(source: PriceSourceOf<Seller>): Supply {
  const { detail, ...supply } = particularsOf(source.kind, source);
  const name = [PRICE_SOURCE_LABELS[source.kind], detail].filter(Boolean).join(', ');
  return { ...supply, name, isPublic: source.url === undefined };
}
