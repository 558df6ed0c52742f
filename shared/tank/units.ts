import { UserError } from '../errors.ts';

export const UNIT_SYSTEMS = ['metric', 'us'] as const;
export type UnitSystem = (typeof UNIT_SYSTEMS)[number];

export const LITRES_PER_GALLON = 3.785411784;
export const JOULES_PER_KWH = 3.6e6;
export const BTU_H_F_PER_W_K = 1.895634;

export const fahrenheitToCelsius = (fahrenheit: number): number => (fahrenheit - 32) / 1.8;
export const celsiusToFahrenheit = (celsius: number): number => celsius * 1.8 + 32;
export const kelvinToCelsius = (kelvin: number): number => kelvin - 273.15;
export const litresPerMinuteToM3S = (flowLMin: number): number => flowLMin / 60_000;

interface Quantity {
  noun: string;
  examples: string;
  units: Record<string, (value: number) => number>;
  range: [number, number];
  rangeText: string;
}

function parseQuantity(text: string, { noun, examples, units, range, rangeText }: Quantity): number {
  const match = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))\s*°?([a-z][a-z3³]*)$/i.exec(text.trim());
  const unit = match?.[2].toLowerCase().replace('³', '3') ?? '';
  if (!match || !Object.hasOwn(units, unit)) {
    throw new UserError('input', `"${text}" is not a ${noun}. Give a number with its unit, such as ${examples}.`);
  }
  if (/^[1-9]\d{0,2},\d{3}$/.test(match[1])) {
    throw new UserError('input', `The comma in "${text}" can be read two ways. Leave it out, or use a decimal point.`);
  }
  const value = units[unit](Number(match[1].replace(',', '.')));
  if (value < range[0] || value > range[1]) {
    throw new UserError(
      'input',
      `"${text}" is out of range: a ${noun} must be ${rangeText}. Check the number and unit.`,
    );
  }
  return value;
}

export function parseVolumeM3(text: string): number {
  return parseQuantity(text, {
    noun: 'volume',
    examples: '189.3L, 50gal or 0.17m3',
    units: { l: (litres) => litres / 1000, gal: (gallons) => (gallons * LITRES_PER_GALLON) / 1000, m3: (m3) => m3 },
    range: [0.005, 5],
    rangeText: 'from 5 to 5000 L',
  });
}

export function parseTemperatureC(text: string): number {
  return parseQuantity(text, {
    noun: 'temperature',
    examples: '21C or 70F',
    units: { c: (celsius) => celsius, f: fahrenheitToCelsius, k: kelvinToCelsius },
    range: [-40, 100],
    rangeText: 'from -40 to 100 °C',
  });
}

export function parsePowerW(text: string): number {
  return parseQuantity(text, {
    noun: 'power',
    examples: '4500W or 4.5kW',
    units: { w: (watts) => watts, kw: (kilowatts) => kilowatts * 1000 },
    range: [50, 50_000],
    rangeText: 'from 50 W to 50 kW',
  });
}
