import { existsSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { packJob } from '../../main/job-file/pack-job.ts';
import { fitJob } from '../../main/jobs/fit-job.ts';
import { addImport } from '../../main/jobs/imports.ts';
import { createJob, readJob, updateJob } from '../../main/jobs/job-store.ts';
import { runTaskInline } from '../../main/workers/tasks.ts';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import { DEFAULT_FITS } from '../../shared/job/saved-fit.ts';
import { fixture } from '../support/paths.ts';
import { expect, test } from './support/app.ts';
import { filesHolding } from './support/steps.ts';

async function seed(home, name, method) {
  const folder = join(home, 'jobs', name);
  await createJob(folder, { name, tank: PRACTICE_TANK_SPEC });
  if (!method) return folder;
  await addImport(folder, [fixture('simulated/logs/sequence_4500W_rest.csv')], {});
  await fitJob(folder, { runTask: runTaskInline, settings: DEFAULT_FITS[method] });
  return folder;
}

test('tells jobs apart, archives and removes them, and notices one that has gone or comes twice', async ({
  launch,
  home,
}) => {
  const good = await seed(home, 'Good', 'refined');
  await seed(home, 'Bad', 'ols');
  const [old, held, moved] = [await seed(home, 'Old'), await seed(home, 'Held'), await seed(home, 'Küche')];
  await seed(home, 'Spare');
  const snapshot = { switchedOn: { lower: true, upper: true }, settings: null };
  await updateJob(held, () => ({ takenOver: { at: '2026-01-01T00:00:00Z', snapshot } }));
  const { page, button, go, inspect, electron, willOpen } = await launch({ XDG_DATA_HOME: join(home, 'data') });
  const row = (name) => page.getByRole('row', { name });
  const choose = async (name, item) => {
    await button(`More for ${name}`).click();
    await page.getByRole('menuitem', { name: item }).click();
  };
  await expect(row('Good')).toContainText(/Fit (passed|has warnings)/);
  await expect(row('Bad')).toContainText('Fit failed');

  const before = await readJob(old);
  await button('Old').click();
  await go('All jobs');
  await page.getByText('US', { exact: true }).click();
  await expect(row('Good')).toContainText('50 gal');
  expect(await readJob(old)).toEqual(before);

  await choose('Old', 'Archive');
  await expect(row('Old')).toBeHidden();
  expect((await readJob(old)).updatedAt).toBe(before.updatedAt);
  await inspect('job-list');
  await page.getByLabel('Find a job').fill('old');
  await expect(row('Old')).toContainText('Archived');
  await page.getByLabel('Find a job').fill('kuche');
  await expect(row('Küche')).toBeVisible();
  await page.getByLabel('Find a job').fill('boiler');
  await button('Clear the search').click();

  const dialog = page.getByRole('dialog');
  await choose('Held', 'Move to the bin…');
  await dialog.getByRole('button', { name: 'Move to the bin' }).click();
  await expect(dialog).toContainText('has not been handed back');
  await inspect('job-remove');
  await dialog.getByRole('button', { name: 'Keep it' }).click();
  await page.getByLabel('Show the archive (1)').check();
  await choose('Old', 'Move to the bin…');
  await dialog.getByRole('button', { name: 'Move to the bin' }).click();
  await expect(page.getByText("“Old” is in the system's bin.")).toBeVisible();
  await expect(page.getByRole('banner')).toContainText('No job open');
  expect(existsSync(old)).toBe(false);
  if (process.platform === 'linux')
    expect((await readJob(join(home, 'data', 'Trash', 'files', 'Old'))).id).toBe(before.id);

  await button('Küche').click();
  await go('Job');
  await page.getByLabel('Notes').waitFor();
  renameSync(moved, join(home, 'elsewhere'));
  await go('Logs');
  await expect(page.getByRole('main')).toContainText("The job's folder is no longer there");
  await button('Try again').click();
  const toast = page.locator('.notes').getByRole('alert');
  await expect(toast).toContainText('no longer there');
  const [screen, note] = [await page.getByRole('main').boundingBox(), await toast.boundingBox()];
  expect(note.y, 'a note covers nothing of the screen').toBeGreaterThanOrEqual(screen.y + screen.height - 1);
  await inspect('job-lost');
  renameSync(join(home, 'elsewhere'), moved);
  await button('Try again').click();
  await expect(page.getByRole('banner')).toContainText('Küche');
  await expect(toast).toBeHidden();

  await go('All jobs');
  await packJob(good, join(home, 'good.tankfit'));
  await willOpen(join(home, 'good.tankfit'));
  for (const [response, added] of [
    [0, 0],
    [1, 1],
  ]) {
    const asked = await electron.evaluateHandle(({ dialog }, response) => {
      const messages = [];
      dialog.showMessageBox = async (_window, { message }) => messages.push(message) && { response };
      return messages;
    }, response);
    await button('Open job file…').click();
    await expect(page.getByRole('heading', { name: 'Fit', exact: true })).toBeVisible();
    expect(await asked.jsonValue()).toEqual(['"Good" is among your jobs already.']);
    expect(readdirSync(join(home, 'jobs'))).toHaveLength(5 + added);
    await go('All jobs');
  }
});

test('what was typed outlasts the screen and the app, but for passwords', async ({ launch, home }) => {
  const cellar = await seed(home, 'Cellar');
  await seed(home, 'Loft');
  const first = await launch();
  await first.button('New job').click();
  await first.page.getByLabel('Job name').fill('Garage');
  await first.go('All jobs');
  await first.button('Cellar').click();
  await first.page.getByRole('radio', { name: /A heater/ }).click();
  await first.page.getByLabel('Address', { exact: true }).fill('127.0.0.1:9');
  await first.page.getByLabel('Password', { exact: true }).fill('open-sesame');
  await first.go('Job');
  await first.page.getByLabel('Notes').fill('Anode replaced');
  await first.page.getByText('US', { exact: true }).click();
  await first.page.getByLabel('Temperature limit').fill('115');
  await first.page.getByText('Metric', { exact: true }).click();
  await expect(first.page.getByLabel('Temperature limit')).toHaveValue('46.1');
  await first.go('Connect');
  await expect(first.page.getByLabel('Password', { exact: true })).toHaveValue('open-sesame');
  await first.go('All jobs');
  await first.button('Loft').click();
  await first.page.getByRole('radio', { name: /A heater/ }).click();
  await first.page.getByLabel('Address', { exact: true }).fill('admin:open-sesame@127.0.0.1');
  await first.go('Job');
  await expect(first.page.getByLabel('Notes')).toHaveValue('');
  await first.quit();
  expect(filesHolding(home, 'open-sesame')).toEqual([]);

  const { page, button, go, inspect } = await launch();
  await button('New job').click();
  await expect(page.getByLabel('Job name')).toHaveValue('Garage');
  await button('Cancel').click();
  await button('Cellar').click();
  await expect(page.getByLabel('Address', { exact: true })).toHaveValue('127.0.0.1:9');
  await expect(page.getByLabel('Password', { exact: true })).toHaveValue('');
  await go('Job');
  await expect(page.getByLabel('Notes')).toHaveValue('Anode replaced');
  await expect(page.getByRole('note')).toContainText('not saved yet');
  await inspect('job-draft');
  expect((await readJob(cellar)).notes).toBe('');
  await button('Save changes').click();
  await expect(page.getByRole('note')).toBeHidden();
  expect(await readJob(cellar)).toMatchObject({ notes: 'Anode replaced', tank: { limitC: expect.closeTo(46.111, 3) } });
  await page.getByLabel('Notes').fill('A slip');
  await button('Discard the changes').click();
  await expect(page.getByLabel('Notes')).toHaveValue('Anode replaced');
  await go('All jobs');
  await button('New job').click();
  await expect(page.getByLabel('Job name')).toHaveValue('');
});
