import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { modelIdOf } from '../../../main/controller/model-id.ts';
import { pushForJob } from '../../../main/install/job-install.ts';
import { chooseFit, readFit, writeFit } from '../../../main/jobs/fit-store.ts';
import { createJob, readJob } from '../../../main/jobs/job-store.ts';
import { PRACTICE_TANK_SPEC } from '../../../shared/heater/practice-tank.ts';
import { valuesOf } from '../../../shared/install/values.ts';
import { requireDeployable } from '../../../shared/model-file/gate.ts';
import { fixture, scratchFolder } from '../../support/paths.ts';

it('records which fit went to a store, so that a report can tell it from a later one', async () => {
  const folder = scratchFolder();
  await createJob(folder, { name: 'Test', tank: PRACTICE_TANK_SPEC });
  const saved = JSON.parse(readFileSync(fixture('formats/fit-v1.json'), 'utf8'));
  await writeFit(folder, saved);
  await chooseFit(folder, saved.id);
  const store = { name: 'A store', push: async (model) => ({ before: null, after: valuesOf(model) }) };
  await pushForJob(folder, store, false);
  const modelId = modelIdOf(requireDeployable((await readFit(folder, saved.id)).model));
  expect((await readJob(folder)).installs).toMatchObject([{ target: 'A store', verified: true, modelId }]);
});
