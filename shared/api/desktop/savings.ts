import * as z from 'zod';
import { timeZoneSchema } from '../../control/local-time.ts';
import type { StudyResult } from '../../control/study/study.ts';
import type { Tariff } from '../../control/tariff/tariff.ts';
import { type Household, householdSchema } from '../../job/household.ts';
import { call, inJob, noInput } from './define.ts';

const withHousehold = inJob.extend({ household: householdSchema });

export interface JobStudy {
  household: Household;
  result: StudyResult;
}

export const SAVINGS_CALLS = {
  readHousehold: call(inJob).returns<Household | null>(),
  saveHousehold: call(withHousehold).returns<void>(),
  /** These two ask for a file, and give null where the user cancelled. Prices counted from zero start today. */
  openTariffFile: call(z.object({ timeZone: timeZoneSchema })).returns<Tariff | null>(),
  openDrawFile: call(noInput).returns<Pick<Household, 'drawFile' | 'gallons'> | null>(),
  /** Of the job's chosen model. */
  runStudy: call(withHousehold.extend({ sweeps: z.boolean() })).returns<JobStudy>(),
  /** The latest study since the app started, if it was of this job's present model. */
  lastStudy: call(inJob).returns<JobStudy | null>(),
};
