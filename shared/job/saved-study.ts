import * as z from 'zod';
import { timeZoneSchema } from '../control/local-time.ts';
import { TUNINGS } from '../control/mpc/tuning.ts';
import { bandSchema, RESERVES } from '../control/settings.ts';
import { studyRunSchema } from '../study/runs.ts';
import { FORECASTS } from '../study/scenario.ts';
import type { StudyTank } from '../study/study-tank.ts';

const runs = z.array(studyRunSchema);

const anyResult = z.object({
  simulated: z.literal(true),
  tank: z.custom<StudyTank>(
    (tank) => z.object({ plant: z.object({}), elementW: z.object({}) }).safeParse(tank).success,
  ),
  timeZone: timeZoneSchema,
  band: bandSchema,
  startS: z.number(),
  days: z.int(),
  currency: z.string(),
  runs: runs.min(2),
  baselines: runs,
  notes: z.array(z.string()),
  noteCodes: z.array(z.string()).optional(),
});

/** The fingerprints tell whether a result is still about the job's household and model. */
const about = z.object({ version: z.literal(1), householdPrint: z.number(), modelPrint: z.number() });

/** The latest result of each study, as kept with a job. */
export const SAVED_STUDY_SCHEMAS = {
  everyday: about.extend({
    result: anyResult.extend({
      study: z.literal('everyday'),
      people: z.int().nullable(),
      seed: z.int(),
      tapC: z.number(),
      reserve: z.enum(RESERVES),
      flowMeter: z.boolean(),
      timeSwitchSuffices: z.boolean(),
    }),
  }),
  paper: about.extend({
    result: anyResult.extend({
      tuning: z.enum(TUNINGS),
      forecast: z.enum(FORECASTS),
      usageSweep: runs,
      forecastSweep: runs,
      variants: runs,
    }),
  }),
};

export type StudyKind = keyof typeof SAVED_STUDY_SCHEMAS;
export type SavedStudy<Kind extends StudyKind = StudyKind> = z.output<(typeof SAVED_STUDY_SCHEMAS)[Kind]>;
export type SavedStudies = { [Kind in StudyKind]: SavedStudy<Kind> | null };
