import { inOwnUnits } from '../../shared/identify/findings/wording.ts';
import type { DisplayUnits } from '../../shared/tank/display.ts';

/** Messages name command-line flags in brackets, which mean nothing in the window. */
export const withoutFlags = (text: string): string => text.replace(/ \(--(?:"[^"]*"|[^)])*\)/g, '');

/** A finding's sentence as the window shows it. */
export const findingText = (text: string, units: DisplayUnits): string => inOwnUnits(withoutFlags(text), units);
