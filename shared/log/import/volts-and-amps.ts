import { typicalValue } from '../statistics.ts';
import { meaningOf } from './names.ts';
import { type Notes, quoted } from './notes.ts';
import type { Series } from './series.ts';

const MAINS_V = [90, 600];

/** An element is a plain resistance, so where a log has the mains voltage and currents but no watts, their products are added. */
export function withElectricalPower(series: Series[], notes: Notes): Series[] {
  const meanings = series.map(({ name, unitText }) => meaningOf(name, unitText));
  const inUnit = (symbol: string): Series[] => series.filter((_, index) => meanings[index].unit?.symbol === symbol);
  const volts = inUnit('V').find(
    ({ values }) => typicalValue(values, 1) > MAINS_V[0] && typicalValue(values, 1) < MAINS_V[1],
  );
  if (!volts || meanings.some(({ quantity }) => quantity === 'power' || quantity === 'energy')) return series;
  const products = inUnit('A')
    .filter(({ timeS }) => timeS === volts.timeS)
    .map((amps): Series => {
      notes.add(
        'info',
        'volts-times-amps',
        `the power is ${quoted(volts.name)} times ${quoted(amps.name)}.`,
        'Check that the clamp measures the heater alone.',
      );
      const name = `${meanings[series.indexOf(amps)].stem} × volts (W)`;
      return {
        ...amps,
        name,
        number: undefined,
        unitText: 'W',
        values: amps.values.map((current, row) => current * volts.values[row]),
      };
    });
  return [...series, ...products];
}
