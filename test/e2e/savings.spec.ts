import { writeFileSync } from 'node:fs';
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

  const peak = page.getByRole('group', { name: 'Period 1' });
  await peak.getByLabel('$ per kWh').fill('');
  await expect(peak).toContainText('Enter a price');
  await peak.getByLabel('$ per kWh').pressSequentially('0.505');
  await peak.getByText('Sun', { exact: true }).click();
  await page.getByLabel('Hot water a day').fill('48');
  await inspect('savings-empty');
  await button('Go to Fit').click();
  await expect(page.getByRole('region', { name: 'Verdict' })).toBeVisible();
  expect(await readHousehold(folder)).toMatchObject({
    gallons: expect.closeTo(48),
    tariff: { periods: [{ pricePerKWh: 0.505, weekdays: [1, 2, 3, 4, 5, 6] }] },
  });

  await go('Savings');
  await button('Simulate').click();
  await expect(result).toContainText(/three-node MPC saves [2-4]\d%, with [01]\.\d% of the water cold/);
  await expect(result).toContainText('Simulated');
  await drawn('Tank temperature by height over the day');
  await inspect('savings');

  await button('Run the sweeps').click();
  await button('Cancel').click();
  await button('Run the sweeps').click();
  await expect(page.getByRole('rowheader', { name: 'One-node, doubled power' })).toBeVisible({ timeout: 400_000 });
  await go('Job');
  await go('Savings');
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
