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

/** Stored units: °C, K, m³, L, L/min, W/K and W. */
export type DisplayUnits = Record<
  'temperature' | 'difference' | 'volume' | 'litres' | 'flow' | 'conductance' | 'power',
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

export const DISPLAY_UNITS: Record<UnitSystem, DisplayUnits> = {
  metric: {
    system: 'metric',
    temperature: scaled('°C', 1, 1),
    difference: scaled('K', 2, 1),
    volume: scaled('L', 1, 1000),
    litres: scaled('L', 0, 1),
    flow: scaled('L/min', 1, 1),
    conductance: scaled('W/K', 2, 1),
    power: scaled('kW', 2, 0.001),
  },
  us: {
    system: 'us',
    temperature: converted('°F', 1, celsiusToFahrenheit, fahrenheitToCelsius),
    difference: scaled('°F', 2, 1.8),
    volume: scaled('gal', 1, 1000 / LITRES_PER_GALLON),
    litres: scaled('gal', 0, 1 / LITRES_PER_GALLON),
    flow: scaled('gpm', 1, 1 / LITRES_PER_GALLON),
    conductance: scaled('Btu/h·°F', 2, BTU_H_F_PER_W_K),
    power: scaled('kW', 2, 0.001),
  },
};

/** Such as "45 s", "12 min" or "3 h 5 min". */
export function formatDuration(durationS: number): string {
  if (durationS < 59.5) return `${Math.max(0, Math.round(durationS))} s`;
  const minutes = Math.round(durationS / 60);
  if (minutes < 60) return `${minutes} min`;
  return minutes % 60 === 0 ? `${minutes / 60} h` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
