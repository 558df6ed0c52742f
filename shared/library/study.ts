import * as z from 'zod';
import { MOST_DRAW_DAYS } from '../control/draws/read-draws.ts';
import { controlSettingsSchema, tapTemperatureC } from '../control/settings.ts';
import { tariffSchema } from '../control/tariff/tariff.ts';
import { everydayStartS } from '../study/calendar.ts';
import { EVERYDAY_DAYS, runEverydayStudy } from '../study/everyday-study.ts';
import { MOST_PEOPLE, MOST_SEED, USUAL_PEOPLE } from '../study/generate-draws.ts';
import { LEARNING_DAYS } from '../study/scenario.ts';
import { studyTankOf } from '../study/study-tank.ts';
import { blaming, checked, checkedModel } from './checks.ts';
import type { Study, StudyOptions } from './types.ts';

/** The library has no clock, so a study without a date takes this week. A price series sets its own. */
const USUAL_WEEK_S = Date.UTC(2026, 0, 5) / 1000;

const studySchema = z.strictObject({
  model: z.unknown(),
  tariff: tariffSchema,
  settings: controlSettingsSchema.prefault({}),
  people: z.int().min(1).max(MOST_PEOPLE).default(USUAL_PEOPLE),
  seed: z.int().min(0).max(MOST_SEED).default(1),
  days: z.int().gt(LEARNING_DAYS).max(MOST_DRAW_DAYS).default(EVERYDAY_DAYS),
  flowMeter: z.boolean().default(false),
  date: z.iso.date().optional(),
});

/** The controller on this tank in a simulated house, beside a thermostat, a time switch, a label model and foresight. */
export function study(options: StudyOptions): Study {
  const { model, tariff, settings, people, date, ...conditions } = checked(studySchema, options);
  const file = checkedModel(model);
  const tank = blaming('model', () => studyTankOf(file));
  const { band, reserve, timeZone } = settings;
  const startS = blaming('date', () => everydayStartS(tariff, timeZone, USUAL_WEEK_S, date));
  const tapC = tapTemperatureC(settings, tank);
  return blaming('settings', () =>
    runEverydayStudy({
      ...conditions,
      tank,
      tariff,
      band,
      reserve,
      timeZone,
      tapC,
      startS,
      use: { people },
      traces: false,
    }),
  );
}
