import type { DisplayUnits } from '../../tank/display.ts';
import { textInUnits } from '../../tank/text-in-units.ts';
import { inOwnUnits } from './wording.ts';

const METRIC_AMOUNT = /-?\d+(?:\.\d+)? (?:W\/K|L|K)(?=[ ),;]|\.(?: |$)|$)/g;

/** Messages name command-line flags in brackets, which mean nothing in the window. */
export const withoutFlags = (text: string): string => text.replace(/ \(--(?:"[^"]*"|[^)])*\)/g, '');

/** A finding, or a reason of the gate, as the window and the report show it. */
export function findingText(text: string, units: DisplayUnits): string {
  const plain = inOwnUnits(withoutFlags(text), units);
  // The gate words its reasons in metric units alone. A temperature may be quoted from the user's file, and stays.
  return units.system === 'us' ? plain.replace(METRIC_AMOUNT, (amount) => textInUnits(amount, units)) : plain;
}
