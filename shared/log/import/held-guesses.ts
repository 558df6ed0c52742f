import type { Finding } from '../finding.ts';
import type { LogFile } from './log-file.ts';
import type { Match } from './mapping.ts';
import { listed, type Notes, quoted } from './notes.ts';
import { rangeK } from './probe-values.ts';
import type { Series } from './series.ts';
import { isOpen, isTankRole, type Signal } from './signal.ts';

export const headerOf = ({ table }: Pick<LogFile, 'table'>): string =>
  table.columns.map(({ heading }) => heading.name).join();

/** A guess that is only held in place is as doubtful as it was, so what was said of it is said again. */
export function repeatDoubts(first: Signal[], firstFindings: Finding[], signals: Signal[], notes: Notes): void {
  const now = (signal: Signal): Signal | undefined => signals.find(({ name }) => name === signal.name);
  for (const { name, note } of first) {
    const signal = signals.find((other) => other.name === name && isOpen(other));
    if (signal) signal.note = note;
  }
  for (const finding of firstFindings.filter(({ severity }) => severity !== 'fail')) {
    const subjects = first.filter(({ name }) => finding.message.includes(quoted(name)));
    const settled = subjects.filter((signal) => now(signal)?.roleBasis === 'given');
    const open = subjects.filter((signal) => !settled.includes(signal));
    if (open.length === 0 || open.some((signal) => now(signal)?.role !== signal.role)) continue;
    const since = settled.length > 0 ? ` You have since set ${listed(settled.map(({ name }) => name))}.` : '';
    notes.keep({ ...finding, message: finding.message + since });
  }
}

const probesOf = (signals: Signal[]): Signal[] => signals.filter(({ role }) => isTankRole(role));

/** The user's word counts most, then the most probes, then the widest swing, since a rest shows little of their order. */
function weightOf(signals: Signal[]): number {
  const probes = probesOf(signals);
  const isSettled = signals.some(({ roleBasis }) => roleBasis === 'given');
  return 1e6 * Number(isSettled) + 1e3 * probes.length + Math.max(0, ...probes.map(rangeK));
}

/**
 * One logger writes all its files alike. Where another file with this header tells more and was read otherwise, this gives
 * the mappings that read `logFile` the same way. Files of one sensor each are exempt: theirs is the same header for any height.
 */
export function mappingsFromPeer(
  logFile: LogFile,
  signalsByFile: Map<LogFile, Signal[]>,
  notes: Notes,
): Match<Series>[] {
  const own = signalsByFile.get(logFile) ?? [];
  const peers = [...signalsByFile].filter(
    ([other, signals]) => headerOf(other) === headerOf(logFile) && !other.isLong && probesOf(signals).length > 1,
  );
  const [peer, settled] = peers.sort(([, a], [, b]) => weightOf(b) - weightOf(a))[0] ?? [];
  if (!peer || peer === logFile || !logFile.table.hasHeader) return [];
  const pairs = settled.flatMap((model) => {
    const signal = own.find(({ series }) => series.name === model.series.name);
    const isTaken = logFile.matches.some(
      ({ item, mapping: { role } }) => item.name === model.series.name || (role === model.role && role !== 'tank'),
    );
    const isTold = model.role !== undefined || model.roleBasis === 'given';
    return signal && signal.extent.count > 0 && isTold && !isTaken ? [{ signal, model }] : [];
  });
  // A correction of what a name says may be meant for the one file in which the probes were swapped.
  if (pairs.some(({ signal, model }) => signal.roleBasis === 'name' && signal.role !== model.role)) return [];
  const unitOf = ({ signal, model }: (typeof pairs)[number]): Signal['unit'] =>
    model.extent.max > 0 && (signal.unitBasis !== 'name' || signal.quantity === 'switch') ? model.unit : signal.unit;
  const changed = pairs.filter((pair) => pair.signal.role !== pair.model.role || unitOf(pair) !== pair.signal.unit);
  if (changed.length === 0) return [];
  const isRescaled = changed.some(
    (pair) =>
      pair.signal.quantity === 'temperature' && pair.model.unitBasis === 'data' && unitOf(pair) !== pair.signal.unit,
  );
  notes.add(
    isRescaled ? 'warn' : 'info',
    'same-header',
    `${listed(changed.map(({ signal }) => signal.name))}: read as in ${peer.label}, which has the same header.`,
    'If the logger was set up anew in between, map this file too (--map ROLE=FILE:COLUMN:UNIT).',
  );
  return pairs.flatMap((pair) => {
    const { role = 'ignore', roleBasis, series } = pair.model;
    const item = logFile.series.find(({ name }) => name === series.name);
    const guessedFrom = roleBasis === 'given' ? undefined : roleBasis;
    return item ? [{ item, mapping: { role, column: item.name, guessedFrom }, unit: unitOf(pair) }] : [];
  });
}
