import { fahrenheitToCelsius, JOULES_PER_KWH, kelvinToCelsius, LITRES_PER_GALLON } from '../../tank/units.ts';
import { DAY_S, HOUR_S } from '../../time.ts';

export type Quantity = 'time' | 'temperature' | 'power' | 'energy' | 'switch' | 'flow' | 'volume' | 'other';

export interface Unit {
  symbol: string;
  quantity: Quantity;
  /** To s, °C, W, J, L/min or L. Absent where the unit is that already. */
  convert?: (value: number) => number;
}

const times =
  (factor: number) =>
  (value: number): number =>
    value * factor;

const TABLE: [symbol: string, quantity: Quantity, spellings: RegExp, convert?: Unit['convert']][] = [
  ['s', 'time', /^(s|secs?|seconde?s?|sek|sekunden?|seconden|seg|segundos?)$/],
  ['ms', 'time', /^(ms|msec|millis|milliseconds?)$/, (value) => value / 1000],
  ['min', 'time', /^(mins?|minutes?|minuten|minutos?)$/, times(60)],
  ['h', 'time', /^(h|hrs?|hours?|stunden?|heures|uur|uren|horas)$/, times(HOUR_S)],
  ['d', 'time', /^(d|days|tage|jours|dagen|dias)$/, times(DAY_S)],
  // A degree sign that went through the wrong code page is still a degree sign.
  ['C', 'temperature', /^((deg(rees?)?|gra(d|den|dos)|a?[^a-z\d]{1,3}|o)?(c|celsius)|centigrade)$/],
  ['F', 'temperature', /^(deg(rees?)?|gra(d|den|dos)|a?[^a-z\d]{1,3}|o)?(f|fahrenheit)$/, fahrenheitToCelsius],
  ['K', 'temperature', /^(°?k|kelvin)$/, kelvinToCelsius],
  ...[10, 100, 1000].map((parts): (typeof TABLE)[number] => [
    `C/${parts}`,
    'temperature',
    new RegExp(`^°?c/${parts}$`),
    (value) => value / parts,
  ]),
  ['W', 'power', /^(w|watts?|vatios)$/],
  ['kW', 'power', /^(kw|kilowatts?)$/, times(1000)],
  ['mW', 'power', /^(mw|milliwatts?)$/, (value) => value / 1000],
  ['Btu/h', 'power', /^btu\/?hr?$/, times(0.29307107)],
  ['Wh', 'energy', /^(wh|watthours?)$/, times(HOUR_S)],
  ['kWh', 'energy', /^(kwh|kilowatthours?)$/, times(JOULES_PER_KWH)],
  ['J', 'energy', /^(j|joules?|ws)$/],
  ['kJ', 'energy', /^kj$/, times(1000)],
  ['on/off', 'switch', /^(on\/?off|0\/1|1\/0|bool(ean)?|switch)$/],
  ['L/min', 'flow', /^((l|lit(er|re)s?|kg)(\/|per)?min(ute)?|lpm|l\/m)$/],
  ['L/h', 'flow', /^((l|lit(er|re)s?|kg)(\/|per)?(h|hr|hour|u)|lph)$/, (value) => value / 60],
  ['L/s', 'flow', /^((l|kg)(\/|per)s(ec)?|lps)$/, times(60)],
  ['m3/h', 'flow', /^m3(\/|per)?(h|hr|u)$/, times(1000 / 60)],
  ['m3/s', 'flow', /^m3(\/|per)?s$/, times(60_000)],
  ['gpm', 'flow', /^(gpm|gal(lons?)?(\/|per)?min(ute)?)$/, times(LITRES_PER_GALLON)],
  ['gph', 'flow', /^(gph|gal(lons?)?(\/|per)?hr?)$/, times(LITRES_PER_GALLON / 60)],
  ['L', 'volume', /^(l|lit(er|re|ro)s?)$/],
  ['m3', 'volume', /^m3$/, times(1000)],
  ['gal', 'volume', /^gal(lons?)?$/, times(LITRES_PER_GALLON)],
  ['%', 'other', /^(%|%rh|percent|pct)$/],
  ['V', 'other', /^(v|volts?|vac|vdc)$/],
  ['A', 'other', /^(a|amps?|amperes?)$/],
  ...['mV', 'mA', 'VA', 'var', 'Hz', 'bar', 'Pa', 'hPa', 'kPa', 'psi', 'dBm', 'ppm', 'lux', 'Ohm', 'W/m2', 'm/s'].map(
    (symbol): [string, Quantity, RegExp] => [symbol, 'other', new RegExp(`^${symbol.toLowerCase()}$`)],
  ),
];

export const UNITS: Unit[] = TABLE.map(([symbol, quantity, , convert]) => ({ symbol, quantity, convert }));

/** Lower case, without accents and with plain forms for characters such as ℃ and ³. */
export const folded = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

export function parseUnit(text: string): Unit | undefined {
  // Case alone tells megawatts from the milliwatts of a smart plug.
  if (text.length > 24 || text.includes('MW')) return undefined;
  const spelling = folded(text).replace(/[\s_.()[\]]/g, '');
  return UNITS[TABLE.findIndex(([, , spellings]) => spellings.test(spelling))];
}

/** For the symbols in the table above. */
export const unitOf = (symbol: string): Unit => parseUnit(symbol) as Unit;

export function converted(values: Float64Array, unit: Unit | undefined): Float64Array {
  return unit?.convert ? values.map(unit.convert) : values;
}
