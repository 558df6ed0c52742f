import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readJobData } from '../../main/jobs/job-logs.ts';
import { createJob } from '../../main/jobs/job-store.ts';
import { ROWS, table } from '../support/log-rows.ts';
import { expect, test } from './support/app.ts';

async function openLogs(launch, home, files) {
  const folder = join(home, 'jobs', 'flat');
  await createJob(folder, { name: 'Flat 4', units: 'metric', tank: { volumeL: 189.3, elementW: 4500 } });
  const paths = Object.entries(files).map(([name, content]) => {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    writeFileSync(join(home, name), String(content));
    return join(home, name);
  });
  const app = await launch();
  await app.button('Flat 4').click();
  await app.go('Logs');
  const choose = async (path, label = 'Choose files') => {
    await app.willOpen(path);
    await app.button(label).click();
  };
  /** The table takes no change while the files are read again. */
  const set = async (label, value) => {
    await expect(app.page.getByRole('table')).toHaveAttribute('aria-busy', 'false');
    await app.page.getByLabel(label, { exact: true }).selectOption(value);
    await expect(app.page.getByLabel(label, { exact: true })).toHaveValue(value);
  };
  const probes = async () => (await readJobData(folder)).logs[0].sensors;
  return { ...app, paths, choose, set, probes };
}

test('asks which heater, keeps what was set, notices a second copy, and reviews an import', async ({
  launch,
  home,
}) => {
  const rows = ROWS.flatMap((row) => [1, 2].map((heater) => ({ ...row, heater, offsetK: heater === 1 ? 9 : 0 })));
  const cells = (row) => [
    row.t,
    row.heater,
    ...[row.lower, row.middle, row.upper].map((valueC) => valueC + row.offsetK),
    row.lowerW + row.upperW,
    -127,
  ];
  const content = table('time_s,heater,Probe 1 (°C),Probe 2 (°C),Probe 3 (°C),Power (W),Probe 4 (°C)', cells, { rows });
  const { page, button, go, inspect, resize, paths, choose, set, probes } = await openLogs(launch, home, {
    'lab.csv': content,
    'lab copy.csv': content,
  });
  const chooseHeater = async () => {
    await page.getByRole('combobox', { name: 'Where heater is' }).click();
    await page.getByRole('option', { name: '2', exact: true }).click();
    await page.keyboard.press('Escape');
  };
  await choose(paths[0]);
  await expect(page.getByRole('region', { name: 'To settle first' })).toContainText(
    '"heater" tells 2 heaters or tests apart',
  );
  await expect(button('Add to the job')).toBeDisabled();
  await inspect('import-several-heaters');
  await chooseHeater();
  const doubts = page.getByRole('region', { name: 'Worth checking' });
  await expect(doubts).toContainText('"Probe 4 (°C)" reads -127 throughout');
  await set('Role of Power (W)', 'power-lower');
  await expect(doubts).toContainText('"Probe 4 (°C)" reads -127 throughout');
  await expect(page.getByRole('region', { name: 'What was guessed' })).toContainText('"Probe 3 (°C)" as upper');

  await set('Unit of Probe 3 (°C)', 'K');
  await expect(page.getByRole('row', { name: /Probe 3/ })).toContainText('It reads nothing that water could');
  await resize(1366, 1400);
  await inspect('import-wrong-unit');
  await set('Unit of Probe 3 (°C)', 'C');
  await page.getByLabel('Room temperature').fill('17');
  await go('Job');
  await go('Logs');
  await expect(page.getByLabel('Room temperature')).toHaveValue('17');
  await expect(page.getByLabel('Role of Power (W)')).toHaveValue('power-lower');
  await button('Add to the job').click();
  await expect(page.getByRole('region', { name: 'Logs in this job' })).toContainText('heater is 2');
  await resize(1366, 768);
  await inspect('import-added');
  expect((await probes())[2].temperatureC[0]).toBe(ROWS[0].upper);

  await choose(paths[1]);
  await chooseHeater();
  await expect(page.getByText('The job already holds this file, as "lab.csv".')).toBeVisible();
  await expect(button('Add to the job')).toBeDisabled();
  await button('Discard').click();

  await button('Review').click();
  await expect(page.getByLabel('Room temperature')).toHaveValue('17');
  await set('Role of Probe 1 (°C)', '');
  await button('Save changes').click();
  await expect(button('Review')).toHaveCount(1);
  expect((await probes()).map(({ name }) => name)).toEqual(['Probe 2 (°C)', 'Probe 3 (°C)']);
});

test('maps two files of one name, and keeps the mapping when more files come', async ({ launch, home }) => {
  const stamp = ({ t }) => new Date(Date.UTC(2026, 2, 14) + t * 1000).toISOString();
  const sensor = (key) => table('time,Temp (°C)', (row) => [stamp(row), row[key]]);
  const { page, button, inspect, resize, paths, choose, set, probes } = await openLogs(launch, home, {
    'a/log.csv': sensor('upper'),
    'b/log.csv': sensor('middle'),
  });
  await choose(paths[0]);
  await set('Role of Temp (°C)', 'upper');
  await choose(paths[1], 'More files');
  await expect(page.getByLabel('Role of log.csv#1:Temp (°C)')).toHaveValue('upper');
  await set('Role of log.csv#2:Temp (°C)', 'lower');
  await resize(1366, 1400);
  await inspect('import-namesakes');
  await button('Add to the job').click();
  await expect(page.getByRole('region', { name: 'Logs in this job' })).toContainText('log.csv#1, log.csv#2');
  expect((await probes()).map(({ role, temperatureC }) => [role, temperatureC.at(-1)])).toEqual([
    ['lower', ROWS.at(-1).middle],
    ['upper', ROWS.at(-1).upper],
  ]);
});
