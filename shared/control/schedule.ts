import * as z from 'zod';
import { DAY_S, QUARTER_HOUR_S } from '../time.ts';
import type { Band } from './settings.ts';
import { cheapQuarters } from './tariff/cheap-hours.ts';
import type { Tariff } from './tariff/tariff.ts';

export const scheduleStateSchema = z.object({ filling: z.boolean(), keepingTop: z.boolean() });
export type ScheduleState = z.output<typeof scheduleStateSchema>;

export const IDLE_SCHEDULE: ScheduleState = { filling: false, keepingTop: false };

/** The last 90 minutes of the cheap hours top the tank up, from this far under the top of the band. */
const TOP_UP_QUARTERS = 6;
const TOP_UP_FROM_K = 1.2;
/** Dear heat warms the top no further than this into a wide band. */
const TOP_BAND_K = 6;

/** Whether each quarter hour of the coming day is cheap, starting with the present one. */
export const cheapDayAhead = (tariff: Tariff, zone: string, timeS: number): boolean[] =>
  cheapQuarters(tariff, zone, timeS - (timeS % QUARTER_HOUR_S), DAY_S / QUARTER_HOUR_S);

/**
 * A time switch, which needs no model: the whole tank is heated in the cheap hours only, and its top whenever it falls
 * under the band. A missing reading never calls for heat.
 */
export function stepSchedule(
  { filling, keepingTop }: ScheduleState,
  cheap: boolean[],
  { lowC, highC }: Band,
  middleC: number | null,
  upperC: number | null,
): ScheduleState {
  const toppingUp = cheap.slice(0, TOP_UP_QUARTERS + 1).includes(false);
  const fillUnderC = filling ? highC : toppingUp ? highC - TOP_UP_FROM_K : lowC;
  return {
    filling: cheap[0] && middleC !== null && middleC < fillUnderC,
    keepingTop: upperC !== null && upperC < (keepingTop ? Math.min(highC, lowC + TOP_BAND_K) : lowC),
  };
}
