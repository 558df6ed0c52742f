import { mean } from '../../numerics/basics.ts';
import { HOUR_S } from '../../time.ts';
import { NODE_ROLES, type NodeRole, rowAtOrAfter } from '../log.ts';
import { best, sampleRows, typicalValue } from '../statistics.ts';
import { assign, type Channel, isOpen, isTankRole, leaveOut } from './channel.ts';
import { listed, type Notes, quoted } from './notes.ts';
import { NATIVE_NAME } from './source.ts';
import { screenProbe } from './temperatures.ts';

/** Probes' offsets can put neighbours in the wrong order by this much. */
const OFFSET_K = 1;
const MOST_SENSORS = 40;

const valuesOf = ({ values, series }: Channel): Float64Array => values ?? series.values;
const rangeK = (channel: Channel): number =>
  typicalValue(valuesOf(channel), 0.98) - typicalValue(valuesOf(channel), 0.02);

/** The mean over time, which differs from the mean of the rows where a row is written only on change. */
function meanC(channel: Channel): number {
  const { timeS } = channel.series;
  const { startS, endS } = channel.source;
  const values = valuesOf(channel);
  const readings = sampleRows(500).map(
    (step) => values[Math.max(0, rowAtOrAfter(timeS, startS + ((endS - startS) * (step + 0.5)) / 500) - 1)],
  );
  return mean(readings.filter((reading) => !Number.isNaN(reading))) || typicalValue(values);
}

/** Of a sensor's last, mean, least and greatest reading in each interval, one is enough. */
export function leaveOutStatistics(channels: Channel[]): void {
  for (const channel of channels.filter(isOpen)) {
    const { statistic, stem } = channel.meaning;
    const isSibling = (other: Channel): boolean =>
      other.meaning.stem === stem && other.quantity === channel.quantity && other.source === channel.source;
    const hasBetter = statistic === 'mean' && channels.some((other) => isSibling(other) && !other.meaning.statistic);
    if (statistic === 'spread' || hasBetter) leaveOut(channel, 'It is a statistic, not a reading.');
  }
}

function isMeanOf(channel: Channel, others: Channel[]): boolean {
  if (others.length < 2 || others.some(({ series }) => series.timeS !== channel.series.timeS)) return false;
  const errors: number[] = [];
  const spreads: number[] = [];
  for (const row of sampleRows(channel.series.timeS.length)) {
    const readings = others.map((other) => valuesOf(other)[row]);
    const error = Math.abs(valuesOf(channel)[row] - mean(readings));
    if (Number.isNaN(error)) continue;
    errors.push(error);
    spreads.push(Math.max(...readings) - Math.min(...readings));
  }
  const spreadChange = Math.max(...spreads) - Math.min(...spreads);
  return Math.max(...errors) < 0.11 && spreadChange > (others.length > 2 ? 0.5 : 3);
}

function leaveOutAverages(candidates: Channel[], all: Channel[]): void {
  const sensors = all.filter((channel) => candidates.includes(channel) || isTankRole(channel.role));
  for (const channel of candidates.filter(({ meaning }) => meaning.height === undefined)) {
    const others = sensors.filter((other) => other !== channel && !other.note);
    const { statistic, stem } = channel.meaning;
    const isNamedSo =
      statistic === 'mean' &&
      !/\d/.test(stem) &&
      others.some(({ meaning }) => meaning.height !== undefined || /\d/.test(meaning.stem));
    if (isNamedSo || isMeanOf(channel, others)) leaveOut(channel, 'It is the average of other sensors.');
  }
}

function leaveOutFrozen(candidates: Channel[], notes: Notes): void {
  if (candidates.length < 4 || !candidates.some((channel) => rangeK(channel) > 5)) return;
  for (const channel of candidates.filter(
    ({ extent, meaning }) => extent.min === extent.max && meaning.height === undefined,
  )) {
    leaveOut(channel, `It is stuck at ${channel.extent.min}.`);
    notes.add(
      'info',
      'sensor-fault',
      `${quoted(channel.name)} never changes while the others do, and is left out.`,
      'If it is a probe, check it.',
    );
  }
}

const rises = (means: number[]): boolean =>
  means.every((value, index) => index === 0 || value > Math.max(...means.slice(0, index)) - OFFSET_K);

/** Numbered probes run up or down the tank, and warm water floats, which tells which. Failing that, warmth alone orders them. */
function bottomToTop(channels: Channel[]): { ordered: Channel[]; followsNumbers: boolean } {
  const means = new Map(channels.map((channel) => [channel, meanC(channel)]));
  const meansOf = (list: Channel[]): number[] => list.map((channel) => means.get(channel) ?? 0);
  const numbered = channels.toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  const lean = (list: Channel[]): number => meansOf(list).reduce((total, value, index) => total + value * index, 0);
  const upward = best([numbered, numbered.toReversed()], lean) ?? numbered;
  if (rises(meansOf(upward))) return { ordered: upward, followsNumbers: true };
  return { ordered: channels.toSorted((a, b) => (means.get(a) ?? 0) - (means.get(b) ?? 0)), followsNumbers: false };
}

