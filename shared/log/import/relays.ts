import { converted } from '../../tank/units.ts';
import type { Log } from '../log.ts';
import { HEATING_FROM_W } from '../segments.ts';
import { best, sampleRows, shareOf } from '../statistics.ts';
import { listed, type Notes } from './notes.ts';
import { resampled } from './resample.ts';
import { guessUnit, type Signal } from './signal.ts';
import { stepsOfHeating } from './warming.ts';

const isDuty = ({ meaning }: Signal): boolean => meaning.unit?.symbol === '%';

/** A switch on the log's times: 1 while the element runs, or its share of the time. */
export function switchStates(signal: Signal, timeS: Float64Array): Float64Array {
  const { series, extent, unit } = signal;
  const threshold = Math.max(0.5, extent.max / 2);
  const stateOf = (value: number): number => (Number.isNaN(value) ? value : Number(value >= threshold));
  const states = series.values.map(isDuty(signal) ? (value) => value / 100 : stateOf);
  return resampled(series, converted(states, unit), timeS, 'hold');
}

/**
 * Many relay boards close on a low input. Of all the ways to read the switches, this finds the one that is on when the
 * tank gains heat, and turns those in `read` round to suit.
 */
export function guessPolarity(
  read: Map<Signal, Float64Array>,
  readings: Pick<Log, 'timeS' | 'sensors'>,
  notes: Notes,
): void {
  const switches = [...read].filter(([{ quantity }]) => quantity === 'switch');
  const open = switches.filter(
    ([signal]) => signal.unit?.symbol === 'on/off' && signal.unitBasis !== 'given' && !isDuty(signal),
  );
  if (open.length === 0) return;
  const meterW = [...read].find(([{ role, quantity }]) => role === 'power' && quantity !== 'switch')?.[1];
  const heats = meterW?.map((watts) => Number(watts >= HEATING_FROM_W)) ?? stepsOfHeating(readings);
  const rows = sampleRows(heats.length);
  const heated = rows.filter((row) => heats[row]);
  const ways = Array.from({ length: 2 ** open.length }, (_, bits) => {
    const turned = open.filter((_, at) => bits & (1 << at));
    const isOn = (row: number): boolean => switches.some((each) => each[1][row] === (turned.includes(each) ? 0 : 1));
    return { turned, isOn, misses: shareOf(rows, (row) => isOn(row) !== Boolean(heats[row])) };
  });
  // A plug that stays on while the tank's own thermostat cycles misses often too, but turned round it explains no heat.
  const chosen = best(
    ways.filter(({ isOn }) => shareOf(heated, isOn) > 0.7),
    ({ misses }) => -misses,
  );
  if (!chosen || !(chosen.misses < ways[0].misses / 3 - 0.01)) return;
  for (const [signal, states] of chosen.turned) {
    guessUnit(signal, 'off/on');
    read.set(signal, converted(states, signal.unit));
  }
  const names = chosen.turned.map(([{ name }]) => name);
  const text = `${listed(names)}: the tank gains heat at 0 and not at 1, so 0 is read as on.`;
  const nextStep = `If that is wrong, set the unit (--map "${chosen.turned[0][0].role}=${names[0]}:on/off").`;
  notes.add('warn', 'active-low', text, nextStep);
}
