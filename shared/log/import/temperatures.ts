import { median } from '../../numerics/basics.ts';
import { isProbeFaultC, POWER_ON_READING_C } from '../../tank/probe-faults.ts';
import { converted, inBaseUnit, unitOf } from '../../tank/units.ts';
import { NODE_ROLES } from '../log.ts';
import { extentOf, sampleOf, shareOf, typicalValue } from '../statistics.ts';
import type { Role } from './choices.ts';
import { counted, listed, type Notes, quoted } from './notes.ts';
import { guessUnit, isTankRole, leaveOut, type Signal } from './signal.ts';

/** Outside this, a reading is a logger's code for "no probe", such as -127 or 888.8. */
const POSSIBLE_C = [-40, 125];
const MILLIDEGREES = [10_000, 84_000];

function isUsable({ series }: Signal): boolean {
  const middle = typicalValue(series.values);
  return middle > -40 && middle < 400;
}

function isStuckOnFault({ extent, unit }: Signal): boolean {
  const scales = unit ? [unit] : [unitOf('C'), unitOf('F')];
  return extent.min === extent.max && scales.some((scale) => isProbeFaultC(inBaseUnit(extent.min, scale)));
}

/** Linux gives one-wire probes in thousandths of a degree. */
const isInMillidegrees = ({ unit, series }: Signal): boolean =>
  !unit && typicalValue(series.values) > MILLIDEGREES[0] && typicalValue(series.values) < MILLIDEGREES[1];

const isOfRoom = ({ role, meaning }: Signal): boolean =>
  (role ?? meaning.place) === 'ambient' || (role ?? meaning.place) === 'inlet';

/** Tank water is rarely above 85 °C and never below 32 °F; a room or the mains is never above 45 °C. */
function scaleOf(tank: Signal[], rooms: Signal[]): { symbol: string; isSure: boolean } {
  const highest = Math.max(...tank.map(({ series }) => typicalValue(series.values, 0.95)));
  const lowest = Math.min(...tank.map(({ series }) => typicalValue(series.values, 0.05)));
  const room = median(rooms.map(({ series }) => typicalValue(series.values)));
  if (lowest > 250) return { symbol: 'K', isSure: true };
  if (highest > 100 || (room > 45 && lowest > 32 && highest > 65)) return { symbol: 'F', isSure: true };
  if (lowest < 40 || room < 35) return { symbol: 'C', isSure: true };
  return { symbol: highest > 85 ? 'F' : 'C', isSure: highest <= 65 && lowest < 60 };
}

function guessScales(signals: Signal[], notes: Notes): void {
  const unlabelled = signals.filter((signal) => !signal.unit && isUsable(signal));
  const live = unlabelled.filter((signal) => !isStuckOnFault(signal) && signal.meaning.statistic !== 'spread');
  const onTank = live.filter((signal) => !isOfRoom(signal) && (signal.role || !signal.meaning.place));
  const named = onTank.filter(({ isNameless }) => !isNameless);
  const tank = named.length > 0 ? named : onTank;
  const labelled = signals.find(({ unit }) => unit)?.unit?.symbol;
  const guess = scaleOf(tank, live.filter(isOfRoom));
  const stated = signals.find(({ unitBasis, role }) => unitBasis === 'given' && isTankRole(role))?.unit?.symbol;
  const isGuessed = tank.length > 0 && (guess.isSure || !labelled);
  const symbol = isGuessed ? guess.symbol : (stated ?? labelled ?? 'C');
  for (const signal of unlabelled) {
    const middle = typicalValue(signal.series.values);
    const ofRoom = middle > 250 ? 'K' : middle > 45 ? 'F' : middle < 32 ? 'C' : symbol;
    guessUnit(signal, isOfRoom(signal) ? ofRoom : symbol);
  }
  if (tank.length === 0) return;
  const scale = symbol === 'K' ? 'kelvins' : `°${symbol}`;
  const reason = guess.isSure ? 'as the readings show' : 'though the readings would fit another scale';
  const text = `${listed(tank.map(({ name }) => name))}: no unit is given. Read as ${scale}, ${reason}.`;
  const nextStep = `If that is wrong, set the unit (--map "ROLE=${tank[0].name}:${symbol === 'C' ? 'F' : 'C'}").`;
  notes.add(guess.isSure ? 'info' : 'warn', 'assumed-unit', text, nextStep);
}

