import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createJob } from '../../main/jobs/job-store.ts';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import { loopbackServer } from '../support/loopback-server.ts';
import { fixture } from '../support/paths.ts';
import { PRICE_TOKEN, priceServer } from '../support/price-server.ts';
import { expect, test } from './support/app.ts';
import { filesHolding } from './support/steps.ts';

test('opens prices without losing the typed tariff, sets a price source, and tests a webhook', async ({
  launch,
  home,
}) => {
  const folder = join(home, 'jobs', 'House');
  await createJob(folder, { name: 'House', tank: PRACTICE_TANK_SPEC, connection: { kind: 'practice' } });
  // A week ahead, so that the practice tank's fast clock always finds its day published.
  const [seller, hook] = [await priceServer(() => Date.now() / 1000 + 7 * 86_400), await loopbackServer()];
  const { page, button, go, inspect, willOpen } = await launch();
  await button('House').click();
  await go('Controller');

  await button('Settings and tariff').click();
  await page.getByLabel('Usual price per kWh').fill('0.33');
  const bare = join(home, 'bare.csv');
  writeFileSync(bare, 'time,price\n2026-06-01 00:00,85\n2026-06-01 01:00,120\n');
  await willOpen(bare);
  await button('Open prices…').click();
  await expect(page.getByText('implausibly high')).toBeVisible();
  await button('Per MWh').scrollIntoViewIfNeeded();
  await inspect('prices-question');
  await button('Per MWh').click();
  await expect(page.getByText(/2 prices, .* from 0.085 to 0.12/)).toBeVisible();
  await willOpen(fixture('cases/prices-missing-day.csv'));
  await button('Open prices…').click();
  await expect(page.getByText('missing from 2026-06-03')).toBeVisible();
  await page.getByLabel('VAT, %').fill('25');
  await expect(page.getByText(/EUR per kWh. With the charges: from -0.025 to 0.375/)).toBeVisible();
  await button('Add a network period').click();
  await page.getByRole('group', { name: 'Network period 1' }).scrollIntoViewIfNeeded();
  await inspect('prices-opened');
  await button('Back to the typed tariff').click();
  await expect(page.getByLabel('Usual price per kWh')).toHaveValue('0.33');
  await button('Cancel').click();

  const source = page.getByRole('region', { name: 'Price source' });
  await button('Choose a source').click();
  await source.getByLabel('Other address (optional)').fill(seller.url);
  await source.getByLabel('Token', { exact: true }).fill('a-wrong-token');
  await button('Use this source').click();
  await expect(source).toContainText('This is needed.');
  await source.getByLabel('Bidding zone').first().fill('NO1');
  await source.getByLabel('VAT, %').fill('25');
  await button('Use this source').click();
  await expect(source).toContainText('Check the token');
  await inspect('price-source-form');
  await source.getByLabel('Token', { exact: true }).fill(PRICE_TOKEN);
  await button('Use this source').click();
  await expect(source).toContainText(/ENTSO-E, NO1: prices in EUR are known until .*25% VAT/);
  await expect(button('Use this source')).toBeHidden();

  const webhook = page.getByRole('group', { name: 'Webhook' });
  await webhook.getByRole('button', { name: 'Set up' }).click();
  await webhook.getByLabel('Address').fill(`${hook.url}/a-secret-topic`);
  await webhook.getByRole('button', { name: 'Save' }).click();
  await button('Send a test').click();
  await expect(webhook).toContainText('The test was accepted.');
  expect(hook.requests.at(-1).query.title).toMatch(/^A test/);
  await page.getByRole('group', { name: 'MQTT' }).getByRole('button', { name: 'Set up' }).click();
  await page.getByRole('group', { name: 'Home Assistant' }).scrollIntoViewIfNeeded();
  await inspect('outbox');
  await expect(page.getByRole('main')).not.toContainText('a-secret-topic');
  const kept = (name) => [join(folder, 'practice-controller', name)];
  expect([filesHolding(home, 'a-secret-topic'), filesHolding(home, PRICE_TOKEN)]).toEqual([
    kept('outbox.json'),
    kept('price-source.json'),
  ]);
  await Promise.all([seller.close(), hook.close()]);
});
