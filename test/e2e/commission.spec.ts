import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readModelFile } from '../../main/model-file/read-model-file.ts';
import { expect, test } from './support/app.ts';
import { fitPracticeTank, installOnPracticeController, onlyJobFolder, testPracticeTank } from './support/steps.ts';

test('commissions the practice tank from a new job to a model that outlives a killed controller', async ({
  launch,
  home,
}) => {
  const app = await launch();
  await app.page.getByRole('heading', { name: 'No jobs yet' }).waitFor();
  await app.inspect('jobs-empty');
  await testPracticeTank(app);
  const model = await fitPracticeTank(app, onlyJobFolder(home));

  const exported = join(home, 'exported.json');
  await app.go('Export');
  await app.willSaveAs(exported);
  await app.button('Save model…').click();
  await expect.poll(() => existsSync(exported)).toBe(true);
  expect((await readModelFile(exported)).threeNode.parameters).toEqual(model.threeNode.parameters);

  await installOnPracticeController(app, onlyJobFolder(home));
});
