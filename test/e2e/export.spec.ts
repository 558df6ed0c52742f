import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fitJob } from '../../main/jobs/fit-job.ts';
import { readChosenModel } from '../../main/jobs/fit-store.ts';
import { createJob, updateJob } from '../../main/jobs/job-store.ts';
import { runTaskInline } from '../../main/workers/tasks.ts';
import { DEFAULT_FITS } from '../../shared/job/saved-fit.ts';
import { EVERYTHING_CONFIRMED, testBench } from '../support/station.ts';
import { expect, test } from './support/app.ts';

const AT = '2026-12-01T09:30:00Z';
const TANK = { volumeL: 189.3, elementW: 4500 };
const repeated = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A job that has been through the wiring check and a test on the practice tank. */
async function fittedJob(home, details, settings, history) {
  const folder = join(home, 'jobs', 'job');
  const bench = await testBench({ folder });
  const station = await bench.open();
  await station.checkWiring({ confirmed: EVERYTHING_CONFIRMED });
  await station.close();
  await bench.run('overnight');
  await updateJob(folder, () => details);
  await fitJob(folder, { runTask: runTaskInline, settings });
  await updateJob(folder, () => history);
  return folder;
}

function saver(app, home) {
  return async (button, fileName) => {
    const path = join(home, fileName);
    await app.willSaveAs(path);
    await app.button(button).click();
    await expect.poll(() => existsSync(path), { timeout: 90_000 }).toBe(true);
    if (process.env.TANKFIT_SCREENSHOTS) copyFileSync(path, join(process.env.TANKFIT_SCREENSHOTS, fileName));
    return path;
  };
}

const pdfInfo = (path) => execFileSync('pdfinfo', [path], { encoding: 'utf8' });
const pdfText = (path) => execFileSync('pdftotext', ['-layout', path, '-'], { encoding: 'utf8' });

test('saves every kind of file from a job in US units, and opens its job file', async ({ launch, home }) => {
  const details = {
    name: 'Basement heater',
    site: '12 Mill Lane',
    technician: 'Crew 2',
    heaterSerial: 'A-1047',
    units: 'us',
  };
  const install = {
    at: AT,
    action: 'push',
    target: 'http://127.0.0.1:8470',
    verified: true,
    summary: 'Three-node model.',
  };
  const folder = await fittedJob(home, details, DEFAULT_FITS.refined, { installs: [install] });
  const { model } = await readChosenModel(folder);
  const { U_l, U_m, U_u } = model.threeNode.parameters;
  const app = await launch();
  const save = saver(app, home);
  const saveText = async (...given) => readFileSync(await save(...given), 'utf8');
  await app.button(details.name).click();
  await app.go('Export');

  await app.page.getByLabel('Format').selectOption('ochre');
  await expect(app.page.getByText(/^Approximate mapping/)).toBeVisible();
  await app.page.locator('.js-plotly-plot').waitFor();
  await app.inspect('export');
  expect(JSON.parse(await saveText('Save model…', 'ochre.json'))['UA (W/K)']).toBeCloseTo(U_l + U_m + U_u, 8);
  await app.page.getByLabel('Format').selectOption('json');
  expect(JSON.parse(await saveText('Save model…', 'model.json'))).toEqual(model);

  expect(await saveText('Save cleaned data…', 'cleaned.csv')).toMatch(/^time_s,T_lower_C,T_middle_C,T_upper_C/);
  expect(await saveText('Save residuals…', 'residuals.csv')).toContain('layered_residual_K');
  expect(await saveText('Save SVG…', 'plot.svg')).toMatch(/^<svg.*°F/s);
  expect((await saveText('Save PNG…', 'plot.png')).slice(1, 4)).toBe('PNG');

  const report = await save('Save PDF…', 'report.pdf');
  expect(pdfInfo(report)).toMatch(/Pages:\s+2\n.*\(letter\)/s);
  const lossShown = `${((U_l + U_m + U_u) * 1.895634).toFixed(2)} Btu`;
  for (const words of [
    '12 Mill Lane',
    'Crew 2',
    'Simulated',
    lossShown,
    'Temperature (°F)',
    'Read back: the same',
    'tank full',
    'Upper element',
  ]) {
    expect(pdfText(report)).toContain(words);
  }

  const jobFile = await save('Save job file…', 'job.tankfit');
  await app.go('All jobs');
  writeFileSync(join(home, 'torn.tankfit'), readFileSync(jobFile).subarray(0, 500));
  await app.willOpen(join(home, 'torn.tankfit'));
  await app.button('Open job file…').click();
  await expect(app.page.getByText(/torn\.tankfit is damaged/)).toBeVisible();
  await app.willOpen(jobFile);
  await app.electron.evaluate(({ dialog }) => {
    dialog.showMessageBox = async (_window, { buttons }) => ({
      response: buttons.indexOf('Add the file as another job'),
    });
  });
  await app.button('Open job file…').click();
  await expect(app.page.getByRole('heading', { name: 'Jobs', exact: true })).toBeHidden();
  await app.go('Export');
  await expect(app.page.getByRole('region', { name: 'Preview' })).toContainText(model.data.hash);
  await app.go('All jobs');
  await expect(app.button(details.name)).toHaveCount(2);
});

test('a failed fit needs a diagnostic export, and the longest texts stay text on two pages', async ({
  launch,
  home,
}) => {
  const long = (length) => '<b>x</b> & "Müller" \u202e'.padEnd(length, 'W');
  const details = {
    name: long(200),
    site: long(500),
    technician: long(200),
    heaterSerial: long(200),
    notes: long(20_000),
  };
  const items = repeated(30, (index) => ({
    subject: long(30),
    outcome: index === 29 ? 'fail' : 'pass',
    message: `${index} ${long(900)}`,
  }));
  await fittedJob(home, details, DEFAULT_FITS.ols, {
    installs: repeated(9, () => ({ at: AT, action: 'push', target: long(900), verified: false, summary: long(900) })),
    checks: [{ at: AT, passed: false, durationS: 1, items }],
    tank: { ...TANK, volumeL: 190 },
  });
  await createJob(join(home, 'jobs', 'empty'), { name: 'Empty', tank: TANK });
  const app = await launch();
  const save = saver(app, home);
  await app.page
    .getByRole('main')
    .getByRole('button', { name: /^<b>x<\/b> & "Müller"/ })
    .click();
  await app.go('Export');

  await expect(app.page.getByText(/U_u is negative/)).toBeVisible();
  await expect(app.button('Save model…')).toBeDisabled();
  await app.page.locator('.js-plotly-plot').waitFor();
  await app.inspect('export-failed');
  await app.page.getByLabel('Format').selectOption('python');
  await app.page.getByLabel(/Diagnostic export/).check();
  expect(readFileSync(await save('Save model…', 'failed.py'), 'utf8')).toContain('DEPLOYABLE = False');

  await app.page.getByText('Letter', { exact: true }).click();
  const report = await save('Save PDF…', 'long.pdf');
  expect(pdfInfo(report)).toMatch(/Pages:\s+2\n/);
  for (const words of [
    '<b>x</b> & "Müller"',
    'no model may be installed',
    'out of date',
    'Page 1 of 2',
    'Page 2 of 2',
  ]) {
    expect(pdfText(report)).toContain(words);
  }

  await app.go('All jobs');
  await app.button('Empty').click();
  await app.go('Export');
  await expect(app.page.getByRole('heading', { name: 'No model yet' })).toBeVisible();
  await app.inspect('export-empty');
  expect(pdfInfo(await save('Save PDF…', 'empty.pdf'))).toContain('(A4)');
});
