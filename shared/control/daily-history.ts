import * as z from 'zod';
import { csvText } from '../csv.ts';
import { roundToDecimals } from '../numerics/basics.ts';
import { DAY_S } from '../time.ts';

/** One local day of a controller's work. Null is "not known", as without a tariff, and never stands for nothing. */
export const daySummarySchema = z.object({
  /** Such as 2026-01-05. */
  date: z.string(),
  /** How much of the day the figures cover. */
  observedHours: z.number().nullable(),
  energyKWh: z.number(),
  currency: z.string().nullable(),
  cost: z.number().nullable(),
  /** An estimate: the same energy, bought when a thermostat would have bought it. */
  thermostatCost: z.number().nullable(),
  /** The share of the energy that was bought above the day's mean price, 0 to 1. */
  dearShare: z.number().nullable(),
  /** Litres that left the tank: an estimate, unless there is a flow meter. */
  usedL: z.number().nullable(),
  /** Draws in which the water left the tank under 40 °C, and their litres. */
  coldDraws: z.number().nullable(),
  coldL: z.number().nullable(),
});
export type DaySummary = z.output<typeof daySummarySchema>;

/** Oldest first. A day on which the controller never ran is absent. */
export const dailyHistorySchema = z.object({ timeZone: z.string(), days: z.array(daySummarySchema) });
export type DailyHistory = z.output<typeof dailyHistorySchema>;

/** By the calendar, since a wrong clock may have left a day from long ago. */
export function lastDays(days: DaySummary[], count: number): DaySummary[] {
  const lastMs = Date.parse(days.at(-1)?.date ?? '');
  return days.filter(({ date }) => lastMs - Date.parse(date) < count * DAY_S * 1000);
}

type Figure = Exclude<keyof DaySummary, 'date' | 'currency'>;

const figure =
  (key: Figure, decimals: number) =>
  (day: DaySummary): number | null => {
    const value = day[key];
    return value === null ? null : roundToDecimals(value, decimals);
  };

const COLUMNS: Record<string, (day: DaySummary) => string | number | null> = {
  date: ({ date }) => date,
  observed_h: figure('observedHours', 2),
  energy_kWh: figure('energyKWh', 3),
  currency: ({ currency }) => currency,
  cost: figure('cost', 4),
  thermostat_cost_estimate: figure('thermostatCost', 4),
  dear_share: figure('dearShare', 3),
  used_L: figure('usedL', 1),
  cold_draws: figure('coldDraws', 0),
  cold_L: figure('coldL', 1),
};

export function dailyHistoryCsv({ days }: DailyHistory): string {
  return csvText([Object.keys(COLUMNS), ...days.map((day) => Object.values(COLUMNS).map((cell) => cell(day)))]);
}
