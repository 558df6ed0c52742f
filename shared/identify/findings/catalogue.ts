import type { Finding, FindingMark } from '../../log/finding.ts';
import { FIT_ENTRIES } from '../../notices/entries/fit.ts';
import { HEAT_PUMP_ENTRIES } from '../../notices/entries/heat-pump.ts';

const ENTRIES = { ...FIT_ENTRIES, ...HEAT_PUMP_ENTRIES };

export type FindingCode = keyof typeof ENTRIES;

/** A week in service has hundreds of draws. More marks than this only hide the plot. */
const MOST_MARKS = 200;

export function finding(
  code: FindingCode,
  message: string,
  marks: FindingMark[],
  particulars: Partial<Pick<Finding, 'severity' | 'nextStep' | 'model'>> = {},
): Finding {
  const { severity, nextStep } = ENTRIES[code];
  return { code, severity, nextStep, ...particulars, message, marks: marks.slice(0, MOST_MARKS) };
}
