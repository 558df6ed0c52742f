import type { Finding, FindingMark } from '../../log/finding.ts';
import type { RefinedFit } from '../refined/refined-fit.ts';
import { BOUNDED_NAMES, type BoundableParameter, type Interval } from '../result.ts';
import { finding } from './catalogue.ts';
import { inBothUnits, percent } from './wording.ts';

/** For a parameter without an interval: how much worse the fit, and how different the value, before the data disagrees. */
const CLEAR_RATIO = 1.25;

function shown(name: BoundableParameter, value: number): string {
  if (name.endsWith('Share')) return percent(value);
  return name.startsWith('V') ? inBothUnits('volume', value, 1) : inBothUnits('conductance', value, 2);
}

function intervalOf(name: BoundableParameter, { loss, threeNode }: RefinedFit): Interval | undefined {
  if (name === 'UA') return loss.interval;
  return name === 'V_m' || name === 'V_u' ? threeNode?.intervals[name] : undefined;
}

function disagrees(name: BoundableParameter, fit: RefinedFit, free: RefinedFit): boolean {
  const [given, found] = [fit.layered[name], free.layered[name]];
  const interval = intervalOf(name, free);
  if (interval) return given < interval[0] || given > interval[1];
  return fit.rmseK > CLEAR_RATIO * free.rmseK && Math.max(given, found) > CLEAR_RATIO * Math.min(given, found);
}

/** Other parameters absorb a wrong fixed value, so only `free`, the same fit with those values freed, can show it. */
export function judgeFixed(
  fixed: BoundableParameter[],
  fit: RefinedFit,
  free: RefinedFit,
  marks: FindingMark[],
): Finding[] {
  return fixed.map((name) => {
    const given = `You fixed ${BOUNDED_NAMES[name]} at ${shown(name, fit.layered[name])}`;
    if (!disagrees(name, fit, free)) {
      const message = `${given}, so it was not fitted. The data does not contradict it.`;
      return finding('fixed-parameter', message, marks, { nextStep: 'Nothing needs doing.' });
    }
    const ends = intervalOf(name, free)?.map((end) => shown(name, end));
    const range = ends ? `, and between ${ends.join(' and ')}` : '';
    const message = `${given}, but the data disagrees: left free, it is ${shown(name, free.layered[name])}${range}.`;
    const nextStep = 'Free the value and fit again, or check where it came from.';
    return finding('fixed-parameter', message, marks, { severity: 'warn', nextStep });
  });
}
