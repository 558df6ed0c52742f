import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readChosenModel } from '../../main/jobs/fit-store.ts';
import { createJob } from '../../main/jobs/job-store.ts';
import { hybridLog, randomHybrid } from '../support/truth/hybrid.ts';
import { expect, test } from './support/app.ts';

test("fits a hybrid's day, plots and reports it, and offers no install", async ({ launch, home }) => {
  const spec = randomHybrid(10, { bathShare: 1, together: true });
  const folder = join(home, 'jobs', 'garage');
  await createJob(folder, { name: 'Garage', units: 'metric', tank: { volumeL: spec.house.volumeL, elementW: 4500 } });
  const [log, report] = ['day.csv', 'report.pdf'].map((name) => join(home, name));
  writeFileSync(log, hybridLog(spec).csv);
  const { page, button, go, inspect, willOpen, willSaveAs, resize } = await launch();
  await button('Garage').click();
  await go('Logs');
  await willOpen(log);
  await button('Choose files').click();
  await expect(page.getByLabel('While an element runs')).toBeVisible();
  await page.getByLabel('Heat source').selectOption('heat-pump');
  await expect(page.getByRole('main')).toContainText('all of it is read as the compressor');
  await page.getByLabel('Heat source').selectOption('hybrid');
  await expect(page.getByRole('main')).toContainText('run on beside it');
  await resize(1366, 2000);
  await inspect('heat-pump-import');
  await button('Add to the job').click();
  await expect(page.getByRole('region', { name: 'Logs in this job' })).toContainText('day.csv');

  await go('Fit');
  await expect(page.getByRole('region', { name: 'Verdict' })).toContainText('The heat pump is identified');
  const { model } = await readChosenModel(folder);
  const meanCop = model.heatPump.meanCop.toFixed(2);
  await expect(page.getByRole('row', { name: /Mean COP/ })).toContainText(meanCop);
  await expect(page.locator('.js-plotly-plot .hm image')).toHaveCount(2, { timeout: 60_000 });
  await expect(page.getByRole('region', { name: 'Energy balance' }).first()).toContainText('From the air');
  await expect(button('Go to install')).toBeHidden();
  await inspect('heat-pump-fit');

  await button('Go to export').click();
  await expect(page.getByRole('main')).toContainText('does not switch compressors');
  await willSaveAs(report);
  await button('Save PDF…').click();
  await expect.poll(() => existsSync(report), { timeout: 60_000 }).toBe(true);
  const text = execFileSync('pdftotext', ['-layout', report, '-'], { encoding: 'utf8' });
  for (const words of [meanCop, 'Temperature by height', 'COP against water', 'From the air', 'Page 2 of 2'])
    expect(text).toContain(words);
});
