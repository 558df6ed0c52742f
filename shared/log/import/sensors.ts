import { HOUR_S } from '../../time.ts';
import { NODE_ROLES, type NodeRole } from '../log.ts';
import { best } from '../statistics.ts';
import { NATIVE_NAME } from './log-file.ts';
import { listed, type Notes, quoted } from './notes.ts';
import { meanC, rangeK, readAlike } from './probe-values.ts';
import { assign, isOpen, leaveOut, type Signal } from './signal.ts';
import { leaveOutAverages, leaveOutSettings, leaveOutStrangers, tankCandidates } from './tank-probes.ts';
import { screenProbe } from './temperatures.ts';

/** Probes' offsets can put neighbours in the wrong order by this much. */
const OFFSET_K = 1;

const rises = (means: number[]): boolean =>
  means.every((value, index) => index === 0 || value > Math.max(...means.slice(0, index)) - OFFSET_K);

/** Numbered probes run up or down the tank, and warm water floats, which tells which. Failing that, warmth alone orders them. */
function bottomToTop(signals: Signal[]): { ordered: Signal[]; followsNumbers: boolean } {
  const means = new Map(signals.map((signal) => [signal, meanC(signal)]));
  const meansOf = (list: Signal[]): number[] => list.map((signal) => means.get(signal) ?? 0);
  const numbered = signals.toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  const lean = (list: Signal[]): number => meansOf(list).reduce((total, value, index) => total + value * index, 0);
  const upward = best([numbered, numbered.toReversed()], lean) ?? numbered;
  if (rises(meansOf(upward))) return { ordered: upward, followsNumbers: true };
  return { ordered: signals.toSorted((a, b) => (means.get(a) ?? 0) - (means.get(b) ?? 0)), followsNumbers: false };
}

/** A cool, steady probe hangs in the room if it alone breaks the numbering, or stays put for hours in which even the bottom warms. */
function findRoomProbe(unplaced: Signal[]): Signal | undefined {
  if (unplaced.length < 4) return undefined;
  const isSteady = (signal: Signal): boolean =>
    meanC(signal) < 35 && rangeK(signal) < 5 && (!signal.meaning.isHeater || signal.meaning.position !== undefined);
  const others = (signal: Signal): Signal[] => unplaced.filter((other) => other !== signal);
  const breaksOrder = (signal: Signal): boolean =>
    !bottomToTop(unplaced).followsNumbers && bottomToTop(others(signal)).followsNumbers;
  const staysPut = (signal: Signal): boolean =>
    signal.logFile.endS - signal.logFile.startS > 4 * HOUR_S &&
    others(signal).every((other) => rangeK(other) > 1 + 3 * rangeK(signal));
  const ends = [unplaced[unplaced.length - 1], unplaced[0]];
  return ends.filter(isSteady).find(breaksOrder) ?? unplaced.filter(isSteady).find(staysPut);
}

function reportRivals(rivals: Signal[], { name, role }: Signal, notes: Notes): void {
  if (NATIVE_NAME.test(name)) return;
  const text = `${listed(rivals.map((rival) => rival.name))} could each be the ${role} temperature. ${quoted(name)} is used.`;
  notes.add(
    'warn',
    'several-candidates',
    text,
    `Name the right one (--map ${role}=COLUMN), and ignore any that are not on this tank.`,
  );
}

function assignByHeight(placed: Signal[], isFree: (role: NodeRole) => boolean, notes: Notes): void {
  const heightOf = ({ meaning }: Signal): number => meaning.height ?? 0;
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
    const fitting = placed.filter((signal) => isOpen(signal) && score(heightOf(signal)) > 0);
    const chosen = best(fitting, (signal) => score(heightOf(signal)) + (NATIVE_NAME.test(signal.name) ? 1 : 0));
    if (!chosen || !isFree(role)) continue;
    assign(chosen, role, 'name');
    const rivals = fitting.filter((signal) => heightOf(signal) === heightOf(chosen));
    if (rivals.length > 1) reportRivals(rivals, chosen, notes);
    for (const rival of rivals.filter((other) => other !== chosen && !readAlike(other, chosen)))
      leaveOut(rival, `It disagrees with ${quoted(chosen.name)} at the same height.`);
  }
  const top = placed.find((signal) => isOpen(signal) && heightOf(signal) === 1);
  const upper = placed.find(({ role, roleBasis }) => role === 'upper' && roleBasis === 'name');
  if (!top || !upper || !isFree('middle') || placed.length < 3) return;
  assign(upper, 'middle', 'name');
  assign(top, 'upper', 'name');
}

