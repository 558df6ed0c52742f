import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { readJob } from '../../../main/jobs/job-store.ts';
import { readModelFile } from '../../../main/model-file/read-model-file.ts';
import { PAPER_TANK } from '../../../shared/tank/paper-tank.ts';

export const setSpeed = ({ page }, speed) => page.getByText(`${speed}×`, { exact: true }).click();

export async function tickChecklist({ page }) {
  const boxes = page.getByRole('main').getByRole('checkbox');
  await boxes.first().waitFor();
  for (const box of await boxes.all()) await box.check();
}

/** From an empty app to the end of an overnight test on the practice tank. */
export async function testPracticeTank(app) {
  const { page, button, inspect } = app;
  await button('New job').click();
  await button('Fill in the practice tank').click();
  await page.getByLabel('Address').fill('Training room');
  await inspect('new-job');
  await button('Create job').click();

  await button('Connect to the practice tank').waitFor();
  await inspect('connect');
  await button('Connect to the practice tank').click();
  await expect(page.getByRole('banner')).toContainText('Simulated');
  await expect(button('Check the wiring')).toBeDisabled();
  await tickChecklist(app);
  await button('Check the wiring').click();
  await expect(page.getByRole('region', { name: 'Wiring check' })).toContainText('Passed');
  await inspect('wiring-check');
  await button('Go on to the test').click();

  await button('Start the test').waitFor();
  await tickChecklist(app);
  await inspect('test-setup');
  await button('Start the test').click();
  await setSpeed(app, 600);
  await page.getByRole('heading', { name: 'Heating with the lower element' }).waitFor();
  await setSpeed(app, 60);
  await expect(page.getByRole('button', { name: 'Stop', exact: true })).toBeInViewport();
  await expect(page.locator('.scatterlayer .trace').first()).toBeAttached();
  await inspect('test-heating');
  await setSpeed(app, 6000);
  await button('Fit the models').waitFor({ timeout: 240_000 });
  await inspect('test-finished');
}

/** From a finished test to a fit that finds the practice tank's volumes. Gives the job's model file. */
export async function fitPracticeTank({ page, button, inspect }, folder) {
  await button('Fit the models').click();
  await expect(page.getByRole('region', { name: 'Verdict' })).toContainText('The three-node model');
  await expect(page.locator('.scatterlayer .trace').first()).toBeAttached();
  await inspect('practice-fit');
  const model = await readModelFile(join(folder, 'model.json'));
  for (const name of ['V_l', 'V_m', 'V_u']) {
    expect(Math.abs(model.threeNode.parameters[name] / PAPER_TANK[name] - 1), name).toBeLessThan(0.05);
  }
  expect(model.simulated).toBe(true);
  return model;
}

/** Pushes the model, and finds it on the practice controller, also after that has been killed. */
export async function installOnPracticeController({ page, button, go, inspect }, folder) {
  await go('Install');
  await button('Push the model').click();
  await expect(page.getByText('Read back and compared').first()).toBeVisible();
  await inspect('practice-install');
  await expect.poll(async () => (await readJob(folder)).installs).toMatchObject([{ action: 'push', verified: true }]);
  const { modelId } = (await readJob(folder)).installs[0];

  const controllerPid = () =>
    JSON.parse(readFileSync(join(folder, 'practice-controller', 'controller.lock'), 'utf8')).pid;
  const killedPid = controllerPid();
  process.kill(killedPid, 'SIGKILL');
  await go('Controller');
  await expect(page.getByRole('region', { name: 'Active model' })).toContainText(modelId);
  expect(controllerPid()).not.toBe(killedPid);
}

export const onlyJobFolder = (home) => join(home, 'jobs', readdirSync(join(home, 'jobs'))[0]);

export async function pair({ page, button }, url, token) {
  await page.getByLabel('Controller address').fill(url);
  await page.getByLabel(/^Token/).fill(token);
  await button('Pair').click();
}

/** The files under `folder` that hold `text`, in either of the encodings that Chromium stores. */
export function filesHolding(folder, text) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((path) => ['utf8', 'utf16le'].some((encoding) => readFileSync(path).includes(text, 0, encoding)));
}
