import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fitJob } from '../../main/jobs/fit-job.ts';
import { listFits, readChosenModel } from '../../main/jobs/fit-store.ts';
import { addImport } from '../../main/jobs/imports.ts';
import { createJob, updateJob } from '../../main/jobs/job-store.ts';
import { runTaskInline } from '../../main/workers/tasks.ts';
import { fixture } from '../support/paths.ts';
import { testBench } from '../support/station.ts';
import { expect, test } from './support/app.ts';
import { tickChecklist } from './support/steps.ts';

const EXAMPLE = 'full_charge_4500W_rest.csv';
const logPath = (name) => fixture(`simulated/logs/${name}`);

async function seedJob(home, name, path, details = {}) {
  const folder = join(home, 'jobs', name);
  await createJob(folder, { name, units: 'metric', tank: { volumeL: 189.3, elementW: 4500 }, ...details });
  await addImport(folder, [path], {});
  return folder;
}

async function saved(app, home, button, fileName) {
  const path = join(home, fileName);
  await app.willSaveAs(path);
  await app.button(button).click();
  await expect.poll(() => existsSync(path), { timeout: 90_000 }).toBe(true);
  if (process.env.TANKFIT_SCREENSHOTS) copyFileSync(path, join(process.env.TANKFIT_SCREENSHOTS, fileName));
  return fileName.endsWith('.pdf')
    ? execFileSync('pdftotext', [path, '-'], { encoding: 'utf8' }).replace(/\s+/g, ' ')
    : readFileSync(path, 'utf8');
}

test('a misfit fails and leads to Help; plot, residuals and report are those of the fit', async ({ launch, home }) => {
  await seedJob(home, 'Loop', fixture('cases/log-recirculation.csv'));
  await seedJob(home, 'One node', logPath('mixed_lower_rest.csv'));
  const folder = await seedJob(home, 'Gap', logPath(EXAMPLE));
  await updateJob(folder, () => ({ exclusions: [{ logName: EXAMPLE, startS: 18_000, endS: 28_800, reason: 'Tap' }] }));
  const app = await launch();
  const { page, button, go, inspect } = app;
  const verdict = page.getByRole('region', { name: 'Verdict' });

  await button('Loop').click();
  await expect(verdict).toContainText(/Neither model can be used.*recirculation/);
  await inspect('fit-misfit');
  await verdict.getByRole('button', { name: /^Help on/ }).click();
  await expect(page.locator('section[aria-current] h3')).toBeInViewport();
  await inspect('help-entry');
  await page.getByLabel('Search the help').fill('Neither element ran');
  await expect(page.getByRole('heading', { name: 'An element never ran' })).toBeInViewport();
  await expect(page.locator('section[aria-current]')).toContainText('Next: Run a test');
  await inspect('help-search');
  await page.getByLabel('Search the help').fill('content security policy');
  await expect(page.locator('mark', { hasText: 'security' })).toBeInViewport();
  await button('Back').click();
  await expect(verdict).toBeVisible();

  await go('All jobs');
  await button('One node').click();
  await expect(verdict).toContainText('The one-node model is good.');
  await go('Export');
  expect(await saved(app, home, 'Save PDF…', 'one-node.pdf')).toContain('Pass: The one-node model is good.');

  await go('All jobs');
  await button('Gap').click();
  await verdict.waitFor();
  const { rmseK } = (await readChosenModel(folder)).model.layered;
  await expect(page.getByRole('main')).toContainText(`misses the readings by ${rmseK.toFixed(2)} K`);
  const residuals = page.getByRole('img', { name: 'Residuals, measured less simulated' });
  const worstDrawnK = () =>
    residuals.evaluate(({ data }) => data && Math.max(...data.flatMap(({ y }) => [...y].map((k) => Math.abs(k) || 0))));
  await expect.poll(worstDrawnK).toBeLessThan(0.5);
  await inspect('fit-excluded');
  await go('Export');
  const [header, ...rows] = (await saved(app, home, 'Save residuals…', 'residuals.csv')).trim().split(/\r?\n/);
  const column = header.split(',').indexOf('layered_residual_K');
  const squares = rows.reduce((total, row) => total + Number(row.split(',')[column]) ** 2, 0);
  expect(Math.sqrt(squares / rows.length)).toBeCloseTo(rmseK, 3);
  expect(await saved(app, home, 'Save PDF…', 'gap.pdf')).toMatch(/"Refined" \(layered\), on 22 h \d+ min of the 25 h/);
});

