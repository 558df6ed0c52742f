import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readChosenModel } from '../../main/jobs/fit-store.ts';
import { addImport } from '../../main/jobs/imports.ts';
import { createJob } from '../../main/jobs/job-store.ts';
import { everydayLog } from '../support/truth/everyday-log.ts';
import { randomHouse, statedTank } from '../support/truth/random-house.ts';
import { expect, test } from './support/app.ts';

test("starts on the label's model, which a fit of two days of use then replaces", async ({ launch, home }) => {
  const spec = randomHouse(12);
  const folder = join(home, 'jobs', 'In service');
  await createJob(folder, { name: 'In service', units: 'metric', tank: statedTank(spec) });
  const { page, button, go, inspect } = await launch();
  const verdict = page.getByRole('region', { name: 'Verdict' });
  await button('In service').click();
  await go('Fit');
  await button('Use the label for now').click();
  await expect(verdict).toContainText('from the label, not measured');
  await inspect('fit-label');

  const { log } = everydayLog(spec, { days: 2, rowS: 60 });
  const columns = [log.timeS, ...log.sensors.map(({ temperatureC }) => temperatureC), log.powerLowerW, log.powerUpperW];
  const rows = Array.from(log.timeS, (_, row) => [...columns, log.ambientC].map((values) => values[row]).join());
  const path = join(home, 'days.csv');
  writeFileSync(path, ['time_s,T_lower,T_middle,T_upper,P_lower_W,P_upper_W,T_ambient', ...rows].join('\n'));
  await addImport(folder, [path], {});
  await go('All jobs');
  await button('In service').click();
  await go('Fit');
  await expect(page.getByText(/The draws were estimated with the model, \d+ L a day/)).toBeVisible({ timeout: 90_000 });
  await expect(page.getByText(/misses the readings by .* over 100% of the rows/)).toBeVisible();
  expect((await readChosenModel(folder)).model).toMatchObject({ method: 'refined', draws: { metered: false } });
  await inspect('fit-everyday');
});
