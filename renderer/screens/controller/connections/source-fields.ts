import { BIDDING_ZONES, PRICE_SOURCE_LABELS, type PriceSourceKind } from '../../../../shared/api/price-feed.ts';
import { PRICE_UNIT_LABELS } from '../../../../shared/control/tariff/price-options.ts';
import { BROKER_FIELDS, choicesOf, type Field } from './fields.tsx';

export const KIND_FIELD: Field = { key: 'kind', label: 'Source', choices: PRICE_SOURCE_LABELS };

const NORD_POOL_AREAS = 'AT BE DK1 DK2 EE FI FR GER LT LV NL NO1 NO2 NO3 NO4 NO5 PL SE1 SE2 SE3 SE4'.split(' ');

const token: Field = { key: 'token', label: 'Token', secret: true };
const mirror: Field = { key: 'url', label: 'Other address (optional)', placeholder: "The seller's own" };
const reading: Field[] = [
  { key: 'reading.unit', label: 'Unit', choices: { '': 'As the prices say', ...PRICE_UNIT_LABELS } },
  { key: 'reading.column', label: 'Price column (optional)' },
  { key: 'reading.area', label: 'Price area (optional)' },
  { key: 'reading.currency', label: 'Currency (optional)' },
];

export const SOURCE_FIELDS: Record<PriceSourceKind, Field[]> = {
  entsoe: [{ key: 'area', label: 'Bidding zone', suggestions: Object.keys(BIDDING_ZONES) }, token, mirror],
  'nord-pool': [
    { key: 'area', label: 'Delivery area', suggestions: NORD_POOL_AREAS },
    { key: 'currency', label: 'Currency', choices: choicesOf('EUR', 'DKK', 'NOK', 'SEK', 'PLN') },
    mirror,
  ],
  'energi-data-service': [
    { key: 'area', label: 'Price area', choices: choicesOf('DK1', 'DK2') },
    { key: 'currency', label: 'Currency', choices: choicesOf('DKK', 'EUR') },
    mirror,
  ],
  awattar: [{ key: 'area', label: 'Country', choices: { AT: 'Austria', DE: 'Germany' } }, mirror],
  octopus: [
    {
      key: 'tariffCode',
      label: 'Tariff code',
      placeholder: 'E-1R-AGILE-24-10-01-C',
      description: 'Its prices include VAT',
    },
    mirror,
  ],
  tibber: [{ ...token, description: 'Its prices include tax' }, { key: 'area', label: "Home's id (optional)" }, mirror],
  'home-assistant': [
    { key: 'url', label: 'Address', placeholder: 'http://homeassistant.local:8123' },
    { ...token, label: 'Long-lived token' },
    {
      key: 'entities',
      label: 'Entities',
      placeholder: 'sensor.nordpool',
      description: 'With commas between',
      parse: (text) => text.split(/[\s,]+/).filter(Boolean),
    },
    ...reading,
  ],
  mqtt: [{ key: 'topic', label: 'Topic' }, ...BROKER_FIELDS, ...reading],
  file: [
    { key: 'path', label: 'Path on the controller', placeholder: '/var/lib/tankfit/prices.csv', wide: true },
    ...reading,
  ],
};