/** A cool, steady probe hangs in the room if it alone breaks the numbering, or stays put for hours in which even the bottom warms. */
function findRoomProbe(unplaced: Channel[]): Channel | undefined {
  if (unplaced.length < 4) return undefined;
  const isSteady = (channel: Channel): boolean => meanC(channel) < 35 && rangeK(channel) < 5;
  const others = (channel: Channel): Channel[] => unplaced.filter((other) => other !== channel);
  const breaksOrder = (channel: Channel): boolean =>
    !bottomToTop(unplaced).followsNumbers && bottomToTop(others(channel)).followsNumbers;
  const staysPut = (channel: Channel): boolean =>
    channel.source.endS - channel.source.startS > 4 * HOUR_S &&
    others(channel).every((other) => rangeK(other) > 1 + 3 * rangeK(channel));
  const ends = [unplaced[unplaced.length - 1], unplaced[0]];
  return ends.filter(isSteady).find(breaksOrder) ?? unplaced.filter(isSteady).find(staysPut);
}

function reportRivals(rivals: Channel[], { name, role }: Channel, notes: Notes): void {
  if (NATIVE_NAME.test(name)) return;
  const text = `${listed(rivals.map((rival) => rival.name))} could each be the ${role} temperature. ${quoted(name)} is used.`;
  notes.add(
    'warn',
    'several-candidates',
    text,
    `Name the right one (--map ${role}=COLUMN), and ignore any that are not on this tank.`,
  );
}

function assignByHeight(placed: Channel[], isFree: (role: NodeRole) => boolean, notes: Notes): void {
  const heightOf = ({ meaning }: Channel): number => meaning.height ?? 0;
  const zones: [NodeRole, (height: number) => number][] = [
    ['lower', (height) => (height <= 0.1 ? 1 - height : 0)],
    ['upper', (height) => (height >= 0.9 ? 2 - height : 0)],
    ['middle', (height) => (height > 0.1 && height < 0.9 ? 1 - Math.abs(height - 0.49) : 0)],
    // With "bottom", "lower" and "top", the lower one is the middle of the three.
    ['middle', (height) => (placed.length > 2 && height <= 0.1 ? 1 : 0)],
    ['upper', (height) => (height > 0.5 ? height : 0)],
    ['lower', (height) => (height < 0.5 ? 1 : 0)],
  ];
  for (const [role, score] of zones) {
    const fitting = placed.filter((channel) => isOpen(channel) && score(heightOf(channel)) > 0);
    const chosen = best(fitting, (channel) => score(heightOf(channel)) + (NATIVE_NAME.test(channel.name) ? 1 : 0));
    if (!chosen || !isFree(role)) continue;
    assign(chosen, role, 'name');
    const rivals = fitting.filter((channel) => heightOf(channel) === heightOf(chosen));
    if (rivals.length > 1) reportRivals(rivals, chosen, notes);
  }
  const top = placed.find((channel) => isOpen(channel) && heightOf(channel) === 1);
  const upper = placed.find(({ role, roleBasis }) => role === 'upper' && roleBasis === 'name');
  if (!top || !upper || !isFree('middle') || placed.length < 3) return;
  assign(upper, 'middle', 'name');
  assign(top, 'upper', 'name');
}

function assignByWarmth(unplaced: Channel[], isFree: (role: NodeRole) => boolean, notes: Notes): void {
  const free = NODE_ROLES.filter(isFree);
  if (free.length === 0 || unplaced.length === 0) return;
  const { ordered, followsNumbers } = bottomToTop(unplaced);
  const rest = [...ordered];
  const take = (role: NodeRole, index: number): void => {
    if (isFree(role) && rest.length > 0) assign(rest.splice(index, 1)[0], role, 'data');
  };
  if (rest.length === 1) take('middle', 0);
  take('upper', -1);
  take('lower', 0);
  // The middle sensor must lie above the lower element, so one that hardly warms is passed over.
  const centre = Math.floor((rest.length - 1) / 2);
  const leastRangeK = Math.max(...ordered.map(rangeK)) / 3;
  take(
    'middle',
    Math.max(
      centre,
      leastRangeK > 3 ? rest.findIndex((channel, index) => index >= centre && rangeK(channel) > leastRangeK) : 0,
    ),
  );
  const chosen = ordered.filter(({ role }) => role).map(({ role, name }) => `${quoted(name)} as ${role}`);
  const isClear =
    ordered.length === 1 || (followsNumbers && meanC(ordered[ordered.length - 1]) - meanC(ordered[0]) > OFFSET_K);
  const reason =
    ordered.length === 1
      ? 'its name gives no height'
      : 'the names give no heights, so the warmest is taken for the highest';
  const nextStep =
    'Check this against the tank: middle is just above the lower element, upper just above the upper one (--map middle=COLUMN).';
  notes.add(isClear ? 'info' : 'warn', 'assumed-sensor-order', `read ${chosen.join(', ')}: ${reason}.`, nextStep);
}

