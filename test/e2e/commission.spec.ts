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

  const [plot, residuals] = await app.page.locator('.js-plotly-plot').all();
  const hoursInView = (shown) => shown.evaluate(({ layout }) => layout.xaxis.range[1] - layout.xaxis.range[0]);
  const box = await plot.boundingBox();
  await plot.dragTo(plot, {
    sourcePosition: { x: box.width / 4, y: 150 },
    targetPosition: { x: box.width / 2, y: 150 },
    steps: 5,
    force: true,
  });
  await expect.poll(() => hoursInView(residuals), 'the residuals zoom with the temperatures').toBeLessThan(5);
  expect(await hoursInView(residuals)).toBeCloseTo(await hoursInView(plot), 6);

  const exported = join(home, 'exported.json');
  await app.go('Export');
  await app.willSaveAs(exported);
  await app.button('Save model…').click();
  await expect.poll(() => existsSync(exported)).toBe(true);
  expect((await readModelFile(exported)).threeNode.parameters).toEqual(model.threeNode.parameters);

  await installOnPracticeController(app, onlyJobFolder(home));
});
