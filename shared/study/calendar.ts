import { DateTime } from 'luxon';
import { localMidnightS, localTime, weekdayOf } from '../control/local-time.ts';
import type { Tariff } from '../control/tariff/tariff.ts';
import { UserError } from '../errors.ts';
import { type Conditions, LEARNING_DAYS, SETTLING_DAYS } from './scenario.ts';

/** This week's Monday, so that the scored day is an ordinary weekday in the present season. */
export const mondayS = (nowS: number, zone: string): number =>
  localMidnightS(nowS, zone, 1 - weekdayOf(localTime(nowS, zone).day));

function midnightS(date: string, zone: string): number {
  const parsed = DateTime.fromFormat(date, 'yyyy-MM-dd', { zone });
  if (!parsed.isValid) throw new UserError('input', `"${date}" is not a date. Give one such as 2026-07-15.`);
  return parsed.toSeconds();
}

const usualStartS = (tariff: Tariff, zone: string, nowS: number): number =>
  tariff.kind === 'series' ? localMidnightS(tariff.slots[0].startS, zone) : mondayS(nowS, zone);

/** When the paper's study starts. `firstScoredDate` is such as 2026-07-15; without it a price series starts on its own first day. */
export function studyStartS(tariff: Tariff, zone: string, nowS: number, firstScoredDate?: string): number {
  if (firstScoredDate === undefined) return usualStartS(tariff, zone, nowS);
  return localMidnightS(midnightS(firstScoredDate, zone), zone, -SETTLING_DAYS);
}

/** When the everyday study starts. Unless told otherwise, it scores from this week's Monday or a series' first day. */
export function everydayStartS(tariff: Tariff, zone: string, nowS: number, firstScoredDate?: string): number {
  const scoredS = firstScoredDate === undefined ? usualStartS(tariff, zone, nowS) : midnightS(firstScoredDate, zone);
  return localMidnightS(scoredS, zone, -LEARNING_DAYS);
}

/** Such as "Wednesday 15 July 2026", or "the mean of 26 days from" it. */
export function describeScoredDays(
  { startS, timeZone, days }: Pick<Conditions, 'startS' | 'timeZone' | 'days'>,
  unscoredDays = SETTLING_DAYS,
): string {
  const first = DateTime.fromSeconds(startS, { zone: timeZone, locale: 'en' }).plus({ days: unscoredDays });
  const date = first.toFormat('cccc d LLLL yyyy');
  return days - unscoredDays === 1 ? date : `the mean of ${days - unscoredDays} days from ${date}`;
}
