import { extentOf } from '../statistics.ts';
import { meaningOf } from './names.ts';
import { listed, type Notes } from './notes.ts';
import { resampled, unionOfTimes } from './resample.ts';
import type { Series } from './series.ts';

const PHASE_MARK = /(?<![a-z\d])(l[123]|(phase|fase|leg|line)[ _]?[abc123])(?![a-z\d])/i;
/** As shares of each column's own range. */
const APART = 0.2;
const MOST_ROWS_APART = 0.02;

/** The phases of one load rise and fall together; two elements on a phase each do not. */
function areInStep(columns: Float64Array[]): boolean {
  const extents = columns.map(extentOf);
  if (!extents.every(({ min, max }) => max - min > 0.5 * (extents[0].max - extents[0].min))) return false;
  let [raised, apart] = [0, 0];
  for (let row = 0; row < columns[0].length; row++) {
    const shares = extents.map(({ min, max }, index) => (columns[index][row] - min) / (max - min));
    if (Math.max(...shares) > APART) raised++;
    if (Math.max(...shares) - Math.min(...shares) > APART) apart++;
  }
  return raised > 0 && apart <= 2 + MOST_ROWS_APART * raised;
}

function phaseGroups(series: Series[]): Map<string, Series[]> {
  const groups = new Map<string, Series[]>();
  for (const each of series.filter(({ name }) => PHASE_MARK.test(name))) {
    const { quantity } = meaningOf(each.name, each.unitText);
    if (quantity !== 'power' && quantity !== 'energy') continue;
    const name = each.name.replace(PHASE_MARK, 'all phases');
    groups.set(name, [...(groups.get(name) ?? []), each]);
  }
  return groups;
}

/** A meter with a clamp on each leg or phase shows only a part of the heater's power in each column. */
export function withSummedPhases(series: Series[], notes: Notes): Series[] {
  let all = series;
  for (const [name, parts] of phaseGroups(series)) {
    if (parts.length < 2 || parts.some(({ unitText }) => unitText !== parts[0].unitText)) continue;
    const timeS = unionOfTimes(parts.map((part) => part.timeS));
    const columns = parts.map((part) => resampled(part, part.values, timeS, 'hold'));
    if (!areInStep(columns)) continue;
    const values = timeS.map((_, row) => columns.reduce((total, column) => total + column[row], 0));
    all = all.map((each) => (parts.includes(each) ? { ...each, summedInto: name } : each));
    all.push({ ...parts[0], name, number: undefined, timeS, values });
    const text = `${listed(parts.map((part) => part.name))} rise and fall together, and are added up as the phases of one load.`;
    notes.add('info', 'summed-phases', text, 'If one alone is the heater, name it (--map power=COLUMN).');
  }
  return all;
}
