import type { FindingMark } from '../../log/finding.ts';
import type { Log } from '../../log/log.ts';
import { type Stretch, spanOf } from '../../log/stretches.ts';
import { DISPLAY_UNITS, type DisplayUnits, formatDuration } from '../../tank/display.ts';

/** A finding is stored with its fit and read in either system of units, so it gives both. */
export function inBothUnits(
  quantity: 'temperature' | 'difference' | 'volume' | 'conductance',
  value: number,
  decimals: number,
): string {
  return `${DISPLAY_UNITS.metric[quantity].format(value, decimals)} (${DISPLAY_UNITS.us[quantity].format(value, decimals)})`;
}

const BOTH_UNITS = /(-?[\d.]+ (?:°C|K|L|W\/K)) \((-?[\d.]+ (?:°F|gal|Btu\/h·°F))\)/g;

/** Keeps one of each pair that `inBothUnits` wrote. */
export const inOwnUnits = (text: string, { system }: DisplayUnits): string =>
  text.replace(BOTH_UNITS, system === 'us' ? '$2' : '$1');

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** Such as "3 h 5 min into rest.csv", or "4 times, first 3 h 5 min into rest.csv". */
export function whenIn(log: Log, marks: FindingMark[]): string {
  const first = `${formatDuration(marks[0].startS - log.timeS[0])} into ${log.name}`;
  return marks.length === 1 ? first : `${marks.length} times, first ${first}`;
}

export function totalS(marks: FindingMark[]): number {
  return marks.reduce((total, { startS, endS }) => total + endS - startS, 0);
}

export const markOf = (stretch: Stretch): FindingMark => ({ logIndex: stretch.logIndex, ...spanOf(stretch) });
