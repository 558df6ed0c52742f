import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Household, householdSchema } from '../../shared/job/household.ts';
import { parseWith } from '../../shared/parse.ts';
import { readJsonFile, writeJsonFile } from '../system/files.ts';
import { readJob } from './job-store.ts';

const householdPath = (folder: string): string => join(folder, 'household.json');

/** Null until the user has set something, so that an example is never taken for the customer's tariff. */
export async function readHousehold(folder: string): Promise<Household | null> {
  const path = householdPath(folder);
  return existsSync(path) ? parseWith(householdSchema, await readJsonFile(path), path) : null;
}

export async function writeHousehold(folder: string, household: Household): Promise<void> {
  // Throws for a folder that is not a job's.
  await readJob(folder);
  await writeJsonFile(householdPath(folder), household);
}