test('a good fit outlasts stale data, an empty refit and the loss of its log', async ({ launch, home }) => {
  const folder = await seedJob(home, 'Kept', logPath(EXAMPLE));
  const { fit: good } = await fitJob(folder, { runTask: runTaskInline });
  await updateJob(folder, () => ({ exclusions: [{ logName: EXAMPLE, startS: 60, endS: 90_000, reason: 'Oops' }] }));
  const app = await launch();
  const { page, button, go, inspect } = app;
  const [main, verdict] = [page.getByRole('main'), page.getByRole('region', { name: 'Verdict' })];

  await button('Kept').click();
  await expect(verdict).toContainText('This fit is out of date');
  await expect(main).toContainText(`misses the readings by ${good.model.layered.rmseK.toFixed(2)} K`);
  await inspect('fit-stale');
  await button('Fit again').click();
  await expect(main).toContainText('The earlier fit stays in use');
  await expect(verdict).toContainText('Neither model can be used.');
  await inspect('fit-not-taken');
  await button('Show the fit in use').click();
  await expect(verdict).toContainText('The three-node model can be installed');
  expect((await readChosenModel(folder)).model).toEqual(good.model);

  await go('Export');
  expect(JSON.parse(await saved(app, home, 'Save model…', 'stale.json')).threeNode.verdict).toBe('warn');
  expect(await saved(app, home, 'Save PDF…', 'stale.pdf')).toMatch(/Warning: .*This fit is out of date/);
  await inspect('export-stale');

  await updateJob(folder, () => ({ imports: [], exclusions: [] }));
  await addImport(folder, [logPath('heldout_4500W.csv')], {});
  await go('Fit');
  await expect(main).toContainText('The data of this fit has gone');
  await button('Fit again').click();
  await expect(main).toContainText('misses the readings by');
  await go('Compare');
  await page
    .getByRole('button', { name: /^Bring back Refined/ })
    .last()
    .click();
  await button('Use Refined (2)').click();
  await expect.poll(async () => (await readChosenModel(folder)).model).toEqual(good.model);
});

test('Compare keeps its entries, labels and scores, and takes a removal back', async ({ launch, home }) => {
  const folder = await seedJob(home, 'Bench', logPath('heldout_4500W.csv'), { units: 'us' });
  for (const stepS of [60, 600]) {
    await fitJob(folder, { runTask: runTaskInline, settings: { name: `Step ${stepS}`, method: 'ols', stepS } });
  }
  await fitJob(folder, { runTask: runTaskInline, settings: { name: 'Published', method: 'ols' } });
  await fitJob(folder, { runTask: runTaskInline });
  const { page, button, go, inspect, resize } = await launch();
  const scores = page.getByRole('region', { name: 'Scores' });
  const settled = async () => {
    await expect(page.locator('.updating[aria-busy=true]')).toHaveCount(0);
    return scores.getByRole('table').innerText();
  };
  await resize(1366, 1900);
  await button('Bench').click();
  await go('Compare');

  await button('New fit…').click();
  await page.getByLabel('Name').fill('Too big');
  await page.getByLabel('V_u at least').fill('90');
  await page.keyboard.press('Enter');
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('alert')).toContainText(/the upper volume leave no possible value.* 48 gal/);
  await expect(page.getByLabel('Name')).toHaveValue('Too big');
  await inspect('compare-impossible');
  await page.getByLabel('V_u at least').fill('22');
  await page.getByLabel('V_u at most').fill('22');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('row', { name: /Upper volume/ })).toContainText('22.0 gal (fixed)');
  await expect(page.getByRole('row', { name: /Three-node model/ })).toContainText('A value is fixed');
  await expect(scores).toContainText('Too big, three-node');

  const before = await settled();
  await button('Use Too big').click();
  await expect(button('Use Refined')).toBeVisible();
  expect(await settled()).toBe(before);
  const table = page.getByRole('group', { name: 'Parameters of each fit' });
  await table.evaluate((element) => element.scrollTo(element.scrollWidth, 0));
  await expect(table.getByRole('rowheader', { name: /Upper volume/ })).toBeInViewport({ ratio: 0.95 });
  await inspect('compare-many');

  await button('Remove Published').click();
  await button('Undo').click();
  for (const name of ['Published', 'Step 60', 'Step 600', 'Refined']) await button(`Remove ${name}`).click();
  await expect(scores.getByRole('rowheader')).toHaveCount(4);
  await inspect('compare-removed');
  await go('Logs');
  await go('Compare');
  await expect(scores.getByRole('rowheader')).toHaveCount(4);
  expect((await listFits(folder)).fits).toHaveLength(1);
});

test('a second test that is stopped at once does not cost the first its fit', async ({ launch, home }) => {
  const folder = join(home, 'jobs', 'job');
  await (await testBench({ folder })).run('quick');
  await updateJob(folder, () => ({ name: 'Twice', units: 'metric', connection: { kind: 'practice' } }));
  const { fit: good } = await fitJob(folder, { runTask: runTaskInline });
  const app = await launch();
  const { page, button, go } = app;
  await button('Twice').click();
  await go('Test');
  await button('Test again').click();
  await tickChecklist(app);
  await button('Start the test').click();
  await page.getByRole('button', { name: 'Stop', exact: true }).click();
  await button('Fit the models').click();
  await expect(page.getByRole('main')).toContainText(`misses the readings by ${good.model.layered.rmseK.toFixed(2)} K`);
  await button('Fit again').click();
  await expect(page.getByRole('main')).toContainText('The earlier fit stays in use');
  expect((await readChosenModel(folder)).model).toEqual(good.model);
});
