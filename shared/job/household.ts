import * as z from 'zod';
import { daysOf } from '../control/draws/draw-profile.ts';
import { readDraws } from '../control/draws/read-draws.ts';
import { timeZoneSchema } from '../control/local-time.ts';
import { bandSchema, PAPER_BAND, RESERVES, usualTapC } from '../control/settings.ts';
import { PAPER_TARIFF, tariffSchema } from '../control/tariff/tariff.ts';
import type { ModelFile } from '../model-file/schema.ts';
import { roundToDecimals } from '../numerics/basics.ts';
import { everydayStartS, studyStartS } from '../study/calendar.ts';
import { EVERYDAY_DAYS, type EverydayRequest } from '../study/everyday-study.ts';
import { MOST_PEOPLE, MOST_SEED, USUAL_PEOPLE } from '../study/generate-draws.ts';
import { GALLONS_RANGE, PAPER_DAYS, type StudyRequest } from '../study/study.ts';
import { studyTankOf, withMixingValve } from '../study/study-tank.ts';
import { DEFAULT_LIMIT_C, HIGHEST_VALVED_LIMIT_C } from '../tank/tank-spec.ts';

export const LARGEST_DRAW_FILE_BYTES = 4 * 2 ** 20;
/** A draw file of this many days is enough to learn a forecast from, and no more than the most are simulated. */
export const LEARNED_FILE_DAYS = { least: 7, most: 28 };

/** The customer's tariff, water use and comfort, as kept with a job. */
export const householdSchema = z.object({
  version: z.literal(1, 'this file comes from a newer TankFit; update this one'),
  tariff: tariffSchema,
  timeZone: timeZoneSchema,
  band: bandSchema,
  /** US gallons a day: in the paper's study, and of a draw file. */
  gallons: z.number().min(GALLONS_RANGE[0]).max(GALLONS_RANGE[1]),
  /** Invented draws where null. */
  drawFile: z
    .object({ name: z.string().max(300), days: z.int(), text: z.string().max(LARGEST_DRAW_FILE_BYTES) })
    .nullable(),
  /** The paper's study simulates all the days of a long draw file, with the forecast learned as the controller would. */
  learned: z.boolean(),
  /** The first scored day, for a tariff with seasons or weekdays. */
  date: z.iso.date().nullable(),
  /** The rest is for the everyday study. */
  people: z.int().min(1).max(MOST_PEOPLE).default(USUAL_PEOPLE),
  seed: z.int().min(0).max(MOST_SEED).default(1),
  /** Where null, it follows the band. */
  tapC: z.number().min(25).max(63).nullable().default(null),
  reserve: z.enum(RESERVES).default('usual'),
  flowMeter: z.boolean().default(false),
  /** The tank's limit behind a mixing valve. Where null, the tank is as its model says. */
  valveLimitC: z.number().min(DEFAULT_LIMIT_C).max(HIGHEST_VALVED_LIMIT_C).nullable().default(null),
});

export type Household = z.output<typeof householdSchema>;

export const exampleHousehold = (timeZone: string): Household =>
  householdSchema.parse({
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
  const learned = household.learned && fileDays >= LEARNED_FILE_DAYS.least;
  return {
    tank: studyTankOf(model),
    tariff,
    timeZone,
    band,
    draws,
    gallons: [roundToDecimals(gallons, 1)],
    tuning: 'comfort',
    forecast: learned ? 'learned' : 'true',
    days: learned ? Math.min(fileDays, LEARNED_FILE_DAYS.most) : PAPER_DAYS,
    startS: studyStartS(tariff, timeZone, nowS, date ?? undefined),
    sweeps: sweeps && !learned,
    traces: true,
  };
}

export function householdEverydayStudy(household: Household, model: ModelFile, nowS: number): EverydayRequest {
  const { tariff, timeZone, band, gallons, drawFile, date, people, seed, reserve, flowMeter, valveLimitC } = household;
  const tank = studyTankOf(model);
  return {
    tank: valveLimitC === null ? tank : withMixingValve(tank, valveLimitC),
    tariff,
    timeZone,
    band,
    use: drawFile ? { draws: readDraws(drawFile.text, drawFile.name, timeZone)[0], gallons } : { people },
    tapC: household.tapC ?? usualTapC(band),
    reserve,
    flowMeter,
    seed,
    startS: everydayStartS(tariff, timeZone, nowS, date ?? undefined),
    days: EVERYDAY_DAYS,
    traces: true,
  };
}

/** The fields of a form that could not be saved as they stand. */
export function invalidPart(typed: Household): Partial<Household> {
  const faulty = new Set(householdSchema.safeParse(typed).error?.issues.map(({ path }) => path[0]));
  return Object.fromEntries(Object.entries(typed).filter(([key]) => faulty.has(key)));
}
