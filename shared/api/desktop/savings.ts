import * as z from 'zod';
import type { StudyResult } from '../../control/study/study.ts';
import { type Household, householdSchema } from '../../job/household.ts';
import type { Finding } from '../../log/finding.ts';
import { call, inJob, noInput } from './define.ts';

const withHousehold = inJob.extend({ household: householdSchema });

export interface JobStudy {
  household: Household;
  result: StudyResult;
}

export const SAVINGS_CALLS = {
  readHousehold: call(inJob).returns<Household | null>(),
  saveHousehold: call(withHousehold).returns<void>(),
  /** Asks for a file, and gives null where the user cancelled. */
  openDrawFile: call(noInput).returns<(Pick<Household, 'drawFile' | 'gallons'> & { notes: Finding[] }) | null>(),
  /** Of the job's chosen model. */
  runStudy: call(withHousehold.extend({ sweeps: z.boolean() })).returns<JobStudy>(),
  /** The latest study since the app started, if it was of this job's present model. */
  lastStudy: call(inJob).returns<JobStudy | null>(),
};
