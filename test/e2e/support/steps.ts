import { expect } from '@playwright/test';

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
