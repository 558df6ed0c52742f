import { type Quantity, type Unit, unitOf } from '../../tank/units.ts';
import { type Extent, extentOf, sampleOf, sampleSteps, shareOf, typicalValue } from '../statistics.ts';
import type { Role } from './choices.ts';
import type { LogFile } from './log-file.ts';
import { quantitiesFor } from './mapping.ts';
import { type Meaning, meaningOf } from './names.ts';
import { fileStem, quoted } from './notes.ts';
import type { Basis } from './result.ts';
import type { Series } from './series.ts';

/** A series on its way to a role. The steps of the import fill in what the name and the user leave open. */
export interface Signal {
  logFile: LogFile;
  series: Series;
  name: string;
  meaning: Meaning;
  /** Of the values as the file has them. */
  extent: Extent;
  quantity?: Quantity;
  /** True where only the readings suggest the quantity. */
  isNameless: boolean;
  unit?: Unit;
  unitBasis?: Basis;
  role?: Role;
  roleBasis?: Basis;
  /** The role that it would have, if its readings in this unit made sense. */
  refusedRole?: Role;
  /** Why it is left out. No role is guessed for a signal with a note. */
  note?: string;
  /** In °C, W or L/min, once the unit is known. */
  values?: Float64Array;
  /** What a meter shows while nothing runs. */
  idleW?: number;
}

export const isTankRole = (role: Role | undefined): boolean =>
  role === 'lower' || role === 'middle' || role === 'upper' || role === 'tank';

export const isOpen = ({ role, note }: Signal): boolean => role === undefined && note === undefined;

export function assign(signal: Signal, role: Role, basis: Basis): void {
  signal.role = role;
  signal.roleBasis = signal.roleBasis === 'given' ? 'given' : basis;
}

export function leaveOut(signal: Signal, note: string): void {
  Object.assign(signal, { role: undefined, roleBasis: undefined, note });
}

export function guessUnit(signal: Signal, symbol: string): void {
  signal.unit = unitOf(symbol);
  signal.quantity = signal.unit.quantity;
  signal.unitBasis = 'data';
}

export const isOnOff = ({ values }: Series): boolean => values.every((value) => !value || value === 1);

/** True for a meter's total, which never falls except when it is reset. */
export function isCounter({ values }: Series): boolean {
  let [rises, falls, previous] = [0, 0, Number.NaN];
  for (const value of values) {
    if (value > previous) rises++;
    if (value < previous) falls++;
    if (!Number.isNaN(value)) previous = value;
  }
  return falls <= rises / 5;
}

function quantityOfReadings(series: Series, { min, max }: Extent, meaning: Meaning): Quantity | undefined {
  const isOfHeater = meaning.isHeater || meaning.height !== undefined;
  if (min >= 0 && max <= 1 && isOnOff(series)) return isOfHeater ? 'switch' : undefined;
  const steps = sampleSteps(series.values);
  const [low, middle, high] = [0.05, 0.5, 0.95].map((fraction) => typicalValue(series.values, fraction));
  const isRowNumber = steps[0] >= 1 && shareOf(steps, (step) => step === steps[0]) > 0.9;
  if (isRowNumber) return undefined;
  const isOffOrOn = shareOf(sampleOf(series.values), (value) => value < max / 50 || value > max * 0.8) > 0.9;
  if (
    min >= 0 &&
    min < max / 50 &&
    max <= 50_000 &&
    (isOfHeater ? max > 0.3 && (isOffOrOn || max > 400) : max >= 500 && isOffOrOn)
  )
    return 'power';
  if (meaning.isHeater && low > 700) return 'power';
  const isInThousandths =
    low > 5000 && high < 99_000 && (meaning.place !== undefined || (max > min && !isCounter(series)));
  if (isInThousandths && shareOf(steps, (step) => Math.abs(step) < 3000) > 0.9) return 'temperature';
  // A share, such as a battery's charge, stops at 100 or spans more than a tank does.
  if (max === 100 ? low < 60 : min < 8 && max > 92 && max < 100) return undefined;
  const isSmooth = shareOf(steps, (step) => Math.abs(step) < 10) > 0.9;
  const isWater = (low >= 2 && high <= 212) || (low >= 275 && high <= 373) || (isOfHeater && middle >= 2);
  return (isSmooth || meaning.height !== undefined) && isWater ? 'temperature' : undefined;
}

