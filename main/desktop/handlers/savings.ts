import { basename } from 'node:path';
import type { SAVINGS_CALLS } from '../../../shared/api/desktop/savings.ts';
import { daysOf, gallonsPerDay } from '../../../shared/control/draws/draw-profile.ts';
import { readDrawFile } from '../../../shared/control/draws/read-draws.ts';
import { UserError } from '../../../shared/errors.ts';
import { fingerprint } from '../../../shared/fingerprint.ts';
import {
  type Household,
  householdEverydayStudy,
  householdStudy,
  LARGEST_DRAW_FILE_BYTES,
} from '../../../shared/job/household.ts';
import type { SavedStudy } from '../../../shared/job/saved-study.ts';
import type { ModelFile } from '../../../shared/model-file/schema.ts';
import { roundToDecimals } from '../../../shared/numerics/basics.ts';
import { readAnyText } from '../../import/read-any-text.ts';
import { readChosenModel } from '../../jobs/fit-store.ts';
import { readHousehold, writeHousehold } from '../../jobs/household-file.ts';
import { readStudies, writeStudy } from '../../jobs/study-files.ts';
import { runTaskInWorker } from '../../workers/run-in-worker.ts';
import { chooseFiles } from '../dialogs.ts';
import type { Handlers } from './handler.ts';

async function modelToStudy(folder: string): Promise<ModelFile> {
  const fit = await readChosenModel(folder);
  if (!fit) throw new UserError('input', 'This job has no model yet. Fit one first.');
  return fit.model;
}

const about = (household: Household, model: ModelFile): Omit<SavedStudy, 'result'> => ({
  version: 1,
  householdPrint: fingerprint(household),
  modelPrint: fingerprint(model),
});

export const savingsHandlers: Handlers<typeof SAVINGS_CALLS> = {
  readHousehold: ({ folder }) => readHousehold(folder),
  saveHousehold: ({ folder, household }) => writeHousehold(folder, household),
  openDrawFile: async () => {
    const [path] = await chooseFiles('Open water draws', [{ name: 'Draws', extensions: ['csv', 'txt'] }]);
    if (path === undefined) return null;
    const text = await readAnyText(path, LARGEST_DRAW_FILE_BYTES);
    const { profiles, notes } = readDrawFile(text, basename(path), 'UTC');
    const gallons = roundToDecimals(gallonsPerDay(profiles[0]), 1);
    return { drawFile: { name: basename(path), days: daysOf(profiles[0]), text }, gallons, notes };
  },
  runEverydayStudy: async ({ folder, household }, context) => {
    const model = await modelToStudy(folder);
    const request = householdEverydayStudy(household, model, Date.now() / 1000);
    const study = { ...about(household, model), result: await runTaskInWorker('everydayStudy', request, context) };
    await writeStudy(folder, 'everyday', study);
    return study;
  },
  runStudy: async ({ folder, household, sweeps }, context) => {
    const model = await modelToStudy(folder);
    const request = householdStudy(household, model, Date.now() / 1000, sweeps);
    const study = { ...about(household, model), result: await runTaskInWorker('study', request, context) };
    await writeStudy(folder, 'paper', study);
    return study;
  },
  readStudies: ({ folder }) => readStudies(folder),
};
