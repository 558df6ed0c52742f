import { HOUR_S } from '../../time.ts';
import { best } from '../statistics.ts';
import { assign, type Channel, guessUnit, isCounter, isOnOff, isOpen } from './channel.ts';
import { listed, type Notes, quoted } from './notes.ts';
import { NATIVE_NAME } from './source.ts';

/** Watts say more than a counter, and a counter more than a switch. */
function rank({ quantity, name, meaning, isNameless, extent }: Channel): number {
  const byQuantity = quantity === 'power' ? 3 : quantity === 'energy' ? 2 : 1;
  return extent.count === 0
    ? 0
    : byQuantity + (NATIVE_NAME.test(name) ? 8 : 0) + (meaning.isHeater ? 0.5 : 0) - (isNameless ? 3 : 0) + 1;
}

export const isElectrical = ({ quantity }: Channel): boolean =>
  quantity === 'power' || quantity === 'energy' || quantity === 'switch';

/** "Relay 1" and "Relay 2" are the two elements, though the names do not say which is which. */
function areTwins(channels: Channel[]): boolean {
  const stems = channels.map(({ meaning }) => meaning.stem.replace(/\d+|\b[ab]\b/g, '').trim());
  return channels.length === 2 && stems[0] === stems[1] && channels[0].name !== channels[1].name;
}

function assignTotal(open: Channel[], notes: Notes): void {
  const top = Math.max(...open.map(rank));
  const leading = open.filter((channel) => rank(channel) === top);
  if (leading.length === 1 || areTwins(leading)) {
    for (const channel of leading) assign(channel, 'power', channel.isNameless ? 'data' : 'name');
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

/** Gives the power and flow channels their roles. */
export function assignMeters(channels: Channel[], notes: Notes): void {
  const has = (role: string): boolean => channels.some((channel) => channel.role === role);
  const flows = channels.filter(
    (channel) =>
      isOpen(channel) &&
      channel.extent.count > 0 &&
      (channel.quantity === 'flow' || (channel.quantity === 'volume' && isCounter(channel.series))),
  );
  const flow = best(flows, ({ quantity }) => Number(quantity === 'flow'));
  if (flow && !has('flow')) assign(flow, 'flow', 'name');
  if (has('power')) return;
  const open = channels.filter(
    (channel) =>
      isOpen(channel) &&
      isElectrical(channel) &&
      channel.meaning.place !== 'elsewhere' &&
      !channel.meaning.isCompressor,
  );
  for (const role of ['power-lower', 'power-upper'] as const) {
    const fitting = open.filter(
      ({ meaning: { height } }) => height !== undefined && height > 0.5 === (role === 'power-upper'),
    );
    const chosen = best(fitting, rank);
    if (chosen && !has(role)) assign(chosen, role, 'name');
  }
  const elements = channels.filter(({ role, extent }) => role?.startsWith('power-') && extent.count > 0);
  const unplaced = open.filter((channel) => isOpen(channel) && channel.meaning.height === undefined);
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
function peakPerHour({ series: { timeS, values } }: Channel): number {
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
export function guessPowerUnit(channel: Channel, isWarming: boolean, notes: Notes): void {
  if (channel.unit) return;
  const { series, extent, quantity, name } = channel;
  const isSmall = extent.max < 50 && extent.max > 0;
  const switchesOff = extent.min < extent.max / 10;
  if (quantity === 'energy' && isCounter(series))
    guessUnit(channel, peakPerHour(channel) < 50 && (isWarming || !Number.isInteger(extent.max)) ? 'kWh' : 'Wh');
  else if (quantity === 'switch' || (isOnOff(series) && extent.max === 1 && isWarming)) guessUnit(channel, 'on/off');
  else if (isWarming && switchesOff && [100, 255].includes(extent.max)) guessUnit(channel, 'on/off');
  else guessUnit(channel, isSmall && isWarming ? 'kW' : 'W');
  if (quantity === 'switch' || extent.count === 0 || extent.max === 0) return;
  const text = `${quoted(name)} has no unit. From its readings, it is read as ${(channel as Channel).unit?.symbol}.`;
  notes.add('info', 'assumed-unit', text, `If that is wrong, set the unit (--map "${channel.role}=${name}:UNIT").`);
}

export function guessFlowUnit(channel: Channel, isFahrenheit: boolean, notes: Notes): void {
  if (channel.unit) return;
  const symbol = channel.extent.max > 60 ? 'L/h' : isFahrenheit ? 'gpm' : 'L/min';
  guessUnit(channel, symbol);
  if (!(channel.extent.max > 0)) return;
  const text = `${quoted(channel.name)} has no unit, and is read as ${symbol}. The fit uses only whether water flows.`;
  notes.add('info', 'assumed-unit', text, `If that is wrong, set the unit (--map "flow=${channel.name}:UNIT").`);
}
