import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listJobs } from '../../main/jobs/job-store.ts';
import { expect, test } from './support/app.ts';

test('makes a job in US units, refuses bad entries, and opens it again beside a damaged one', async ({
  launch,
  home,
}) => {
  const name = '<b>Smith & Sons</b>';
  const first = await launch();
  await first.button('New job').click();
  await first.page.getByText('US', { exact: true }).click();
  await first.page.getByLabel('Temperature limit').fill('180');
  await first.button('Create job').click();
  await expect(first.page.getByText('At most 149 °F without a mixing valve.')).toBeVisible();
  await expect(first.page.getByLabel('Job name')).toBeFocused();
  await first.inspect('new-job-refused');

  await first.page.getByLabel('Job name').fill(name);
  await first.page.getByLabel('Tank volume').fill('50');
  await first.page.getByLabel('Element rating').fill('4500');
  await first.page.getByLabel('Temperature limit').fill('131');
  await first.page.keyboard.press('Enter');
  await expect(first.page.getByRole('banner')).toContainText(name);
  await first.quit();
  const { job } = (await listJobs(join(home, 'jobs'))).find((listing) => listing.job.name === name);
  expect(job.tank.volumeL).toBeCloseTo(189.27, 2);
  expect(job.tank.limitC).toBeCloseTo(55, 9);

  mkdirSync(join(home, 'jobs', 'torn'));
  writeFileSync(join(home, 'jobs', 'torn', 'job.json'), '{"formatVersion": 1,\n"name": "Tor');
  const second = await launch();
  await expect(second.page.getByRole('row', { name: /Cannot be opened/ })).toContainText('job.json, line 2');
  await expect(second.page.getByRole('row', { name })).toContainText('50 gal');
  await second.inspect('jobs');
  await second.button(name).click();
  await second.go('Job');
  await second.page.getByLabel('Tank volume').waitFor();
  await second.page.reload();
  await expect(second.page.getByLabel('Tank volume')).toHaveValue('50');
  await second.inspect('job');
  await second.go('Help');
  await second.button('Architecture').click();
  await expect(second.page.getByRole('heading', { name: 'Architecture' })).toBeVisible();
  await second.inspect('help');
});

test('confines the window', async ({ launch }) => {
  const { page, electron, problems, button } = await launch();
  await button('New job').waitFor();
  const preferences = await electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect(await page.evaluate(() => [typeof require, typeof process, window.open('tankfit://app/')])).toEqual([
    'undefined',
    'undefined',
    null,
  ]);

  const refusal = async (name, input) =>
    (await page.evaluate((request) => window.tankfit.request(request), { id: '1', name, input })).failure.message;
  expect(await refusal('constructor', {})).toMatch(/no call named/);
  expect(await refusal('readJob', { folder: 7 })).toMatch(/^Folder: /);
  expect(problems).toEqual([]);

  const inlineScriptRan = await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }));
    return window.ran === true;
  });
  expect(inlineScriptRan).toBe(false);
  await expect.poll(() => problems.join()).toMatch(/Content Security Policy/);
  problems.length = 0;
});