/** Settles each temperature's scale and converts it. */
export function convertTemperatures(all: Signal[], notes: Notes): void {
  const signals = all.filter(({ quantity, note }) => quantity === 'temperature' && !note);
  for (const signal of signals.filter(isInMillidegrees)) guessUnit(signal, 'C/1000');
  guessScales(signals, notes);
  for (const signal of signals) signal.values = converted(signal.series.values, signal.unit);
}

const likelyRole = ({ role, meaning: { place, height } }: Signal): Role | undefined =>
  role ??
  (place === 'elsewhere' ? undefined : place) ??
  (height === undefined ? undefined : NODE_ROLES[Math.round(2 * height)]);

function checkScale(signal: Signal, middleC: number, notes: Notes): void {
  const { name, unit, unitBasis, role, meaning } = signal;
  const isTooHot = middleC > (isOfRoom(signal) ? 60 : 100);
  const isFrozen = middleC < (isOfRoom(signal) ? -100 : 0) && (unit?.symbol === 'F' || unit?.symbol === 'K');
  if ((!isTooHot && !isFrozen) || !(role || meaning.height !== undefined || meaning.place || meaning.isHeater)) return;
  const label = unit && unitBasis !== 'data' ? `is labelled ${unit.symbol}` : 'has no unit';
  const text = `${quoted(name)} ${label}, and reads about ${Math.round(typicalValue(signal.series.values))}, which cannot be right.`;
  const likely = isFrozen ? 'C' : unit?.symbol === 'C' && middleC < 212 ? 'F' : 'C/10';
  notes.add(
    'fail',
    'wrong-unit',
    text,
    `Set its true unit (--map "${likelyRole(signal) ?? 'ROLE'}=${name}:${likely}").`,
  );
}

/** Blanks impossible readings, and leaves a probe out if it has no others. */
export function screenProbe(signal: Signal, notes: Notes): void {
  const { name, values = signal.series.values, extent } = signal;
  const isImpossible = (valueC: number): boolean => valueC < POSSIBLE_C[0] || valueC > POSSIBLE_C[1];
  const isMostlyImpossible = shareOf(sampleOf(values), isImpossible) > 0.9;
  if (extent.min !== extent.max) checkScale(signal, typicalValue(values), notes);
  if (extent.count === 0) {
    leaveOut(signal, 'It has no readings.');
    return;
  }
  if (
    isMostlyImpossible ||
    (extent.count > 5 && isStuckOnFault(signal) && !(isOfRoom(signal) && extent.min !== POWER_ON_READING_C))
  ) {
    const { roleBasis } = signal;
    const isInWrongUnit = isMostlyImpossible && (extent.min !== extent.max || roleBasis === 'given');
    const refusedRole = isInWrongUnit ? (likelyRole(signal) ?? 'tank') : undefined;
    leaveOut(signal, isMostlyImpossible ? 'It reads nothing that water could.' : `It is stuck at ${extent.min}.`);
    if (refusedRole) Object.assign(signal, { refusedRole, roleBasis: roleBasis === 'given' ? roleBasis : undefined });
    const reads = extent.min === extent.max ? `${extent.min} throughout` : `from ${extent.min} to ${extent.max}`;
    notes.add(
      'warn',
      'sensor-fault',
      `${quoted(name)} reads ${reads}, and is left out.`,
      "Check the probe's wiring, and its unit.",
    );
    return;
  }
  const { min, max } = values === signal.series.values ? extent : extentOf(values);
  if (!isImpossible(min) && !isImpossible(max)) return;
  signal.values = values.map((valueC) => (isImpossible(valueC) ? Number.NaN : valueC));
  const count = extent.count - extentOf(signal.values).count;
  const text = `${quoted(name)} has ${counted(count, 'impossible reading')}, such as ${isImpossible(min) ? extent.min : extent.max}. They are left out.`;
  notes.add('warn', 'sensor-fault', text, "Check the probe's wiring.");
}
