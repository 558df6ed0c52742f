import { parseUnit, type Unit } from '../../tank/units.ts';
import { folded } from '../../text.ts';
import type { DecimalMark } from './choices.ts';

export interface NumberCell {
  value: number;
  /** The decimal mark that this cell proves. */
  proves?: DecimalMark;
  /** The mark in a number such as 4,500, which `value` takes for a decimal mark, though it may group thousands. */
  doubtful?: DecimalMark;
  unit?: Unit;
}

const NUMBER = /^([+-]?) ?([.,]?\d(?:[\d.,' ]*\d)?[.,]?)(e[+-]?\d+)? ?(\D.{0,11})?$/i;
const GROUPED = /^[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?$/;
const MARK_NAMES: Record<string, DecimalMark | undefined> = { '.': 'point', ',': 'comma' };
const OTHER_MARK: Record<string, DecimalMark | undefined> = { '.': 'comma', ',': 'point' };
const LONGEST_NUMBER = 60;

const NO_READING =
  /^(-*|\?+|[–—]|[+-]?(nan|inf(inity)?)|n\/?a|n\.a\.|null|none|nil|undefined|unavailable|unknown|missing|offline|#.*)$/;
const ON = /^(on|true|yes|heat(ing)?|an|ein|wahr|ja|marche|allume|vrai|oui|aan|waar|encendido|verdadero|si)$/;
const OFF = /^(off|false|no|idle|aus|falsch|nein|arret|eteint|faux|non|uit|onwaar|nee|apagado|falso)$/;

function readDigits(digits: string): (Omit<NumberCell, 'value'> & { plain: string }) | undefined {
  if (/^\d+$/.test(digits)) return { plain: digits };
  const single = /^\d*([.,])\d*$/.exec(digits);
  const grouped = GROUPED.exec(digits);
  if (single) return { plain: digits.replace(',', '.'), [grouped ? 'doubtful' : 'proves']: MARK_NAMES[single[1]] };
  if (!grouped) return undefined;
  const plain = digits.replaceAll(grouped[1], '').replace(',', '.');
  return { plain, proves: MARK_NAMES[grouped[2]] ?? OTHER_MARK[grouped[1]] };
}

/** Reads a number as people write it: with either decimal mark, grouped thousands, an exponent or a unit. */
export function parseNumberCell(cell: string): NumberCell | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  const text = cell
    .normalize('NFKC')
    .replace(/[−–]/, '-')
    .replaceAll('’', "'")
    .replace(/^[='"\s]+|["\s]+$/g, '');
  const [, sign, digits, exponent = '', unitText] = NUMBER.exec(text) ?? [];
  const read = digits === undefined ? undefined : readDigits(digits);
  const unit = unitText ? parseUnit(unitText) : undefined;
  if (!read || (unitText && !unit && unitText !== '°')) return undefined;
  const value = Number(sign + read.plain + exponent);
  if (!Number.isFinite(value)) return undefined;
  return exponent
    ? { value, proves: read.proves ?? read.doubtful, unit }
    : { value, proves: read.proves, doubtful: read.doubtful, unit };
}

export const meansNoReading = (word: string): boolean => NO_READING.test(word.trim().toLowerCase());

/** 1 for on, 0 for off, NaN for any other word. */
export function switchState(word: string): number {
  const plain = folded(word.trim());
  return ON.test(plain) ? 1 : OFF.test(plain) ? 0 : Number.NaN;
}
