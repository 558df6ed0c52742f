import type { DisplayUnits } from '../../tank/display.ts';
import { inOwnUnits } from './wording.ts';

/** Messages name command-line flags in brackets, which mean nothing in the window. */
export const withoutFlags = (text: string): string => text.replace(/ \(--(?:"[^"]*"|[^)])*\)/g, '');

/** The gate words its reasons in the model file's units alone. */
function inUsUnits(text: string, { litres, conductance }: DisplayUnits): string {
  return text.replace(/(-?\d+(?:\.\d+)?) (W\/K|L)(?=[ ),;]|\.(?: |$)|$)/g, (_all, value: string, symbol: string) => {
    const unit = symbol === 'L' ? litres : conductance;
    return `${Number(unit.show(Number(value)).toPrecision(3))} ${unit.symbol}`;
  });
}

/** A finding, or a reason of the gate, as the window and the report show it. */
export function findingText(text: string, units: DisplayUnits): string {
  const plain = inOwnUnits(withoutFlags(text), units);
  return units.system === 'us' ? inUsUnits(plain, units) : plain;
}
