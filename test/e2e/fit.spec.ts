import { join } from 'node:path';
import { listFits, readChosenModel } from '../../main/jobs/fit-store.ts';
import { addImport } from '../../main/jobs/imports.ts';
import { createJob, readJob } from '../../main/jobs/job-store.ts';
import { fixture } from '../support/paths.ts';
import { expect, test } from './support/app.ts';

async function seedJob(home, name, files, units = 'metric') {
  const folder = join(home, 'jobs', name);
  await createJob(folder, { name, units, tank: { volumeL: 189.3, elementW: 4500 } });
  for (const file of files) await addImport(folder, [fixture(`simulated/logs/${file}`)], {});
  return folder;
}

const drawn = (page, name) =>
  expect(page.getByRole('img', { name, exact: true }).locator('.main-svg').first()).toBeVisible();

test('fits on arrival, gives a verdict, and shows the raw plot where no model can be found', async ({
  launch,
  home,
}) => {
  const folder = await seedJob(home, 'Good', ['sequence_4500W_rest.csv']);
  await seedJob(home, 'Resting', ['uniform_hot_rest.csv'], 'us');
  await seedJob(home, 'Empty', []);
  const { page, button, go, inspect, resize } = await launch();
  const verdict = page.getByRole('region', { name: 'Verdict' });
  const open = async (name) => {
    await go('All jobs');
    await button(name).click();
    await expect(page.getByRole('banner')).toContainText(name);
    await go('Fit');
  };

  await open('Good');
  await expect(verdict).toContainText('The three-node model is good.');
  const { model } = await readChosenModel(folder);
  const shown = `${(1000 * model.threeNode.parameters.V_m).toFixed(1)} L`;
  await expect(page.getByRole('row', { name: /Middle volume/ })).toContainText(shown);
  await drawn(page, 'Residuals, measured less simulated');
  await inspect('fit');

  await page.getByText('Published', { exact: true }).click();
  await expect(verdict).toContainText('Neither model can be used.');
  await expect(verdict).toContainText('U_l is negative');
  expect((await readChosenModel(folder)).settings.name).toBe('Refined');
  await resize(1366, 1600);
  await button('Show on the plot').first().click();
  await drawn(page, 'Residuals, measured less simulated');
  await inspect('fit-published');
  await resize(1366, 768);

  await open('Resting');
  await expect(verdict).toContainText('Neither element ran');
  await expect(page.getByRole('img', { name: 'Measured and simulated temperatures' })).toContainText('°F');
  await inspect('fit-failed');

  await open('Empty');
  await expect(page.getByRole('heading', { name: 'Nothing to fit yet' })).toBeVisible();
});

test('compares fits on held-out data, excludes by dragging, and fixes a parameter', async ({ launch, home }) => {
  const folder = await seedJob(home, 'Bench', ['sequence_4500W_rest.csv', 'heldout_4500W.csv']);
  const { page, button, go, inspect, resize } = await launch();
  const stale = page.getByText('Stale', { exact: true });
  const scores = page.getByRole('region', { name: 'Scores' });
  await resize(1366, 2500);
  await button('Bench').click();
  await go('Compare');
  await expect(scores.getByRole('rowheader')).toHaveCount(6);

  await button('Set a span aside…').click();
  await page.getByRole('button', { name: 'Set aside' }).click();
  await expect(stale).toHaveCount(2);
  await button('Fit them again').click();
  await expect(stale).toHaveCount(0);
  await expect(scores).toContainText(/held out\./);
  expect((await readChosenModel(folder)).model.layered.validationRmseK).toBeLessThan(0.4);

  await page.getByText('Exclude', { exact: true }).click();
  const plot = page.getByRole('img', { name: 'Readings', exact: true });
  await expect.poll(() => plot.evaluate((element) => element.layout.dragmode)).toBe('select');
  const { x, y, width, height } = await plot.boundingBox();
  await page.mouse.move(x + 0.3 * width, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 0.4 * width, y + height / 2, { steps: 4 });
  await page.mouse.up();
  await expect(stale).toHaveCount(2);
  const [{ logName, startS, endS }] = (await readJob(folder)).exclusions;
  expect(logName).toBe('sequence_4500W_rest.csv');
  expect((endS - startS) / 3600).toBeCloseTo(2.4, 0);
  await page.getByRole('button', { name: /^Restore sequence/ }).click();
  await expect(stale).toHaveCount(0);

  await button('New fit…').click();
  await page.getByLabel('Name').fill('Loss known');
  await page.getByLabel('UA at least').fill('2.5');
  await page.getByLabel('UA at most').fill('2.5');
  await inspect('compare-settings');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('row', { name: /Total loss/ })).toContainText('2.50 W/K (fixed)');
  await button('Use Loss known').click();
  await expect.poll(async () => (await readChosenModel(folder)).settings.name).toBe('Loss known');
  await button('Use Refined').click();
  await button('Remove Loss known').click();
  await expect.poll(async () => (await listFits(folder)).fits.length).toBe(2);
  await expect(scores.getByRole('rowheader')).toHaveCount(6);
  await resize(1366, 768);
  await inspect('compare');
  await page.getByText('Heat map', { exact: true }).click();
  await drawn(page, 'Temperature by height');
  await inspect('compare-heat-map');
});
