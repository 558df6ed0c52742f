import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ServedTank } from '../../main/heaters/simulators/served-tank.ts';
import { serveAsShelly } from '../../main/heaters/simulators/shelly-simulator.ts';
import { readStore } from '../../main/heaters/stores/push-to-store.ts';
import { fitJob } from '../../main/jobs/fit-job.ts';
import { addImport } from '../../main/jobs/imports.ts';
import { createJob, readJob } from '../../main/jobs/job-store.ts';
import { wallClock } from '../../main/system/clock.ts';
import { runTaskInline } from '../../main/workers/tasks.ts';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import { DEFAULT_FITS } from '../../shared/job/saved-fit.ts';
import { fixture } from '../support/paths.ts';
import { expect, test } from './support/app.ts';

async function seedJob(home, name, method, details = {}) {
  const folder = join(home, 'jobs', name);
  await createJob(folder, { name, tank: PRACTICE_TANK_SPEC, connection: { kind: 'practice' }, ...details });
  await addImport(folder, [fixture('simulated/logs/sequence_4500W_rest.csv')], {});
  if (method) await fitJob(folder, { runTask: runTaskInline, settings: DEFAULT_FITS[method] });
  return folder;
}

test('pushes, undoes and stores a model, sets the controller up, and never pushes a failed fit', async ({
  launch,
  home,
}) => {
  const folder = await seedJob(home, 'Good', 'refined');
  await seedJob(home, 'Failed', 'ols', { units: 'us' });
  await seedJob(home, 'Unfitted', null, { connection: null });
  const inData = (name) => JSON.parse(readFileSync(join(folder, 'practice-controller', name), 'utf8'));
  const { page, button, go, inspect } = await launch();
  const values = page.getByRole('region', { name: 'Old and new values' });
  const open = async (name) => {
    await go('All jobs');
    await button(name).click();
    await go('Install');
  };

  await open('Good');
  await expect(values).toContainText('It holds no model.');
  await inspect('install');
  await button('Push the model').click();
  await expect(values).toContainText('Read back and compared');
  await expect(values).toContainText('It holds this model.');
  await inspect('install-pushed');
  process.kill(inData('controller.lock').pid, 'SIGKILL');
  await go('Controller');
  await expect(page.getByRole('region', { name: 'Active model' })).toContainText(
    (await readJob(folder)).installs[0].modelId,
  );

  await button('Settings and tariff').click();
  await page.getByLabel('Coolest outlet').fill('90');
  await page.getByLabel('Run a weekly hygiene cycle').check();
  await expect(page.getByText('At most 63 °C.')).toBeVisible();
  await expect(button('Save to the controller')).toBeDisabled();
  await inspect('controller-settings');
  await page.getByLabel('Coolest outlet').fill('45');
  await page.getByLabel('Run a weekly hygiene cycle').uncheck();
  await button('Save to the controller').click();
  await button('Push or undo').click();
  expect(inData('configuration.json').settings.band.lowC).toBe(45);
  await button('Undo the last push').click();
  await expect(values).toContainText('The controller holds no model, as before.');

  const shelly = await serveAsShelly(new ServedTank(wallClock(), {}), 0);
  try {
    await page.getByText('Store on another device').click();
    await expect(page.getByRole('note')).toContainText('does not run the model');
    await page.getByLabel('Address').fill(shelly.url);
    await button('Use this device').click();
    await button('Push the model').click();
    await expect(values).toContainText('Read back and compared');
    await inspect('install-store');
    const store = { link: shelly.profile.link, at: 'tankfit.model' };
    expect((await readStore(store)).threeNode.V_m).toBeCloseTo(0.093, 2);
    await button('Undo the last push').click();
    await expect(values).toContainText('The store holds no model');
    expect(await readStore(store)).toBeNull();
  } finally {
    await shelly.close();
  }
  expect((await readJob(folder)).installs.map(({ action }) => action)).toEqual(['push', 'undo', 'push', 'undo']);

  await open('Failed');
  await expect(page.getByRole('main')).toContainText('cannot be pushed');
  await expect(values).toContainText('It holds no model.');
  await expect(button('Push the model')).toBeDisabled();
  await inspect('install-failed');
  await open('Unfitted');
  await page.getByText('No model to install yet').waitFor();
  await go('Controller');
  await page.getByLabel('Controller address').fill('tank');
  await page.getByLabel(/^Token/).fill('x');
  await button('Pair').click();
  await page.getByText("That is not a controller's address").waitFor();
  await inspect('pairing-refused');
});
