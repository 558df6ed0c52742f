import { sum } from '../../numerics/basics.ts';
import { converted } from '../../tank/units.ts';
import { HOUR_S } from '../../time.ts';
import { HEATING_FROM_W } from '../segments.ts';
import { best, extentOf } from '../statistics.ts';
import { NATIVE_NAME } from './log-file.ts';
import { listed, type Notes, quoted } from './notes.ts';
import { assign, guessUnit, isCounter, isOnOff, isOpen, leaveOut, type Signal } from './signal.ts';

export const METER_ERROR_CODES = new Set([
  -999,
  -9999,
  -32_768,
  9999,
  99_999,
  32_767,
  65_535,
  6553.5,
  2 ** 31 - 1,
  2 ** 32 - 1,
]);

/** Watts say more than a counter, and a counter more than a switch. */
function rank({ quantity, name, meaning, isNameless, extent }: Signal): number {
  const byQuantity = quantity === 'power' ? 3 : quantity === 'energy' ? 2 : 1;
  return extent.count === 0
    ? 0
    : byQuantity + (NATIVE_NAME.test(name) ? 8 : 0) + (meaning.isHeater ? 0.5 : 0) - (isNameless ? 3 : 0) + 1;
}

export const isElectrical = ({ quantity }: Signal): boolean =>
  quantity === 'power' || quantity === 'energy' || quantity === 'switch';

/** "Relay 1" and "Relay 2" are the two elements, though the names do not say which is which. */
function areTwins(signals: Signal[]): boolean {
  const stems = signals.map(({ meaning }) => meaning.stem.replace(/\d+|\b[ab]\b/g, '').trim());
  return signals.length === 2 && stems[0] === stems[1] && signals[0].name !== signals[1].name;
}

function assignTotal(open: Signal[], notes: Notes): void {
  const top = Math.max(...open.map(rank));
  const leading = open.filter((signal) => rank(signal) === top);
  if (leading.length === 1 || areTwins(leading)) {
    for (const signal of leading) assign(signal, 'power', signal.isNameless ? 'data' : 'name');
  } else if (leading.length > 1 && top > 0) {
    const text = `${listed(leading.map(({ name }) => name))} could each be the heater's power.`;
    notes.add(
      'fail',
      'several-candidates',
      text,
      'Name the right one (--map power=COLUMN, or power-lower and power-upper).',
    );
  }
}

/** An element gives no power back. What goes both ways is a heat balance, a battery, or a house with solar panels. */
function goesBothWays({ quantity, name, series, unit, extent }: Signal): boolean {
  if (quantity !== 'power' || extent.min >= 0 || NATIVE_NAME.test(name)) return false;
  const values = converted(series.values, unit).filter((_, row) => !METER_ERROR_CODES.has(series.values[row]));
  const { min, max } = extentOf(values);
  const noise = unit ? HEATING_FROM_W : Math.max(max, -min) / 100;
  const [below, above] = [values.filter((value) => value < -noise), values.filter((value) => value > noise)];
  // A lone glitch of a true meter is neither frequent nor a match for the rest.
  return above.length > 0 && (below.length > values.length / 100 || -sum(below) > sum(above) / 4);
}

