import { UserError } from '../../errors.ts';
import { parseUnit, type Quantity, UNITS, type Unit } from '../../tank/units.ts';
import { isPowerRole } from './choices.ts';
import { wordsOf } from './names.ts';
import { baseName, fileStem, quoted } from './notes.ts';
import type { Mapping } from './options.ts';

export interface Named {
  name: string;
  /** The column's place in a wide file, from 1. */
  number?: number;
}

export interface Match<Item> {
  item: Item;
  mapping: Mapping;
  unit?: Unit;
}

const POWER_QUANTITIES: Quantity[] = ['power', 'energy', 'switch'];

export function quantitiesFor(role: Mapping['role']): Quantity[] {
  if (role === 'time') return ['time'];
  if (role === 'flow') return ['flow', 'volume'];
  return isPowerRole(role) ? POWER_QUANTITIES : ['temperature'];
}

export const unitsFor = (role: Mapping['role']): Unit[] =>
  UNITS.filter(({ quantity }) => quantitiesFor(role).includes(quantity));

const withoutBrackets = (name: string): string => wordsOf(name.replace(/[([].*[)\]]|,.*/g, ''));

/** Finds a column by name, ever more loosely, by number, as FILE:COLUMN, or by the name of a file that has only one. */
export function findNamed<Item extends Named>(
  text: string,
  items: Item[],
  file: string,
  isOnlyChannel: boolean,
  label: string = file,
): Item | undefined {
  const prefix = [file, label, baseName(file)].find((name) => text.startsWith(`${name}:`));
  const wanted = (prefix ? text.slice(prefix.length + 1) : text).trim();
  const plain = wordsOf(wanted);
  const tests: ((item: Item) => boolean)[] = [
    ({ name }) => name === wanted,
    ({ name }) => name.toLowerCase() === wanted.replace(/\s+/g, ' ').toLowerCase(),
    ({ number }) => String(number) === wanted,
    ({ name }) => plain !== '' && !wanted.includes(':') && wordsOf(name) === plain,
    ({ name }) => plain !== '' && !wanted.includes(':') && withoutBrackets(name) === plain,
    () => isOnlyChannel && [file, label, baseName(file), fileStem(file)].includes(wanted),
  ];
  return tests.map((test) => items.filter(test)).find((found) => found.length === 1)?.[0];
}

function checkedUnit(mapping: Mapping, text: string | undefined): Unit | undefined {
  if (text === undefined || mapping.role === 'ignore') return undefined;
  const unit = parseUnit(text);
  const allowed = unitsFor(mapping.role);
  if (unit && allowed.includes(unit)) return unit;
  const symbols = allowed.map(({ symbol }) => symbol).join(', ');
  throw new UserError('input', `${quoted(text)} is not a unit for the role ${mapping.role}. Use one of ${symbols}.`);
}

/** The mappings that name a column of this file. A name may hold a colon, so it is tried whole before a unit is cut off. */
export function matchMappings<Item extends Named>(
  mappings: Mapping[],
  items: Item[],
  file: string,
  label: string,
): Match<Item>[] {
  return mappings.flatMap((mapping) => {
    const isOnlyChannel = mapping.role !== 'time' && items.length === 1;
    const whole = findNamed(mapping.column, items, file, isOnlyChannel, label);
    if (whole) return [{ item: whole, mapping, unit: checkedUnit(mapping, mapping.unit) }];
    const [, name, unitText] = /^(.+):([^:]+)$/s.exec(mapping.column) ?? [];
    const isOwnPrefix = [file, label, baseName(file)].includes(name);
    const item =
      name === undefined || (isOwnPrefix && !parseUnit(unitText))
        ? undefined
        : findNamed(name, items, file, isOnlyChannel, label);
    return item ? [{ item, mapping, unit: checkedUnit(mapping, unitText) }] : [];
  });
}
