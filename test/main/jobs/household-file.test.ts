import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readHousehold } from '../../../main/jobs/household-file.ts';
import { readStudies } from '../../../main/jobs/study-files.ts';
import { householdStudy } from '../../../shared/job/household.ts';
import { goodModelFile } from '../../support/model-file.ts';
import { fixture, scratchFolder } from '../../support/paths.ts';

test('a household of version 1 opens as a study, and a newer one is refused', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'household.json');
  expect(await readHousehold(folder)).toBeNull();
  copyFileSync(fixture('formats/household-v1.json'), path);
  const household = await readHousehold(folder);
  const request = householdStudy(household, goodModelFile(), 0, false);
  expect(request).toMatchObject({ gallons: [40], days: 3, startS: Date.parse('2026-07-13T00:00+02:00') / 1000 });
  expect(request.draws[0][7 * 120]).toBe(8);
  writeFileSync(path, JSON.stringify({ ...household, version: 2 }));
  await expect(readHousehold(folder)).rejects.toThrow(/household.json.*newer TankFit/);
});

test('a study of version 1 opens, and a damaged one counts as absent', async () => {
  const folder = scratchFolder();
  copyFileSync(fixture('formats/study-everyday-v1.json'), join(folder, 'study-everyday.json'));
  writeFileSync(join(folder, 'study-paper.json'), '{"version": 1, "resu');
  expect(await readStudies(folder)).toMatchObject({ everyday: { result: { people: 4, days: 35 } }, paper: null });
});