/** Gives the power and flow signals their roles. */
export function assignMeters(signals: Signal[], notes: Notes): void {
  const has = (role: string): boolean => signals.some((signal) => signal.role === role);
  const flows = signals.filter(
    (signal) =>
      isOpen(signal) &&
      signal.extent.count > 0 &&
      (signal.quantity === 'flow' || (signal.quantity === 'volume' && isCounter(signal.series))),
  );
  const flow = best(flows, ({ quantity }) => Number(quantity === 'flow'));
  if (flow && !has('flow')) assign(flow, 'flow', 'name');
  const compressors = signals.filter(
    (signal) =>
      isOpen(signal) &&
      signal.meaning.isCompressor &&
      signal.extent.count > 0 &&
      (signal.quantity === 'power' || signal.quantity === 'energy') &&
      !goesBothWays(signal),
  );
  const compressor = best(compressors, rank);
  if (compressor && !has('compressor')) assign(compressor, 'compressor', 'name');
  if (has('power')) return;
  const twoWay = signals.filter((signal) => isOpen(signal) && goesBothWays(signal));
  for (const signal of twoWay) leaveOut(signal, "It goes negative, which an element's power never does.");
  const open = signals.filter(
    (signal) =>
      isOpen(signal) && isElectrical(signal) && signal.meaning.place !== 'elsewhere' && !signal.meaning.isCompressor,
  );
  if (twoWay.length > 0 && open.length === 0 && !has('power-lower') && !has('power-upper')) {
    const text = `${listed(twoWay.map(({ name }) => name))} goes negative, so it is not read as the heater's power.`;
    notes.add('warn', 'not-a-meter', text, 'If it is the power, name it (--map power=COLUMN).');
  }
  for (const role of ['power-lower', 'power-upper'] as const) {
    const fitting = open.filter(
      ({ meaning: { height } }) => height !== undefined && height > 0.5 === (role === 'power-upper'),
    );
    const chosen = best(fitting, rank);
    if (chosen && !has(role)) assign(chosen, role, 'name');
  }
  const elements = signals.filter(({ role, extent }) => role?.startsWith('power-') && extent.count > 0);
  const unplaced = open.filter((signal) => isOpen(signal) && signal.meaning.height === undefined);
  const isSwitched =
    elements.length === 2 &&
    elements.every(({ quantity, series }) => quantity === 'switch' || (isOnOff(series) && series.values.includes(1)));
  if (elements.length === 0) assignTotal(unplaced, notes);
  else if (isSwitched || (elements.length === 1 && elements[0].roleBasis !== 'given')) {
    assignTotal(
      unplaced.filter(({ quantity, isNameless }) => quantity !== 'switch' && !isNameless),
      notes,
    );
  }
}

/** The fastest rise of a counter over ten minutes or more, per hour. */
function peakPerHour({ series: { timeS, values } }: Signal): number {
  let peak = 0;
  for (let from = 0, row = 1; row < values.length; row++) {
    if (Number.isNaN(values[from])) from = row;
    if (timeS[row] - timeS[from] < 600 && row < values.length - 1) continue;
    peak = Math.max(peak, ((values[row] - values[from]) * HOUR_S) / (timeS[row] - timeS[from]) || 0);
    from = row;
  }
  return peak;
}

/** `isWarming`: the tank gains heat in this log. Without that, a reading of 1 or 8 is a meter's idle watts, not kilowatts. */
export function guessPowerUnit(signal: Signal, isWarming: boolean, notes: Notes): void {
  if (signal.unit) return;
  const { series, extent, quantity, name } = signal;
  const isSmall = extent.max < 50 && extent.max > 0;
  const switchesOff = extent.min < extent.max / 10;
  if (quantity === 'energy' && isCounter(series))
    guessUnit(signal, peakPerHour(signal) < 50 && (isWarming || !Number.isInteger(extent.max)) ? 'kWh' : 'Wh');
  else if (quantity === 'switch' || (isOnOff(series) && extent.max === 1 && isWarming)) guessUnit(signal, 'on/off');
  else if (isWarming && switchesOff && [100, 255].includes(extent.max)) guessUnit(signal, 'on/off');
  else guessUnit(signal, isSmall && isWarming ? 'kW' : 'W');
  if (quantity === 'switch' || extent.count === 0 || extent.max === 0) return;
  const text = `${quoted(name)} has no unit. From its readings, it is read as ${(signal as Signal).unit?.symbol}.`;
  notes.add('info', 'assumed-unit', text, `If that is wrong, set the unit (--map "${signal.role}=${name}:UNIT").`);
}

export function guessFlowUnit(signal: Signal, isFahrenheit: boolean, notes: Notes): void {
  if (signal.unit) return;
  const symbol = signal.extent.max > 60 ? 'L/h' : isFahrenheit ? 'gpm' : 'L/min';
  guessUnit(signal, symbol);
  if (!(signal.extent.max > 0)) return;
  const text = `${quoted(signal.name)} has no unit, and is read as ${symbol}.`;
  notes.add('info', 'assumed-unit', text, `If that is wrong, set the unit (--map "flow=${signal.name}:UNIT").`);
}
