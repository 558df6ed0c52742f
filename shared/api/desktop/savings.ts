import * as z from 'zod';
import { type Household, householdSchema } from '../../job/household.ts';
import type { SavedStudies, SavedStudy } from '../../job/saved-study.ts';
import type { Finding } from '../../log/finding.ts';
import { call, inJob, noInput } from './define.ts';

const withHousehold = inJob.extend({ household: householdSchema });

export const SAVINGS_CALLS = {
  readHousehold: call(inJob).returns<Household | null>(),
  saveHousehold: call(withHousehold).returns<void>(),
  /** Asks for a file, and gives null where the user cancelled. */
  openDrawFile: call(noInput).returns<(Pick<Household, 'drawFile' | 'gallons'> & { notes: Finding[] }) | null>(),
  /** Both are of the job's chosen model, and are kept with the job. The first reports a `Comparison` as it goes. */
  runEverydayStudy: call(withHousehold).returns<SavedStudy<'everyday'>>(),
  runStudy: call(withHousehold.extend({ sweeps: z.boolean() })).returns<SavedStudy<'paper'>>(),
  readStudies: call(inJob).returns<SavedStudies>(),
};
