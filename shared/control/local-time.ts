import { DateTime, IANAZone } from 'luxon';
import * as z from 'zod';
import { DAY_S, HOUR_S, QUARTER_HOUR_S } from '../time.ts';

export const timeZoneSchema = z
  .string()
  .max(64)
  .refine((zone) => IANAZone.isValidZone(zone), 'expected a time zone such as America/Denver or UTC');

export const clockTimeSchema = z
  .string()
  .regex(/^(([01]\d|2[0-3]):[0-5]\d|24:00)$/, 'expected a 24-hour time such as 17:00');

/** 1 is Monday and 7 is Sunday. */
export const weekdaySchema = z.int().min(1).max(7);

export const secondOfDay = (clockTime: string): number =>
  Number(clockTime.slice(0, 2)) * HOUR_S + Number(clockTime.slice(3)) * 60;

const OFFSETS_KEPT = 4096;
const offsetsS = new Map<string, number>();

/** Asking Intl is slower than a whole MPC stage, and clocks change only on a quarter hour. */
function zoneOffsetS(timeS: number, zone: string): number {
  if (zone === 'UTC') return 0;
  const quarter = Math.floor(timeS / QUARTER_HOUR_S);
  const key = `${zone} ${quarter}`;
  const known = offsetsS.get(key);
  if (known !== undefined) return known;
  if (offsetsS.size >= OFFSETS_KEPT) offsetsS.clear();
  const offsetS = IANAZone.create(zone).offset(quarter * QUARTER_HOUR_S * 1000) * 60;
  offsetsS.set(key, offsetS);
  return offsetS;
}

export interface LocalTime {
  /** Calendar days since 1 January 1970. */
  day: number;
  /** As the wall clock reads, so it skips or repeats an hour at a clock change. */
  secondOfDay: number;
}

export function localTime(timeS: number, zone: string): LocalTime {
  const wallS = timeS + zoneOffsetS(timeS, zone);
  const day = Math.floor(wallS / DAY_S);
  return { day, secondOfDay: wallS - day * DAY_S };
}

export const weekdayOf = (day: number): number => ((((day + 3) % 7) + 7) % 7) + 1;

/** Such as 601 for 1 June. */
export function monthAndDayOf(day: number): number {
  const date = new Date(day * DAY_S * 1000);
  return (date.getUTCMonth() + 1) * 100 + date.getUTCDate();
}

/** The start of the local day that holds `timeS`, or of the day `daysLater`. */
export function localMidnightS(timeS: number, zone: string, daysLater = 0): number {
  return DateTime.fromSeconds(timeS, { zone }).plus({ days: daysLater }).startOf('day').toSeconds();
}
