import * as z from 'zod';
import { daysOf } from '../control/draws/draw-profile.ts';
import { readDraws } from '../control/draws/read-draws.ts';
import { timeZoneSchema } from '../control/local-time.ts';
import { bandSchema, PAPER_BAND } from '../control/settings.ts';
import { studyStartS } from '../control/study/calendar.ts';
import { GALLONS_RANGE, PAPER_DAYS, type StudyRequest } from '../control/study/study.ts';
import { studyTankOf } from '../control/study/study-tank.ts';
import { PAPER_TARIFF, tariffSchema } from '../control/tariff/tariff.ts';
import type { ModelFile } from '../model-file/schema.ts';
import { roundToDecimals } from '../numerics/basics.ts';

export const LARGEST_DRAW_FILE_BYTES = 4 * 2 ** 20;
/** A draw file of this many days is enough to learn a forecast from, and no more than the most are simulated. */
export const LEARNING_DAYS = { least: 7, most: 28 };

/** The customer's tariff, water use and comfort, as kept with a job. */
export const householdSchema = z.object({
  version: z.literal(1, 'this file comes from a newer TankFit; update this one'),
  tariff: tariffSchema,
  timeZone: timeZoneSchema,
  band: bandSchema,
  /** US gallons a day. */
  gallons: z.number().min(GALLONS_RANGE[0]).max(GALLONS_RANGE[1]),
  /** The built-in day where null. */
  drawFile: z
    .object({ name: z.string().max(300), days: z.int(), text: z.string().max(LARGEST_DRAW_FILE_BYTES) })
    .nullable(),
  /** Simulates all the days of a long draw file, with the forecast learned as the controller would. */
  learned: z.boolean(),
  /** The first scored day, for a tariff with seasons or weekdays. */
  date: z.iso.date().nullable(),
});

export type Household = z.output<typeof householdSchema>;

export const exampleHousehold = (timeZone: string): Household => ({
  version: 1,
  tariff: PAPER_TARIFF,
  timeZone,
  band: PAPER_BAND,
  gallons: 54,
  drawFile: null,
  learned: false,
  date: null,
});

export function householdStudy(household: Household, model: ModelFile, nowS: number, sweeps: boolean): StudyRequest {
  const { tariff, timeZone, band, gallons, drawFile, date } = household;
  const draws = drawFile ? readDraws(drawFile.text, drawFile.name, timeZone) : undefined;
  const fileDays = draws ? daysOf(draws[0]) : 0;
  const learned = household.learned && fileDays >= LEARNING_DAYS.least;
  return {
    tank: studyTankOf(model),
    tariff,
    timeZone,
    band,
    draws,
    gallons: [roundToDecimals(gallons, 1)],
    tuning: 'comfort',
    forecast: learned ? 'learned' : 'true',
    days: learned ? Math.min(fileDays, LEARNING_DAYS.most) : PAPER_DAYS,
    startS: studyStartS(tariff, timeZone, nowS, date ?? undefined),
    sweeps: sweeps && !learned,
    traces: true,
  };
}
