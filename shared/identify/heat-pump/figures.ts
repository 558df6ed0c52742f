import type { DisplayUnits } from '../../tank/display.ts';
import type { EnergyBalance, HeatPumpEstimate, Interval } from '../result.ts';

const JOULES_PER_KWH = 3.6e6;

export interface FigureRow {
  label: string;
  value: string;
  /** Empty for a value that was not fitted. */
  interval: string;
}

/** A heat pump's fit as the user reads it. */
export function heatPumpRows(pump: HeatPumpEstimate, units: DisplayUnits): FigureRow[] {
  const { conductance, temperature, difference, watts } = units;
  const { intervals, curve } = pump;
  const row = (
    label: string,
    value: number,
    ends: Interval | undefined,
    show: (value: number) => string,
    unit = '',
  ): FigureRow => ({
    label,
    value: `${show(value)}${unit}`,
    interval: ends?.map(show).join(' to ') ?? '',
  });
  const cop = (value: number): string => value.toFixed(2);
  const height = (share: number): string => (100 * share).toFixed(0);
  const slope = (perK: number): string => (perK / difference.show(1)).toFixed(3);
  const perDegree = ` per ${difference.symbol}`;
  const ends = [curve.at(0), curve.at(-1)].filter((point) => point !== undefined);
  return [
    row('Mean COP', pump.meanCop, intervals.meanCop, cop),
    ...ends.map((point) =>
      row(`COP with water at ${temperature.format(point.waterC, 0)}`, point.cop, point.interval, cop),
    ),
    row('Change with the water', pump.copPerWaterK, intervals.copPerWaterK, slope, perDegree),
    pump.copPerAirK === undefined
      ? { label: 'Change with the air', value: 'not measured', interval: '' }
      : row('Change with the air', pump.copPerAirK, intervals.copPerAirK, slope, perDegree),
    row('Total loss', pump.UA, intervals.UA, (value) => conductance.show(value).toFixed(2), ` ${conductance.symbol}`),
    row("Condenser's top", pump.span[1], intervals.spanTop, height, '% up'),
    row("Condenser's bottom", pump.span[0], intervals.spanBottom, height, '% up'),
    {
      label: 'Running, standby',
      value: `${watts.format(pump.runningW, 0)}, ${watts.format(pump.standbyW, 0)}`,
      interval: '',
    },
  ];
}

export interface EnergyTerm {
  side: 'in' | 'out';
  key: Exclude<keyof EnergyBalance, 'durationS'>;
  label: string;
  kWh: number;
}

/** Both sides add up to the same. Heat that the tank gave up counts as coming in. */
export function energyTerms(energy: EnergyBalance): EnergyTerm[] {
  const terms = [
    ['in', 'compressorJ', 'Compressor'],
    ['in', 'airJ', 'From the air'],
    ['in', 'elementsJ', 'Elements'],
    ['out', 'drawnJ', 'Hot water'],
    ['out', 'lostJ', 'Lost to the room'],
    energy.storedJ < 0
      ? (['in', 'storedJ', 'From the tank'] as const)
      : (['out', 'storedJ', 'Left in the tank'] as const),
  ] as const;
  return terms
    .map(([side, key, label]) => ({
      side,
      key,
      label,
      kWh: (key === 'storedJ' ? Math.abs(energy[key]) : energy[key]) / JOULES_PER_KWH,
    }))
    .filter(({ kWh }) => kWh !== 0);
}

/** Such as "compressor 2.4 kWh, from the air 7.6 kWh". */
export function energyText(energy: EnergyBalance, side: EnergyTerm['side']): string {
  return energyTerms(energy)
    .filter((term) => term.side === side)
    .map(({ label, kWh }) => `${label.toLowerCase()} ${kWh.toFixed(1)} kWh`)
    .join(', ');
}