/** Where a file holds one sensor under a name such as "value", the file's name says which it is. */
function withFileName(meaning: Meaning, logFile: LogFile): Meaning {
  const ofFile = meaningOf(fileStem(logFile.table.file));
  const isPlaced = meaning.height !== undefined || meaning.place !== undefined;
  const unit =
    meaning.unit ?? (meaning.quantity === undefined || meaning.quantity === ofFile.quantity ? ofFile.unit : undefined);
  return {
    ...(isPlaced ? meaning : { ...ofFile, stem: `${ofFile.stem} ${meaning.stem}` }),
    quantity: meaning.quantity ?? ofFile.quantity,
    unit,
  };
}

function ownMeanings(logFile: LogFile, usesFileName: boolean): Meaning[] {
  const meanings = logFile.series.map(({ name, unitText }) => meaningOf(name, unitText));
  const isReading = (meaning: Meaning, index: number): boolean =>
    meaning.quantity !== 'other' &&
    meaning.place !== 'elsewhere' &&
    meaning.statistic !== 'spread' &&
    logFile.series[index].name !== '#' &&
    !Number.isNaN(typicalValue(logFile.series[index].values));
  if (!usesFileName || meanings.filter(isReading).length !== 1) return meanings;
  return meanings.map((meaning, index) => (isReading(meaning, index) ? withFileName(meaning, logFile) : meaning));
}

/** A file's signals, with what their names and the user's mapping say. */
export function describeSignals(logFile: LogFile, usesFileName: boolean): Signal[] {
  const meanings = ownMeanings(logFile, usesFileName);
  return logFile.series.flatMap((series, index) => {
    const meaning = meanings[index];
    const extent = extentOf(series.values);
    const namedUnit = series.isSwitch ? unitOf('on/off') : meaning.unit;
    const named =
      namedUnit?.quantity ?? (meaning.quantity === 'switch' && !isOnOff(series) ? undefined : meaning.quantity);
    const quantity = named ?? (series.name === '#' ? undefined : quantityOfReadings(series, extent, meaning));
    const isNameless =
      named === undefined && meaning.height === undefined && meaning.place === undefined && !meaning.isHeater;
    const signal: Signal = {
      logFile,
      series,
      name: series.name,
      meaning,
      extent,
      quantity,
      isNameless,
      unit: namedUnit,
      unitBasis: namedUnit && 'name',
    };
    const matches = logFile.matches.filter(({ item }) => item === series);
    if (matches.length === 0)
      return [{ ...signal, note: series.summedInto && `Part of ${quoted(series.summedInto)}.` }];
    return matches.map(({ mapping: { role, guessedFrom }, unit }): Signal => {
      if (role === 'ignore') return { ...signal, roleBasis: 'given', note: 'Left out by the mapping.' };
      const allowed = quantitiesFor(role);
      const kept = unit ?? (namedUnit && allowed.includes(namedUnit.quantity) ? namedUnit : undefined);
      // A current clamp shows when an element runs, but not its watts.
      const isCurrent = !kept && role.startsWith('power') && namedUnit?.quantity === 'other';
      const fitting = quantity && allowed.includes(quantity) ? quantity : allowed[0];
      const settled = isCurrent ? unitOf('on/off') : kept;
      const unitBasis = unit ? (guessedFrom ? (unit === namedUnit ? 'name' : 'data') : 'given') : settled && 'name';
      return {
        ...signal,
        role,
        roleBasis: guessedFrom ?? 'given',
        isNameless: false,
        unit: settled,
        unitBasis,
        quantity: settled?.quantity ?? fitting,
      };
    });
  });
}
