import { join } from 'node:path';
import { ControllerClient } from '../../main/controller/client/client.ts';
import { fitJob } from '../../main/jobs/fit-job.ts';
import { addImport } from '../../main/jobs/imports.ts';
import { createJob } from '../../main/jobs/job-store.ts';
import { runTaskInline } from '../../main/workers/tasks.ts';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import { startCli } from '../support/cli.ts';
import { fixture } from '../support/paths.ts';
import { test as base, expect } from './support/app.ts';
import { NO_KEYRING, startSecretService } from './support/secret-service.ts';
import { filesHolding, pair } from './support/steps.ts';

const TOKEN = 'a-token-for-the-keyring';

const test = base.extend({
  /** A controller's address. Its data lie outside the app's home. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  url: async ({}, use, testInfo) => {
    const flags = ['--heater', 'simulated', '--data', testInfo.outputPath('controller'), '--port', '0'];
    const service = startCli(['controller', ...flags], { env: { TANKFIT_TOKEN: TOKEN } });
    await use((await service.waitFor(/listening on (\S+)\n/))[1]);
    await service.stop();
  },
});

test.skip(process.platform !== 'linux', 'Other systems always have a keyring of their own.');

test('the token outlasts the app and the login in a real Secret Service, and nowhere else', async ({
  launch,
  home,
  url,
}) => {
  await createJob(join(home, 'jobs', 'cellar'), { name: 'Cellar', tank: PRACTICE_TANK_SPEC });
  const loggedIn = async (user, work) => {
    const keyring = await startSecretService(join(home, user));
    try {
      const app = await launch(keyring.env);
      await app.button('Cellar').click();
      await app.go('Controller');
      await work(app, app.page.getByRole('region', { name: 'What it is doing' }));
      await app.quit();
    } finally {
      await keyring.stop();
    }
  };

  await loggedIn('ada', async (app, activity) => {
    await pair(app, url, TOKEN);
    await expect(app.page.getByText('The token is in the system keyring.')).toBeVisible();
    await expect(activity).toBeVisible();
  });
  expect(filesHolding(home, TOKEN)).toEqual([]);
  await loggedIn('ada', (_app, activity) => expect(activity).toBeVisible());
  // The same settings under another user's keyring give nothing.
  await loggedIn('bob', ({ button }) => expect(button('Pair')).toBeVisible());
});

test('what is said of a controller goes with it, and a practice job finds its own again', async ({
  launch,
  home,
  url,
}) => {
  const folder = join(home, 'jobs', 'practice');
  await createJob(folder, { name: 'Practice', tank: PRACTICE_TANK_SPEC, connection: { kind: 'practice' } });
  await addImport(folder, [fixture('simulated/logs/sequence_4500W_rest.csv')], {});
  await fitJob(folder, { runTask: runTaskInline });
  const first = await launch(NO_KEYRING);
  const { page, button, go } = first;
  const values = (app) => app.page.getByRole('region', { name: 'Old and new values' });
  await button('Practice').click();
  await go('Install');
  await button('Pair with another').click();
  await pair(first, 'tank', TOKEN);
  await expect(page.getByText('Not paired')).toBeVisible();
  await page.getByLabel('Controller address').fill(url);
  await expect(page.getByText('Not paired')).toBeHidden();
  await go('Job');
  await go('Install');
  await expect(page.getByLabel(/^Token/)).toHaveValue(TOKEN);
  await button('Pair').click();
  await expect(page.getByText('This computer has no keyring')).toBeVisible();

  await button('Push the model').click();
  await expect(values(first)).toContainText('holds exactly what was sent');
  const client = new ControllerClient({ url, token: TOKEN });
  await client.call('undo', { body: { revision: (await client.call('history', {})).revision } });
  await expect(values(first)).toContainText('It holds no model.');
  await expect(values(first)).not.toContainText('holds exactly');
  await button('Push the model').click();
  await expect(values(first)).toContainText('holds exactly what was sent');
  await button('Use the practice controller').click();
  await expect(values(first)).toContainText('It holds no model.');
  await expect(values(first)).not.toContainText('holds exactly');
  await first.inspect('install-other-controller');

  await button('Pair with another').click();
  await pair(first, url, TOKEN);
  await expect(values(first)).toContainText('It holds this model.');
  await first.quit();
  expect(filesHolding(home, TOKEN)).toEqual([]);

  const second = await launch(NO_KEYRING);
  await second.button('Practice').click();
  await second.go('Install');
  await expect(second.page.getByLabel('Controller address')).toHaveValue(url);
  await second.inspect('pairing-forgotten');
  await second.button('Use the practice controller').click();
  await expect(values(second)).toContainText('It holds no model.');
});
