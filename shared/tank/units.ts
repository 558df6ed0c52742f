import { UserError } from '../errors.ts';
import { folded } from '../text.ts';
import { DAY_S, HOUR_S } from '../time.ts';

export const UNIT_SYSTEMS = ['metric', 'us'] as const;
export type UnitSystem = (typeof UNIT_SYSTEMS)[number];

export const LITRES_PER_GALLON = 3.785411784;
export const JOULES_PER_KWH = 3.6e6;
export const BTU_H_F_PER_W_K = 1.895634;

export const fahrenheitToCelsius = (fahrenheit: number): number => (fahrenheit - 32) / 1.8;
export const celsiusToFahrenheit = (celsius: number): number => celsius * 1.8 + 32;
export const kelvinToCelsius = (kelvin: number): number => kelvin - 273.15;
export const litresPerMinuteToM3S = (flowLMin: number): number => flowLMin / 60_000;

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
  // A relay's input that is 0 while the element runs.
  ['off/on', 'switch', /^(off\/?on|active-?low|inverted)$/, (value) => 1 - value],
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

/** Reads a unit as a file, a device or a person spells it. */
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

export const inBaseUnit = (value: number, unit: Unit): number => unit.convert?.(value) ?? value;

interface TypedQuantity {
  noun: Quantity;
  examples: string;
  /** In the base unit. */
  range: [number, number];
  rangeText: string;
}

function parseQuantity(text: string, { noun, examples, range, rangeText }: TypedQuantity): number {
  const match = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))\s*([°º℃℉a-z].*)$/i.exec(text.trim());
  const unit = parseUnit(match?.[2] ?? '');
  if (!match || unit?.quantity !== noun) {
    throw new UserError('input', `"${text}" is not a ${noun}. Give a number with its unit, such as ${examples}.`);
  }
  if (/^[1-9]\d{0,2},\d{3}$/.test(match[1])) {
    throw new UserError('input', `The comma in "${text}" can be read two ways. Leave it out, or use a decimal point.`);
  }
  const value = inBaseUnit(Number(match[1].replace(',', '.')), unit);
  if (value < range[0] || value > range[1]) {
    throw new UserError(
      'input',
      `"${text}" is out of range: a ${noun} must be ${rangeText}. Check the number and unit.`,
    );
  }
  return value;
}

export function parseVolumeM3(text: string): number {
  const litres = parseQuantity(text, {
    noun: 'volume',
    examples: '189.3L, 50gal or 0.17m3',
    range: [5, 5000],
    rangeText: 'from 5 to 5000 L',
  });
  return litres / 1000;
}

export function parseTemperatureC(text: string): number {
  return parseQuantity(text, {
    noun: 'temperature',
    examples: '21C or 70F',
    range: [-40, 100],
    rangeText: 'from -40 to 100 °C',
  });
}

export function parsePowerW(text: string): number {
  return parseQuantity(text, {
    noun: 'power',
    examples: '4500W or 4.5kW',
    range: [50, 50_000],
    rangeText: 'from 50 W to 50 kW',
  });
}