function assignPlace(role: 'ambient' | 'inlet', channels: Channel[], notes: Notes): void {
  if (channels.some((channel) => channel.role === role)) return;
  const named = channels.filter((channel) => isOpen(channel) && channel.meaning.place === role);
  for (const channel of named) screenProbe(channel, notes);
  const live = named.filter(isOpen);
  const chosen = live.find(({ name }) => NATIVE_NAME.test(name)) ?? live.at(0);
  if (chosen) assign(chosen, role, 'name');
  if (chosen && live.length > 1) reportRivals(live, chosen, notes);
}

function tankCandidates(channels: Channel[]): Channel[] {
  const open = channels.filter((channel) => isOpen(channel) && !channel.meaning.place);
  const hasNamed = channels.some(
    (channel) => isTankRole(channel.role) || (open.includes(channel) && !channel.isNameless),
  );
  const isNamedRange = ({ name }: Channel): boolean => /^(ch|channel|kanal|s|sensor|ai|input)[ _#.-]*\d/i.test(name);
  const plausible = open.filter((channel) => !hasNamed || !channel.isNameless || isNamedRange(channel));
  // A whole home's export holds many temperatures; those that speak of the tank, or of a height, are the tank's.
  const ofTank = plausible.filter(
    ({ meaning, name }) => meaning.isHeater || meaning.height !== undefined || NATIVE_NAME.test(name),
  );
  return (ofTank.length >= 3 ? ofTank : plausible).slice(0, MOST_SENSORS);
}

/** Gives the temperatures their roles. Returns the further tank sensors from bottom to top. */
export function assignSensors(all: Channel[], notes: Notes): Channel[] {
  const channels = all.filter(({ quantity }) => quantity === 'temperature');
  const isFree = (role: NodeRole): boolean => !channels.some((channel) => channel.role === role);
  const given = channels.filter(({ role }) => role === 'tank');
  const isComplete = !NODE_ROLES.some(isFree);
  for (const channel of channels.filter(({ role }) => role)) screenProbe(channel, notes);
  assignPlace('ambient', channels, notes);
  assignPlace('inlet', channels, notes);
  if (isComplete) return given.filter(({ role }) => role);
  const candidates = tankCandidates(channels).filter(
    ({ meaning }) => given.length === 0 || meaning.height !== undefined,
  );
  for (const channel of candidates) screenProbe(channel, notes);
  const further = candidates.filter(
    (channel) => isOpen(channel) && /^T_tank/.test(channel.name) && NATIVE_NAME.test(channel.name),
  );
  const hasNodes = candidates.some(
    (channel) => isOpen(channel) && channel.meaning.height !== undefined && !further.includes(channel),
  );
  for (const channel of hasNodes ? further : []) assign(channel, 'tank', 'name');
  leaveOutFrozen(candidates.filter(isOpen), notes);
  leaveOutAverages(candidates.filter(isOpen), channels);
  assignByHeight(
    candidates.filter((channel) => isOpen(channel) && channel.meaning.height !== undefined),
    isFree,
    notes,
  );
  const unplaced = (): Channel[] =>
    candidates.filter((channel) => isOpen(channel) && channel.meaning.height === undefined);
  const room = channels.some(({ role }) => role === 'ambient') ? undefined : findRoomProbe(unplaced());
  if (room) {
    assign(room, 'ambient', 'data');
    notes.add(
      'warn',
      'assumed-room-probe',
      `${quoted(room.name)} stays cool and steady, and is read as the room.`,
      'If it is on the tank, set its role (--map).',
    );
  }
  const guessed = unplaced();
  assignByWarmth(guessed, isFree, notes);
  // Beside three named sensors, a temperature counts as the tank's only if its name says so.
  const isOnTank = (channel: Channel): boolean =>
    channel.meaning.height !== undefined || channel.meaning.isHeater || guessed.some(({ role }) => role);
  const others = bottomToTop(candidates.filter((channel) => isOpen(channel) && isOnTank(channel))).ordered;
  for (const channel of others) assign(channel, 'tank', 'data');
  return [...given, ...(hasNodes ? further : []), ...others].filter(({ role }) => role === 'tank');
}
