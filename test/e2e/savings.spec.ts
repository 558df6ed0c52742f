import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readHousehold } from '../../main/jobs/household-file.ts';
import { addImport } from '../../main/jobs/imports.ts';
import { createJob } from '../../main/jobs/job-store.ts';
import { fixture } from '../support/paths.ts';
import { expect, test } from './support/app.ts';

test("previews the savings of a fitted tank on the customer's tariff", async ({ launch, home }) => {
  test.slow();
  const folder = join(home, 'jobs', 'Home');
  await createJob(folder, { name: 'Home', units: 'us', tank: { volumeL: 189.3, elementW: 4500 } });
  await addImport(folder, [fixture('simulated/logs/sequence_4500W_rest.csv')], {});
  const { page, button, go, inspect, resize, willOpen } = await launch();
  const result = page.getByRole('region', { name: 'Result' });
  const drawn = (name) =>
    expect(page.getByRole('img', { name, exact: true }).locator('.main-svg').first()).toBeVisible();
  await button('Home').click();
  await go('Savings');
  await expect(page.getByRole('heading', { name: 'No model to simulate yet' })).toBeVisible();

  const price = page.getByRole('group', { name: 'Period 1' }).getByLabel('$ per kWh');
  await price.fill('');
  await page.getByLabel('People').fill('4');
  await expect(page.getByRole('note')).toContainText('Not saved until corrected: the tariff. The rest is saved.');
  await inspect('savings-empty');
  await button('Go to Fit').click();
  await expect(page.getByRole('region', { name: 'Verdict' })).toBeVisible();
  expect(await readHousehold(folder)).toMatchObject({ people: 4, tariff: { periods: [{ pricePerKWh: 0.47 }] } });

  await go('Savings');
  await expect(price).toHaveValue('');
  await expect(button('Simulate')).toBeDisabled();
  await price.pressSequentially('0.505');
  await expect(page.getByRole('note')).toBeHidden();
  await page.getByLabel('Hottest').fill('140');
  await page.getByLabel('Coolest').fill('131');
  await button('Simulate').click();
  await expect(page.getByText(/The band of 131 °F to 140 °F cannot be reached/)).toBeVisible();
  await page.getByLabel('Coolest').fill('115');
  await page.getByLabel('Hottest').fill('125');

  await button('Simulate').click();
  await expect(page.getByRole('region', { name: 'So far' })).toContainText('Time switch');
  await button('Cancel').click();
  await expect(page.getByRole('region', { name: 'So far' })).toBeHidden();
  await button('Simulate').click();
  await expect(result).toContainText(/The planner saves \d+%, with \d\.\d% of the water cold/, { timeout: 400_000 });
  await expect(result.getByRole('rowheader')).toHaveText([
    'Thermostat',
    'Planner',
    'Time switch',
    'With a label model',
    'Perfect foresight',
  ]);
  await expect(result).toContainText('Simulated');
  await drawn('Tank temperature by height over the day');
  await inspect('savings');

  await page.getByText('The paper’s study', { exact: true }).click();
  await page.getByLabel('Hot water a day').fill('48');
  await button('Simulate').click();
  await expect(result).toContainText(/three-node MPC saves [2-4]\d%, with [01]\.\d% of the water cold/);
  await button('Run the sweeps').click();
  await button('Cancel').click();
  await button('Run the sweeps').click();
  await expect(page.getByRole('rowheader', { name: 'One-node, doubled power' })).toBeVisible({ timeout: 400_000 });
  await go('Job');
  await go('Savings');
  await page.getByText('The paper’s study', { exact: true }).click();
  await resize(1366, 2700);
  await drawn('Cold water by forecast error');
  await inspect('savings-sweeps');

  const prices = join(home, 'prices.csv');
  await willOpen(prices);
  writeFileSync(prices, 'time,price\n0,0.2\n3600,dear\n');
  await button('Open prices…').click();
  await expect(page.getByText('prices.csv, line 3')).toBeVisible();
  writeFileSync(prices, 'time,price\n0,-0.02\n43200,0.4\n');
  await button('Open prices…').click();
  await expect(page.getByText(/2 prices, .* from -0.02 to 0.4/)).toBeVisible();
  await expect(page.getByText('These results are out of date')).toBeVisible();
  await willOpen(fixture('simulated/draws/daily_draws.csv'));
  await button('Open draws…').click();
  await expect(page.getByLabel('Hot water a day')).toHaveValue('36');
  await button('Simulate').click();
  await expect(result).toContainText('36 gal a day');
  await expect(result).toContainText('The price series does not cover');
});

test('shows the results that an earlier session left with the job, and says that they are out of date', async ({
  launch,
  home,
}) => {
  const folder = join(home, 'jobs', 'Home');
  await createJob(folder, { name: 'Home', units: 'metric', tank: { volumeL: 189.3, elementW: 4500 } });
  for (const kind of ['everyday', 'paper'])
    copyFileSync(fixture(`formats/study-${kind}-v1.json`), join(folder, `study-${kind}.json`));
  const { page, button, go } = await launch();
  const result = page.getByRole('region', { name: 'Result' });
  await button('Home').click();
  await go('Savings');
  await expect(result).toContainText('The planner saves 16%');
  await expect(page.getByText('The model has changed.')).toBeVisible();
  await page.getByText('The paper’s study', { exact: true }).click();
  await expect(result).toContainText('The three-node MPC saves 34%');
});
