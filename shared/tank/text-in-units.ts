import { roundToDecimals, roundToDigits } from '../numerics/basics.ts';
import type { DisplayUnits } from './display.ts';

const QUANTITY_OF_SYMBOL = {
  '°C': 'temperature',
  'W/K': 'conductance',
  'L/min': 'flow',
  K: 'difference',
  L: 'litres',
} as const;

const QUANTITY = /(?<![\w.])(-?\d+(?:\.\d+)?) (°C|W\/K|L\/min|K|L)(?=[ ),;:]|\.(?:\s|$)|$)/g;

/**
 * For a sentence that arrives worded in metric units, as a controller's does. Not for one that quotes a user's file, whose
 * figures must stay as they are.
 */
export function textInUnits(text: string, units: DisplayUnits): string {
  return text.replace(QUANTITY, (_all, value: string, symbol: keyof typeof QUANTITY_OF_SYMBOL) => {
    const unit = units[QUANTITY_OF_SYMBOL[symbol]];
    const shown = unit.show(Number(value));
    return `${symbol === '°C' ? roundToDecimals(shown, 1) : roundToDigits(shown, 3)} ${unit.symbol}`;
  });
}
