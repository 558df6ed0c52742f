import {
  BTU_H_F_PER_W_K,
  celsiusToFahrenheit,
  fahrenheitToCelsius,
  LITRES_PER_GALLON,
  type UnitSystem,
} from './units.ts';

/** Converts one kind of quantity between its stored unit and the unit that the user reads. */
export interface DisplayUnit {
  symbol: string;
  show(stored: number): number;
  store(shown: number): number;
  /** The converted value with its symbol; a dash where there is no value. */
  format(stored: number | null | undefined, decimals?: number): string;
}

/** Stored units: °C, K, m³, L, L/min, W/K, W, W, V and m. */
export type DisplayUnits = Record<
  'temperature' | 'difference' | 'volume' | 'litres' | 'flow' | 'conductance' | 'power' | 'watts' | 'volts' | 'length',
  DisplayUnit
> & { system: UnitSystem };

function converted(
  symbol: string,
  usualDecimals: number,
  show: DisplayUnit['show'],
  store: DisplayUnit['store'],
): DisplayUnit {
  const format: DisplayUnit['format'] = (stored, decimals = usualDecimals) =>
    typeof stored === 'number' && Number.isFinite(stored) ? `${show(stored).toFixed(decimals)} ${symbol}` : '–';
  return { symbol, show, store, format };
}

function scaled(symbol: string, decimals: number, factor: number): DisplayUnit {
  return converted(
    symbol,
    decimals,
    (stored) => stored * factor,
    (shown) => shown / factor,
  );
}

const ELECTRICAL = { power: scaled('kW', 2, 0.001), watts: scaled('W', 0, 1), volts: scaled('V', 0, 1) };

export const DISPLAY_UNITS: Record<UnitSystem, DisplayUnits> = {
  metric: {
    system: 'metric',
    temperature: scaled('°C', 1, 1),
    difference: scaled('K', 2, 1),
    volume: scaled('L', 1, 1000),
    litres: scaled('L', 0, 1),
    flow: scaled('L/min', 1, 1),
    conductance: scaled('W/K', 2, 1),
    length: scaled('m', 2, 1),
    ...ELECTRICAL,
  },
  us: {
    system: 'us',
    temperature: converted('°F', 1, celsiusToFahrenheit, fahrenheitToCelsius),
    difference: scaled('°F', 2, 1.8),
    volume: scaled('gal', 1, 1000 / LITRES_PER_GALLON),
    litres: scaled('gal', 0, 1 / LITRES_PER_GALLON),
    flow: scaled('gpm', 1, 1 / LITRES_PER_GALLON),
    conductance: scaled('Btu/h·°F', 2, BTU_H_F_PER_W_K),
    length: scaled('in', 1, 1 / 0.0254),
    ...ELECTRICAL,
  },
};

/** Such as "45 s", "12 min" or "3 h 5 min". */
export function formatDuration(durationS: number): string {
  if (durationS < 59.5) return `${Math.max(0, Math.round(durationS))} s`;
  const minutes = Math.round(durationS / 60);
  if (minutes < 60) return `${minutes} min`;
  return minutes % 60 === 0 ? `${minutes / 60} h` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
