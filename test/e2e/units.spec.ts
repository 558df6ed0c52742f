import { join } from 'node:path';
import { addImport } from '../../main/jobs/imports.ts';
import { createJob } from '../../main/jobs/job-store.ts';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import { fixture } from '../support/paths.ts';
import { expect, test } from './support/app.ts';
import { tickChecklist } from './support/steps.ts';

const FOREIGN = {
  US: /°C|\d\sK\b|\d\sL\b|\(L\)|W\/K|L\/min|\blitres?\b/,
  Metric: /°F|\bgal(lons?)?\b|Btu|gpm/,
};
/** A key of JSON, a flag, a figure that was never rounded, or a value that is missing. */
const FOR_MACHINES = /\b(?!kW)[a-z]{2,}[A-Z]\w*|\s--[a-z]|\d\.\d{5}|NaN|undefined|\bnull\b|\[object/;

/** What is shown and typed, but for what a file holds, whose units are the file's own. */
async function linesOf(main) {
  const fileLines = (await main.locator('pre').allInnerTexts()).flatMap((text) => text.split('\n'));
  const shown = (await main.innerText())
    .split('\n')
    .filter((line) => !fileLines.includes(line) && !/^CSV in /.test(line));
  const fields = main.locator('input:not([type=radio], [type=hidden])');
  return [...shown, ...(await fields.evaluateAll((all) => all.map(({ value }) => value)))];
}

test("every screen speaks in people's words, and in the units that were chosen", async ({ launch, home }) => {
  const folder = join(home, 'jobs', 'home');
  const tank = { ...PRACTICE_TANK_SPEC, limitC: 55 + 5 / 9 };
  await createJob(folder, { name: 'Home', tank, units: 'us', simulated: true, connection: { kind: 'practice' } });
  await addImport(folder, [fixture('simulated/logs/sequence_4500W_rest.csv')], {});
  const app = await launch();
  const { page, button, go } = app;
  const main = page.getByRole('main');
  const readInBoth = async (screen, sign) => {
    await sign.first().waitFor();
    for (const system of ['Metric', 'US']) {
      await page.getByText(system, { exact: true }).click();
      await expect(page.getByRole('radio', { name: system, exact: true })).toBeChecked();
      const strays = async () =>
        (await linesOf(main)).filter((line) => FOREIGN[system].test(line) || FOR_MACHINES.test(line));
      await expect
        .configure({ soft: true })
        .poll(strays, { message: `${screen}, ${system}`, timeout: 5000 })
        .toEqual([]);
    }
  };

  await button('Home').click();
  await readInBoth('Fit', page.getByRole('region', { name: 'Verdict' }));
  await go('Compare');
  await readInBoth('Compare', main.getByText('Stored heat'));
  await go('Savings');
  await readInBoth('Savings', button('Simulate'));
  await go('Export');
  await readInBoth('Export', button('Save job file…'));
  await go('Test');
  await readInBoth('Test', button('Start the test'));
  await go('Connect');
  await tickChecklist(app);
  await button('Check the wiring').click();
  await readInBoth('Connect', main.getByText('Passed'));
  await go('Install');
  await button('Push the model').click();
  await readInBoth('Install', main.getByText('Read back and compared'));
  await go('Controller');
  await readInBoth('Controller', button('Settings and tariff'));
  await button('Settings and tariff').click();
  await page.getByLabel('Coolest outlet').fill('200');
  await page.getByLabel('Run a weekly hygiene cycle').check();
  await readInBoth('Settings', button('Save to the controller'));
  await go('Job');
  await page.getByLabel('Temperature limit').fill('170');
  await page.getByLabel('Tank volume').fill('0.5');
  await button('Save changes').click();
  await readInBoth('Job', main.getByText('At least'));
});
