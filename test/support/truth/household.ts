// Who opens which tap when. Clock times are UTC.
import { dice } from './dice.ts';

export const DAY_S = 86_400;

export interface Tap {
  startS: number;
  endS: number;
  /** At the tap, mixed to 40 °C. */
  flowLMin: number;
}

export interface Household {
  seed: number;
  people: { showerH: number; showerMin: number; showerLMin: number; weekendLaterH: number }[];
  bathsPerDay: number;
  /** Spans in Unix seconds in which nobody is home. */
  away?: { startS: number; endS: number }[];
}

export function randomHousehold(seed: number, people?: number): Household {
  const { between, chance } = dice(seed, 2);
  const drawn = Math.floor(between(2, 6));
  return {
    seed,
    bathsPerDay: between(0.05, 0.25),
    people: Array.from({ length: people ?? drawn }, () => ({
      showerH: chance(0.6) ? between(6, 8.3) : between(18, 22.3),
      showerMin: between(4.5, 8),
      showerLMin: between(6, 9),
      weekendLaterH: between(0.7, 2),
    })),
  };
}

/** The taps of one day, counted from 1970, in order. They depend on nothing but the household and the day. */
export function tapsOfDay({ seed, people, bathsPerDay, away = [] }: Household, day: number): Tap[] {
  const { between, chance, bell, logBetween } = dice(seed, 3, day);
  const isWeekend = (day + 3) % 7 >= 5;
  const taps: Tap[] = [];
  const open = (atH: number, litres: number, flowLMin: number) => {
    const startS = day * DAY_S + 3600 * Math.min(atH, 23.6);
    taps.push({ startS, endS: startS + (60 * litres) / flowLMin, flowLMin });
  };
  for (const { showerH, showerMin, showerLMin, weekendLaterH } of people) {
    const laterH = isWeekend ? weekendLaterH * (showerH < 12 ? 1 : 0.3) : 0;
    if (!chance(0.2)) open(showerH + laterH + 0.5 * bell(), showerMin * showerLMin * between(0.75, 1.25), showerLMin);
    for (let basins = Math.floor(between(1, 5)); basins > 0; basins--)
      open(between(6.5, 23), logBetween(0.7, 5), between(2.5, 6));
  }
  if (chance(0.8)) open(19.3 + 0.7 * bell(), between(6, 16), 5);
  if (chance(bathsPerDay)) open(between(18.5, 21.5), 96, 12);
  return taps
    .filter(({ startS }) => people.length > 0 && !away.some((span) => startS >= span.startS && startS < span.endS))
    .sort((a, b) => a.startS - b.startS);
}
