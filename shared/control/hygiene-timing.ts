import * as z from 'zod';
import { DAY_S, HOUR_S } from '../time.ts';
import { localTime, secondOfDay, weekdayOf } from './local-time.ts';
import { type ControlSettings, fixedHygieneTime } from './settings.ts';
import { cheapestStartS } from './tariff/cheapest-window.ts';
import type { Tariff } from './tariff/tariff.ts';

/** When the next cycle starts. `latestS` stays put, so that new prices cannot put the cycle off for ever. */
export const hygienePlanSchema = z.object({ startS: z.number(), latestS: z.number() });
export type HygienePlan = z.output<typeof hygienePlanSchema>;

export interface HygieneCircumstances {
  settings: Pick<ControlSettings, 'hygiene' | 'timeZone'>;
  tariff: Tariff | null;
  /** When the last cycle, or a charge as hot as one, ended. */
  lastS: number | null;
  awayUntilS: number | null;
  /** How long the whole tank takes from cold to the cycle's target. */
  heatingS: number;
}

const WEEK_S = 7 * DAY_S;
/** A cycle follows the last one by at least this. */
const SOONEST_S = 3.5 * DAY_S;
/** A cycle at a fixed time that was missed by more than this waits a week, so that scalding water never comes unannounced. */
const LATEST_FIXED_START_S = 4 * HOUR_S;
/** A cycle within this time before the household returns leaves the water fresh. */
const FRESH_S = DAY_S;
const WITHOUT_TARIFF = { weekday: 7, startsAt: '01:00' };

function fixedPlan(timeS: number, { settings: { hygiene, timeZone }, lastS }: HygieneCircumstances): HygienePlan {
  const { weekday, startsAt } = fixedHygieneTime(hygiene) ?? WITHOUT_TARIFF;
  const now = localTime(timeS, timeZone);
  const agoS = (weekdayOf(now.day) - weekday) * DAY_S + now.secondOfDay - secondOfDay(startsAt);
  const passedS = timeS - (((agoS % WEEK_S) + WEEK_S) % WEEK_S);
  const isDue = timeS - passedS < LATEST_FIXED_START_S && (lastS === null || lastS < passedS - FRESH_S);
  const startS = isDue ? passedS : passedS + WEEK_S;
  return { startS, latestS: startS };
}

/** In the cheapest hours before a week is over, unless a time is set; and last thing before the household returns. */
export function planHygiene(before: HygienePlan | null, timeS: number, given: HygieneCircumstances): HygienePlan {
  const { settings, tariff, lastS, awayUntilS, heatingS } = given;
  const holdS = 60 * settings.hygiene.holdMinutes;
  const cheapest = (earliestS: number, latestS: number, lengthS: number, prefer: 'first' | 'last'): HygienePlan => {
    const search = { earliestS: Math.max(timeS, earliestS), latestS, lengthS, prefer };
    return { startS: tariff ? cheapestStartS(tariff, settings.timeZone, search) : latestS, latestS };
  };
  if (awayUntilS !== null && (lastS === null || lastS < awayUntilS - FRESH_S)) {
    return cheapest(awayUntilS - FRESH_S, awayUntilS - heatingS - holdS, heatingS, 'last');
  }
  if (!tariff || fixedHygieneTime(settings.hygiene)) return fixedPlan(timeS, given);
  // A tank in use is already half warm.
  const lengthS = heatingS / 2 + holdS;
  if (lastS !== null && lastS <= timeS && timeS < lastS + WEEK_S) {
    return cheapest(lastS + SOONEST_S, lastS + WEEK_S, lengthS, 'last');
  }
  // The first cycle has a week to find its hours, and an overdue one a day.
  const graceS = timeS + (lastS === null ? WEEK_S : DAY_S);
  return cheapest(timeS, Math.min(graceS, before?.latestS ?? graceS), lengthS, 'first');
}
