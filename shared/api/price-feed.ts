import * as z from 'zod';
import { priceOptionsSchema } from '../control/tariff/price-options.ts';
import { chargesSchema, tariffSchema } from '../control/tariff/tariff.ts';
import { topicSchema } from '../heater/link.ts';
import { brokerFields, openUrlSchema, tokenSchema } from './connection-fields.ts';

/** The EIC codes of ENTSO-E's bidding zones. Any other zone is named by its code. */
export const BIDDING_ZONES: Record<string, string> = {
  ...{ AT: '10YAT-APG------L', BE: '10YBE----------2', BG: '10YCA-BULGARIA-R', CH: '10YCH-SWISSGRIDZ' },
  ...{ CZ: '10YCZ-CEPS-----N', 'DE-LU': '10Y1001A1001A82H', DK1: '10YDK-1--------W', DK2: '10YDK-2--------M' },
  ...{ EE: '10Y1001A1001A39I', ES: '10YES-REE------0', FI: '10YFI-1--------U', FR: '10YFR-RTE------C' },
  ...{ GR: '10YGR-HTSO-----Y', HR: '10YHR-HEP------M', HU: '10YHU-MAVIR----U', LT: '10YLT-1001A0008Q' },
  ...{ LV: '10YLV-1001A00074', NL: '10YNL----------L', NO1: '10YNO-1--------2', NO2: '10YNO-2--------T' },
  ...{ NO3: '10YNO-3--------J', NO4: '10YNO-4--------9', NO5: '10Y1001A1001A48H', PL: '10YPL-AREA-----S' },
  ...{ PT: '10YPT-REN------W', RO: '10YRO-TEL------P', SE1: '10Y1001A1001A44P', SE2: '10Y1001A1001A45N' },
  ...{ SE3: '10Y1001A1001A46L', SE4: '10Y1001A1001A47J', SI: '10YSI-ELES-----O', SK: '10YSK-SEPS-----K' },
};

/** In place of the seller's own address: a mirror, or a stand-in. */
const url = openUrlSchema(['http', 'https'], 'https://prices.example.org').optional();
const reading = priceOptionsSchema.optional();

export const priceSourceSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('entsoe'),
    area: z
      .string()
      .refine(
        (area) => Object.hasOwn(BIDDING_ZONES, area) || /^\d\dY[\w-]{13}$/.test(area),
        'expected a bidding zone such as DE-LU or NO1, or its EIC code',
      ),
    token: tokenSchema,
    url,
  }),
  z.strictObject({
    kind: z.literal('nord-pool'),
    area: z.string().regex(/^[A-Z]{2,3}\d?$/, 'expected a delivery area such as SE3, FI or GER'),
    currency: z.enum(['EUR', 'DKK', 'NOK', 'SEK', 'PLN']).default('EUR'),
    url,
  }),
  z.strictObject({
    kind: z.literal('energi-data-service'),
    area: z.enum(['DK1', 'DK2']),
    currency: z.enum(['DKK', 'EUR']).default('DKK'),
    url,
  }),
  z.strictObject({ kind: z.literal('awattar'), area: z.enum(['AT', 'DE']), url }),
  z.strictObject({
    kind: z.literal('octopus'),
    tariffCode: z.string().regex(/^E-1R-[A-Z\d-]{3,60}-[A-P]$/, 'expected a tariff code such as E-1R-AGILE-24-10-01-C'),
    url,
  }),
  z.strictObject({
    kind: z.literal('tibber'),
    token: tokenSchema,
    /** The home's id, where the account has several. */
    area: z.string().min(1).max(100).optional(),
    url,
  }),
  z.strictObject({
    kind: z.literal('home-assistant'),
    url: openUrlSchema(['http', 'https'], 'http://homeassistant.local:8123'),
    token: tokenSchema,
    /** Some integrations have one for today and one for tomorrow. */
    entities: z
      .array(
        z
          .string()
          .max(255)
          .regex(/^\w+\.\w+$/, 'expected an entity such as sensor.nordpool'),
      )
      .min(1)
      .max(4),
    reading,
  }),
  z.strictObject({ kind: z.literal('mqtt'), ...brokerFields, topic: topicSchema, reading }),
  z.strictObject({
    kind: z.literal('file'),
    /** On the controller. */
    path: z
      .string()
      .max(1000)
      .regex(
        /^(\/|[a-z]:[\\/]|\\\\).*\.(csv|tsv|txt|json|xml)$/i,
        'expected the whole path of a .csv, .tsv, .txt, .json or .xml file',
      ),
    reading,
  }),
]);
export type PriceSource = z.output<typeof priceSourceSchema>;
export type PriceSourceKind = PriceSource['kind'];
export type PriceSourceOf<Kind extends PriceSourceKind> = Extract<PriceSource, { kind: Kind }>;

export const PRICE_SOURCE_LABELS: Record<PriceSourceKind, string> = {
  entsoe: 'ENTSO-E',
  'nord-pool': 'Nord Pool',
  'energi-data-service': 'Energi Data Service',
  awattar: 'aWATTar',
  octopus: 'Octopus Energy',
  tibber: 'Tibber',
  'home-assistant': 'Home Assistant',
  mqtt: 'An MQTT topic',
  file: 'A watched file',
};

/** Each part that is given replaces the stored one whole, and null removes it. */
export const priceFeedChangeSchema = z.strictObject({
  source: priceSourceSchema.nullable().optional(),
  charges: chargesSchema.nullable().optional(),
});
export type PriceFeedChange = z.output<typeof priceFeedChangeSchema>;

export const priceFeedViewSchema = z.object({
  /** Without its token or password. */
  source: z.object({ kind: z.string(), name: z.string() }).nullable(),
  /** These two are the present tariff's. */
  charges: chargesSchema.nullable(),
  currency: z.string().nullable(),
  /** Until when prices are known without a gap. Null where there is none for now, or no series. */
  pricesUntilS: z.number().nullable(),
  /** When the source last gave prices, since the controller started. */
  fetchedAtS: z.number().nullable(),
  /** Why the latest try brought less than is due. */
  problem: z.string().nullable(),
});
export type PriceFeedView = z.output<typeof priceFeedViewSchema>;

export const PRICE_ROUTES = {
  priceFeed: { method: 'GET', path: '/v1/prices', result: priceFeedViewSchema },
  changePriceFeed: {
    method: 'PATCH',
    path: '/v1/prices',
    body: priceFeedChangeSchema,
    answersWithinS: 60,
    result: priceFeedViewSchema,
  },
  addPrices: {
    method: 'POST',
    path: '/v1/prices',
    body: z.strictObject({ tariff: tariffSchema }),
    largestBodyBytes: 4 * 2 ** 20,
    result: priceFeedViewSchema,
  },
  fetchPrices: { method: 'POST', path: '/v1/prices/fetch', answersWithinS: 60, result: priceFeedViewSchema },
} as const;
