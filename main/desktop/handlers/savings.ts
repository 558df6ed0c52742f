import { basename } from 'node:path';
import type { JobStudy, SAVINGS_CALLS } from '../../../shared/api/desktop/savings.ts';
import { daysOf, gallonsPerDay } from '../../../shared/control/draws/draw-profile.ts';
import { readDrawFile } from '../../../shared/control/draws/read-draws.ts';
import { UserError } from '../../../shared/errors.ts';
import { householdStudy, LARGEST_DRAW_FILE_BYTES } from '../../../shared/job/household.ts';
import { roundToDecimals } from '../../../shared/numerics/basics.ts';
import { readAnyText } from '../../import/read-any-text.ts';
import { readChosenModel } from '../../jobs/fit-store.ts';
import { readHousehold, writeHousehold } from '../../jobs/household-file.ts';
import { runTaskInWorker } from '../../workers/run-in-worker.ts';
import { chooseFiles } from '../dialogs.ts';
import type { Handlers } from './handler.ts';

let latest: { subject: string; study: JobStudy } | undefined;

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
  runStudy: async ({ folder, household, sweeps }, context) => {
    const fit = await readChosenModel(folder);
    if (!fit) throw new UserError('input', 'This job has no model yet. Fit one first.');
    const request = householdStudy(household, fit.model, Date.now() / 1000, sweeps);
    const study = { household, result: await runTaskInWorker('study', request, context) };
    latest = { subject: JSON.stringify([folder, fit.model]), study };
    return study;
  },
  lastStudy: async ({ folder }) => {
    const fit = await readChosenModel(folder);
    return latest?.subject === JSON.stringify([folder, fit?.model]) ? latest.study : null;
  },
};
