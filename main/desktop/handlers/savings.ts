import { basename } from 'node:path';
import type { JobStudy, SAVINGS_CALLS } from '../../../shared/api/desktop/savings.ts';
import { daysOf, gallonsPerDay } from '../../../shared/control/draws/draw-profile.ts';
import { readDraws } from '../../../shared/control/draws/read-draws.ts';
import { localMidnightS } from '../../../shared/control/local-time.ts';
import { readTariff } from '../../../shared/control/tariff/read-tariff.ts';
import { UserError } from '../../../shared/errors.ts';
import { householdStudy, LARGEST_DRAW_FILE_BYTES } from '../../../shared/job/household.ts';
import { roundToDecimals } from '../../../shared/numerics/basics.ts';
import { readChosenModel } from '../../jobs/fit-store.ts';
import { readHousehold, writeHousehold } from '../../jobs/household-file.ts';
import { readTextFile } from '../../system/files.ts';
import { runTaskInWorker } from '../../workers/run-in-worker.ts';
import { chooseFiles } from '../dialogs.ts';
import type { Handlers } from './handler.ts';

let latest: { subject: string; study: JobStudy } | undefined;

export const savingsHandlers: Handlers<typeof SAVINGS_CALLS> = {
  readHousehold: ({ folder }) => readHousehold(folder),
  saveHousehold: ({ folder, household }) => writeHousehold(folder, household),
  openTariffFile: async ({ timeZone }) => {
    const [path] = await chooseFiles('Open a tariff or prices', [{ name: 'Prices', extensions: ['csv', 'json'] }]);
    if (path === undefined) return null;
    const zeroS = localMidnightS(Date.now() / 1000, timeZone);
    return readTariff(await readTextFile(path), basename(path), { timeZone, zeroS });
  },
  openDrawFile: async () => {
    const [path] = await chooseFiles('Open water draws', [{ name: 'Draws', extensions: ['csv', 'txt'] }]);
    if (path === undefined) return null;
    const text = await readTextFile(path, LARGEST_DRAW_FILE_BYTES);
    const [profile] = readDraws(text, basename(path));
    const gallons = roundToDecimals(gallonsPerDay(profile), 1);
    return { drawFile: { name: basename(path), days: daysOf(profile), text }, gallons };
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
