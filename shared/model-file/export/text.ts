import { UserError } from '../../errors.ts';
import { roundToDigits } from '../../numerics/basics.ts';

const COMMENT_WIDTH = 100;

/** Keeps a failed model's NaN or infinity out of a file that another program would run. */
function finite(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new UserError('refused', 'This model runs away, so this format cannot hold it. Export it as json or csv.');
}

/** Every digit, and always a floating-point literal. */
export function real(value: number): string {
  const digits = String(finite(value));
  return /[.e]/.test(digits) ? digits : `${digits}.0`;
}

export const realList = (values: number[]): string => values.map(real).join(', ');

/** For a value that a person reads, or one that is only approximate. */
export const tidy = (value: number): number => roundToDigits(finite(value), 10);

/** Drops line breaks, control codes, direction overrides and broken surrogates. */
export const oneLine = (text: string): string => text.replace(/[\p{Cc}\p{Cf}\p{Cs}\s]+/gu, ' ').trim();

export function shorten(text: string, longest: number): string {
  const characters = [...text.slice(0, 2 * longest + 2)];
  return characters.length > longest ? `${characters.slice(0, longest - 3).join('')}...` : text;
}

/** Wrapped line comments. A backslash or a trigraph at the end of a line would swallow the next line in C. */
export function comment(marker: string, paragraphs: string[]): string {
  const fittingLine = new RegExp(`\\S.{0,${COMMENT_WIDTH - 1}}(?= |$)|\\S{1,${COMMENT_WIDTH}}`, 'gu');
  return paragraphs
    .map((paragraph) =>
      oneLine(paragraph)
        .replaceAll('\\', '/')
        .replace(/\?(?=\?)|\*(?=\/)|\/(?=\*)/g, '$& '),
    )
    .flatMap((paragraph) => paragraph.match(fittingLine) ?? [''])
    .map((line) => `${marker} ${line}`.trimEnd())
    .join('\n');
}

export const hexCode = (code: number, digits: number): string => code.toString(16).padStart(digits, '0');

/** ASCII only, so that it reads the same in every encoding and cannot drive a terminal. A list of numbers is one line. */
export function jsonText(value: unknown): string {
  const text = JSON.stringify(value, (_, item: unknown) => (typeof item === 'number' ? finite(item) : item), 2);
  const packed = text.replace(/\[\n[-+.e\d,\s]+\]/g, (list) => list.replace(/\s+/g, '').replaceAll(',', ', '));
  return `${packed.replace(/[^\n -~]/g, (unit) => `\\u${hexCode(unit.charCodeAt(0), 4)}`)}\n`;
}

/** Joins generated lines that a template places at the given depth. */
export const indented = (depth: number, lines: string[]): string => lines.join(`\n${' '.repeat(depth)}`);
