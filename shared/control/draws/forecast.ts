import * as z from 'zod';
import { sum } from '../../numerics/basics.ts';
import { defaultDraws, hourlyLitres } from './draw-profile.ts';

/** What one hour is expected to draw, and its standard deviation from day to day. */
export interface HourForecast {
  meanL: number;
  spreadL: number;
}

/** For each local hour, sums over the days seen, in which older days count for less. */
export const learnedDrawsSchema = z
  .array(z.object({ days: z.number(), sumL: z.number(), squaresL2: z.number() }))
  .length(24);
export type LearnedDraws = z.output<typeof learnedDrawsSchema>;

/** The default profile counts for this many days, and fades as they do. */
const DEFAULT_DAYS = 2;
const MEMORY_DAYS = 21;
const KEPT_PER_DAY = 1 - 1 / MEMORY_DAYS;

const DEFAULT_HOURS_L = hourlyLitres(defaultDraws(50));
const DEFAULT_SHARES = DEFAULT_HOURS_L.map((litres) => litres / sum(DEFAULT_HOURS_L));

export const nothingLearned = (): LearnedDraws => DEFAULT_SHARES.map(() => ({ days: 0, sumL: 0, squaresL2: 0 }));

/** An energy balance may give negative litres. They are kept, because they undo an earlier hour's excess. */
export function learnHour(learned: LearnedDraws, hour: number, litres: number): LearnedDraws {
  const { days, sumL, squaresL2 } = learned[hour];
  return learned.with(hour, {
    days: days * KEPT_PER_DAY + 1,
    sumL: sumL * KEPT_PER_DAY + litres,
    squaresL2: squaresL2 * KEPT_PER_DAY + Math.max(0, litres) ** 2,
  });
}

/** The 24 local hours, from midnight. */
export function hourlyForecast(learned: LearnedDraws, defaultDailyL: number): HourForecast[] {
  const hours = learned.map(({ days, sumL, squaresL2 }, hour) => {
    const defaultDays = DEFAULT_DAYS * Math.max(0, 1 - days / MEMORY_DAYS);
    const defaultL = DEFAULT_SHARES[hour] * defaultDailyL;
    const meanL = (sumL + defaultDays * defaultL) / (days + defaultDays);
    const meanSquareL2 = (squaresL2 + defaultDays * defaultL ** 2) / (days + defaultDays);
    return { meanL, spreadL: Math.sqrt(Math.max(0, meanSquareL2 - Math.max(0, meanL) ** 2)) };
  });
  const netL = sum(hours.map(({ meanL }) => meanL));
  const scale = netL > 0 ? netL / sum(hours.map(({ meanL }) => Math.max(0, meanL))) : 0;
  return hours.map(({ meanL, spreadL }) => ({ meanL: Math.max(0, meanL) * scale, spreadL: spreadL * scale }));
}
