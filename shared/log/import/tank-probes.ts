import { NATIVE_NAME } from './log-file.ts';
import { type Notes, quoted } from './notes.ts';
import { isMeanOf, isStepwise, meanC, PROBE_TOLERANCE_K, rangeK, readAlike, shareBetween } from './probe-values.ts';
import { isOpen, isTankRole, leaveOut, type Signal } from './signal.ts';

const MOST_SENSORS = 40;
const SET_ROLE_STEP = 'If it is a probe on this tank, set its role (--map ROLE=COLUMN).';

const heightOf = ({ role, meaning }: Signal): number | undefined =>
  role === 'lower' ? 0 : role === 'middle' ? 0.5 : role === 'upper' ? 1 : meaning.height;

const isNumbered = ({ meaning }: Signal): boolean => meaning.position !== undefined && meaning.height === undefined;

/** Of a sensor's last, mean, least and greatest reading in each interval, one is enough. */
export function leaveOutStatistics(signals: Signal[]): void {
  for (const signal of signals.filter(isOpen)) {
    const { statistic, stem } = signal.meaning;
    const isSibling = (other: Signal): boolean =>
      other.meaning.stem === stem && other.quantity === signal.quantity && other.logFile === signal.logFile;
    const hasBetter = statistic === 'mean' && signals.some((other) => isSibling(other) && !other.meaning.statistic);
    if (statistic === 'spread' || hasBetter) leaveOut(signal, 'It is a statistic, not a reading.');
  }
}

export function leaveOutAverages(candidates: Signal[], all: Signal[]): void {
  const sensors = all.filter((signal) => candidates.includes(signal) || isTankRole(signal.role));
  for (const signal of candidates.filter(({ meaning }) => meaning.height === undefined)) {
    const others = sensors.filter((other) => other !== signal && !other.note);
    const { statistic, stem } = signal.meaning;
    const isNamedSo =
      statistic === 'mean' &&
      !/\d/.test(stem) &&
      others.some(({ meaning }) => meaning.height !== undefined || /\d/.test(meaning.stem));
    if (isNamedSo || isMeanOf(signal, others)) leaveOut(signal, 'It is the average of other sensors.');
  }
}

/** The named top and bottom, between which any other probe of the tank must lie. */
function endsOf(probes: Signal[]): Signal[] {
  const [low, high] = [0, 1].map((end) =>
    probes.filter((probe) => !probe.note && Math.abs((heightOf(probe) ?? 0.5) - end) < 0.2),
  );
  return low.length > 0 && high.length > 0 ? [...low, ...high] : [];
}

/** The temperatures whose names allow them to be on the tank. */
export function tankCandidates(signals: Signal[]): Signal[] {
  const open = signals.filter((signal) => isOpen(signal) && !signal.meaning.place);
  const hasNamed = signals.some((signal) => isTankRole(signal.role) || (open.includes(signal) && !signal.isNameless));
  const isNamedRange = ({ name }: Signal): boolean => /^(ch|channel|kanal|s|sensor|ai|input)[ _#.-]*\d/i.test(name);
  const plausible = open.filter((signal) => !hasNamed || !signal.isNameless || isNamedRange(signal));
  // A whole home's export holds many temperatures; those that speak of the tank, or of a height, are the tank's.
  const ofTank = plausible.filter(
    ({ meaning, name }) => meaning.isHeater || meaning.height !== undefined || NATIVE_NAME.test(name),
  );
  const ends = endsOf(ofTank);
  const movesWithTank = (signal: Signal): boolean =>
    ends.length > 0 &&
    (isNumbered(signal) || rangeK(signal) > Math.max(5, ...ends.map((end) => rangeK(end) / 2))) &&
    shareBetween(signal, ends) > 0.8;
  return plausible
    .filter((signal) => ofTank.length < 3 || ofTank.includes(signal) || movesWithTank(signal))
    .slice(0, MOST_SENSORS);
}

/** Beside probes that follow the water, a value that stands still or leaps is a setpoint, or a probe that has stuck. */
export function leaveOutSettings(candidates: Signal[], notes: Notes): void {
  const stepwise = candidates.filter((signal) => !NATIVE_NAME.test(signal.name) && isStepwise(signal));
  const live = candidates.filter((signal) => !stepwise.includes(signal));
  const hasMoved = live.some((signal) => rangeK(signal) > 5);
  for (const signal of stepwise) {
    const { name, extent } = signal;
    const height = heightOf(signal);
    const hasRival = live.some((other) => Math.abs((heightOf(other) ?? Number.NaN) - (height ?? Number.NaN)) < 0.2);
    if (!hasRival && !hasMoved) continue;
    const isConstant = extent.min === extent.max;
    const text = `${quoted(name)} ${isConstant ? 'never changes' : 'only leaps between a few values'} while other temperatures move`;
    // A coarse probe in water that the element does not reach can stand still too.
    const isLayered = (other: Signal): boolean =>
      (meanC(signal) - meanC(other)) * Math.sign((height ?? 0.5) - (heightOf(other) ?? 0.5)) > PROBE_TOLERANCE_K;
    if (isConstant && !hasRival && live.every(isLayered)) {
      notes.add('warn', 'constant-probe', `${text}.`, 'If it is a setpoint, leave it out (--map ignore=COLUMN).');
      continue;
    }
    leaveOut(signal, isConstant ? `It stays at ${extent.min}, as a setpoint does.` : 'It leaps as a setpoint does.');
    notes.add(
      hasRival || height === undefined ? 'info' : 'warn',
      'not-a-probe',
      `${text}, and is left out.`,
      SET_ROLE_STEP,
    );
  }
}

/** The largest set of probes that differ only in their number, where it has three or more. */
function numberedSet(probes: Signal[]): Signal[] {
  const numbered = probes.filter(isNumbered);
  const sets = numbered.map(({ meaning }) => numbered.filter((other) => other.meaning.family === meaning.family));
  return sets.sort((a, b) => b.length - a.length).find(({ length }) => length >= 3) ?? [];
}

/** Water in a tank lies in layers, so a temperature outside those of the tank's own probes is of something else. */
export function leaveOutStrangers(candidates: Signal[], all: Signal[], notes: Notes): void {
  const probes = all.filter((signal) => isTankRole(signal.role) || candidates.includes(signal));
  const ends = endsOf(probes);
  const numbered = numberedSet(probes);
  const own = ends.length > 0 ? ends : numbered;
  if (own.length === 0) return;
  const isSibling = ({ meaning }: Signal): boolean => own.some((probe) => probe.meaning.family === meaning.family);
  for (const signal of candidates) {
    const isPlaced = heightOf(signal) !== undefined;
    if (own.includes(signal) || NATIVE_NAME.test(signal.name) || (isPlaced && (isSibling(signal) || own === numbered)))
      continue;
    // A cold bottom and a hot top have most of a house's temperatures between them.
    const staysCool =
      !isPlaced &&
      meanC(signal) < 35 &&
      rangeK(signal) < 5 &&
      !isSibling(signal) &&
      !numbered.includes(signal) &&
      !own.some((probe) => readAlike(signal, probe));
    if (!staysCool && shareBetween(signal, own) > 0.5) continue;
    leaveOut(signal, "It does not follow the tank's probes.");
    notes.add(
      'info',
      'not-a-probe',
      `${quoted(signal.name)} does not follow the tank's probes, and is left out.`,
      SET_ROLE_STEP,
    );
  }
}
