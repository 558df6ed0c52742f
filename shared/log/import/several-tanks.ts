import { listed, type Notes } from './notes.ts';
import { isStepwise, readAlike } from './probe-values.ts';
import { isOpen, isTankRole, leaveOut, type Signal } from './signal.ts';

function probesByFamily(signals: Signal[]): Map<string, Signal[]> {
  const families = new Map<string, Signal[]>();
  for (const signal of signals) {
    const { quantity, role, meaning } = signal;
    const isProbe = role ? isTankRole(role) : isOpen(signal) && !meaning.place && !signal.isNameless;
    if (quantity !== 'temperature' || !isProbe || meaning.position === undefined || isStepwise(signal)) continue;
    families.set(meaning.family, [...(families.get(meaning.family) ?? []), signal]);
  }
  return families;
}

/** Two sets of probes that read differently at the same places, or that bear two tanks' numbers. */
function areTwoTanks(first: Signal[], second: Signal[]): boolean {
  const pairs = first.flatMap((probe) =>
    second.filter(({ meaning }) => meaning.position === probe.meaning.position).map((other) => [probe, other]),
  );
  const [a, b] = [first, second].map(([{ meaning }]) => meaning);
  const differInNumber =
    a.isHeater && a.family.replace(/\d+/g, '#') === b.family.replace(/\d+/g, '#') && first.length + second.length > 2;
  if (pairs.length === 0) return differInNumber && a.height !== undefined && Math.min(first.length, second.length) > 1;
  return (pairs.length > 1 || differInNumber) && !pairs.every(([probe, other]) => readAlike(probe, other));
}

/** Where the columns are of several tanks, keeps the tank that the user has named a probe of, or asks. */
export function keepOneTank(signals: Signal[], notes: Notes): void {
  const families = [...probesByFamily(signals)];
  const tanks = families.filter(([, own]) => families.some(([, other]) => other !== own && areTwoTanks(own, other)));
  if (tanks.length === 0) return;
  const chosen = tanks.filter(([, probes]) => probes.some(({ role }) => role));
  // "tank 2 power" goes with "tank 2 top", and "buffer tank power" with "buffer tank top" rather than "tank top".
  const longestFirst = tanks.toSorted(([a], [b]) => b.length - a.length);
  for (const signal of signals.filter(isOpen)) {
    const tank =
      tanks.find(([, probes]) => probes.includes(signal)) ??
      longestFirst.find(([family]) => family && ` ${signal.meaning.stem} `.includes(` ${family} `));
    const isShared = signal.meaning.place === 'ambient' && chosen.length === 0;
    if (!tank || chosen.includes(tank) || isShared) continue;
    leaveOut(signal, chosen.length > 0 ? 'It belongs to another tank.' : 'It belongs to one of several tanks.');
  }
  if (chosen.length > 0) return;
  const examples = tanks.map(
    ([, probes]) => probes.findLast(({ meaning }) => (meaning.height ?? 0) > 0.8) ?? probes[0],
  );
  const role = (examples[0].meaning.height ?? 0) > 0.8 ? 'upper' : 'ROLE';
  notes.add(
    'fail',
    'several-tanks',
    `${listed(examples.map(({ name }) => name))} seem to be probes of ${tanks.length} different tanks.`,
    `Give one probe of the right tank its role (--map "${role}=${examples[0].name}"). The rest follow.`,
  );
}
