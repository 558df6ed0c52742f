import * as z from 'zod';
import { UserError } from '../errors.ts';
import { DAY_S, HOUR_S } from '../time.ts';

/**
 * What the household has asked for in place of the usual law, until a Unix time. `boost` heats the whole tank to the
 * top of the band, and ends sooner once that is done. `away` keeps only frost protection, and is hot again by `untilS`.
 */
export const overrideSchema = z.object({ kind: z.enum(['boost', 'away']), untilS: z.number() });
export type Override = z.output<typeof overrideSchema>;

/** Long enough to heat 300 L from cold with 3 kW. It ends a boost that cannot reach the top of the band. */
export const LONGEST_BOOST_S = 6 * HOUR_S;
export const LONGEST_AWAY_S = 366 * DAY_S;

export const boostFrom = (nowS: number): Override => ({ kind: 'boost', untilS: Math.round(nowS) + LONGEST_BOOST_S });

/** The upper limit also catches a time in milliseconds. */
export function awayUntil(untilS: number, nowS: number): Override {
  if (untilS > nowS && untilS <= nowS + LONGEST_AWAY_S) return { kind: 'away', untilS };
  const clock = `The controller's clock reads ${new Date(nowS * 1000).toISOString()}, or ${Math.round(nowS)} in Unix seconds.`;
  throw new UserError('input', `Away must end in the future, and within a year. ${clock}`);
}