function assignByWarmth(unplaced: Signal[], isFree: (role: NodeRole) => boolean, notes: Notes): void {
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
      leastRangeK > 3 ? rest.findIndex((signal, index) => index >= centre && rangeK(signal) > leastRangeK) : 0,
    ),
  );
  const chosen = ordered.filter(({ role }) => role).map(({ role, name }) => `${quoted(name)} as ${role}`);
  const isClear =
    ordered.length === 1 || (followsNumbers && meanC(ordered[ordered.length - 1]) - meanC(ordered[0]) > OFFSET_K);
  const reason =
    ordered.length === 1
      ? 'its name gives no height'
      : 'the names give no heights, so the warmest is taken for the highest';
  const isUnnamed = ordered.some(
    ({ role, isNameless, meaning }) => role && isNameless && meaning.position === undefined && meaning.stem.length > 2,
  );
  const mayBeTwoTanks =
    ordered.length === 2 && ordered.every(({ meaning }) => /(tank|heater|boiler|speicher) \d/.test(meaning.stem));
  const doubt = isUnnamed
    ? ' Only the readings suggest that all are temperatures.'
    : mayBeTwoTanks
      ? ' They may also be of two tanks.'
      : '';
  const nextStep =
    'Check this against the tank: middle is just above the lower element, upper just above the upper one (--map middle=COLUMN).';
  notes.add(
    isClear && !doubt ? 'info' : 'warn',
    'assumed-sensor-order',
    `read ${chosen.join(', ')}: ${reason}.${doubt}`,
    nextStep,
  );
}

function assignPlace(role: 'ambient' | 'inlet', signals: Signal[], notes: Notes): void {
  if (signals.some((signal) => signal.role === role)) return;
  const named = signals.filter((signal) => isOpen(signal) && signal.meaning.place === role);
  for (const signal of named) screenProbe(signal, notes);
  const live = named.filter(isOpen);
  const chosen = live.find(({ name }) => NATIVE_NAME.test(name)) ?? live.at(0);
  if (chosen) assign(chosen, role, 'name');
  if (chosen && live.length > 1) reportRivals(live, chosen, notes);
}

/** Gives the temperatures their roles. Returns the further tank sensors from bottom to top. */
export function assignSensors(all: Signal[], notes: Notes): Signal[] {
  const signals = all.filter(({ quantity }) => quantity === 'temperature');
  const isFree = (role: NodeRole): boolean => !signals.some((signal) => signal.role === role);
  const given = signals.filter(({ role }) => role === 'tank');
  const isComplete = !NODE_ROLES.some(isFree);
  for (const signal of signals.filter(({ role }) => role)) screenProbe(signal, notes);
  assignPlace('ambient', signals, notes);
  assignPlace('inlet', signals, notes);
  if (isComplete) return given.filter(({ role }) => role);
  const candidates = tankCandidates(signals).filter(
    ({ meaning }) => given.length === 0 || meaning.height !== undefined,
  );
  for (const signal of candidates) screenProbe(signal, notes);
  const further = candidates.filter(
    (signal) => isOpen(signal) && /^T_tank/.test(signal.name) && NATIVE_NAME.test(signal.name),
  );
  const hasNodes = candidates.some(
    (signal) => isOpen(signal) && signal.meaning.height !== undefined && !further.includes(signal),
  );
  for (const signal of hasNodes ? further : []) assign(signal, 'tank', 'name');
  leaveOutSettings(candidates.filter(isOpen), notes);
  leaveOutAverages(candidates.filter(isOpen), signals);
  const unplaced = (): Signal[] => candidates.filter((signal) => isOpen(signal) && signal.meaning.height === undefined);
  const room = signals.some(({ role }) => role === 'ambient') ? undefined : findRoomProbe(unplaced());
  if (room) {
    assign(room, 'ambient', 'data');
    notes.add(
      'warn',
      'assumed-room-probe',
      `${quoted(room.name)} stays cool and steady, and is read as the room.`,
      'If it is on the tank, set its role (--map).',
    );
  }
  leaveOutStrangers(candidates.filter(isOpen), signals, notes);
  assignByHeight(
    candidates.filter((signal) => isOpen(signal) && signal.meaning.height !== undefined),
    isFree,
    notes,
  );
  const guessed = unplaced();
  assignByWarmth(guessed, isFree, notes);
  // Beside three named sensors, a temperature counts as the tank's only if its name says so.
  const isOnTank = (signal: Signal): boolean =>
    signal.meaning.height !== undefined || signal.meaning.isHeater || guessed.some(({ role }) => role);
  const others = bottomToTop(candidates.filter((signal) => isOpen(signal) && isOnTank(signal))).ordered;
  for (const signal of others) assign(signal, 'tank', 'data');
  return [...given, ...(hasNodes ? further : []), ...others].filter(({ role }) => role === 'tank');
}
