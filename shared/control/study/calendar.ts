import { DateTime } from 'luxon';
import { UserError } from '../../errors.ts';
import { localMidnightS, localTime, weekdayOf } from '../local-time.ts';
import type { Tariff } from '../tariff/tariff.ts';
import { SETTLING_DAYS } from './simulate.ts';

/** This week's Monday, so that the scored day is an ordinary weekday in the present season. */
export const mondayS = (nowS: number, zone: string): number =>
  localMidnightS(nowS, zone, 1 - weekdayOf(localTime(nowS, zone).day));

/** When a study starts. `firstScoredDate` is such as 2026-07-15; without it a price series starts on its own first day. */
export function studyStartS(tariff: Tariff, zone: string, nowS: number, firstScoredDate?: string): number {
  if (firstScoredDate === undefined) {
    return tariff.kind === 'series' ? localMidnightS(tariff.slots[0].startS, zone) : mondayS(nowS, zone);
  }
  const date = DateTime.fromFormat(firstScoredDate, 'yyyy-MM-dd', { zone });
  if (!date.isValid) throw new UserError('input', `"${firstScoredDate}" is not a date. Give one such as 2026-07-15.`);
  return localMidnightS(date.toSeconds(), zone, -SETTLING_DAYS);
}

/** Such as "Wednesday 15 July 2026", or "the mean of 26 days from" it. */
export function describeScoredDays({
  startS,
  timeZone,
  days,
}: {
  startS: number;
  timeZone: string;
  days: number;
}): string {
  const first = DateTime.fromSeconds(startS, { zone: timeZone, locale: 'en' }).plus({ days: SETTLING_DAYS });
  const date = first.toFormat('cccc d LLLL yyyy');
  return days - SETTLING_DAYS === 1 ? date : `the mean of ${days - SETTLING_DAYS} days from ${date}`;
}
