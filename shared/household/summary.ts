import * as z from 'zod';
import { daySummarySchema } from '../control/daily-history.ts';
import { overrideSchema } from '../control/override.ts';
import { describedNoticeSchema } from '../notices/notice.ts';

const nextHeatSchema = z.object({
  /** `on-demand`: a thermostat decides, so no time can be given. `none`: no heating is in sight. */
  when: z.enum(['now', 'at', 'on-demand', 'none']),
  atS: z.number().nullable(),
  why: z.string(),
});
export type NextHeat = z.output<typeof nextHeatSchema>;

const monthSchema = z.object({
  /** The first day that was counted in this calendar month. */
  fromDate: z.string().nullable(),
  energyKWh: z.number(),
  currency: z.string().nullable(),
  cost: z.number().nullable(),
  /** An estimate. A day without one counts at its real cost. */
  thermostatCost: z.number().nullable(),
  powerAssumed: z.boolean(),
});
export type Month = z.output<typeof monthSchema>;

/** All that the household's page shows. */
export const householdSummarySchema = z.object({
  name: z.string(),
  simulated: z.boolean(),
  nowS: z.number(),
  timeZone: z.string(),
  /** In litres at 40 °C. Null while it is not known. */
  hotWater: z.object({ leftL: z.number(), fullL: z.number(), showerL: z.number() }).nullable(),
  next: nextHeatSchema,
  override: overrideSchema.nullable(),
  /** Why a boost would be refused. */
  boostObstacle: z.string().nullable(),
  hygieneAfterAway: z.boolean(),
  notices: z.array(describedNoticeSchema),
  month: monthSchema,
  /** The coming hours of the plan; empty without one. */
  hours: z.array(z.object({ startS: z.number(), pricePerKWh: z.number(), heats: z.boolean() })),
  /** The last two weeks. */
  days: z.array(daySummarySchema),
});
export type HouseholdSummary = z.output<typeof householdSummarySchema>;
