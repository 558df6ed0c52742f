import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { importedPaths } from '../../main/jobs/imports.ts';
import { readJobData } from '../../main/jobs/job-logs.ts';
import { createJob } from '../../main/jobs/job-store.ts';
import { HOME_ASSISTANT_TOKEN, startHomeAssistant } from '../support/links/home-assistant.ts';
import { fahrenheit, simulatedRows, table } from '../support/log-rows.ts';
import { expect, test } from './support/app.ts';

const ROWS = simulatedRows('sequence_4500W_rest', 60, 6 * 3600);

/** Unlabelled °F from the top down, one meter, and two days whose dates can be read either way. */
function loggerFile() {
  const stamp = ({ t }) => `${t < 18_000 ? '03' : '05'}/04/2026 ${new Date(t * 1000).toISOString().slice(11, 16)}`;
  const cells = (row) => [
    stamp(row),
    ...[row.upper, row.middle, row.lower].map(fahrenheit),
    row.lowerW + row.upperW + 6,
  ];
  return table('Time;Probe 1;Probe 2;<b>Probe 3</b>;Power', cells, { rows: ROWS, separator: ';' });
}

async function drop(page, path) {
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 700,
      y: 300,
      data: { items: [], files: [path], dragOperationsMask: 1 },
    });
  }
}

test('previews a dropped log, settles and remembers its reading, and fetches a history', async ({ launch, home }) => {
  const folder = join(home, 'jobs', 'flat');
  await createJob(folder, { name: 'Flat 4', units: 'metric', tank: { volumeL: 189.3, elementW: 4500 } });
  const [log, empty] = ['logger.csv', 'empty.csv'].map((name) => join(home, name));
  writeFileSync(log, loggerFile());
  writeFileSync(empty, '');
  const { page, button, go, inspect, willOpen, resize } = await launch({
    TANKFIT_HOME_ASSISTANT_TOKEN: HOME_ASSISTANT_TOKEN,
  });
  await button('Flat 4').click();
  await go('Logs');
  await willOpen(empty);
  await button('Choose files').click();
  await expect(page.getByRole('alert')).toContainText('empty.csv is empty');
  await button('Discard').click();

  await drop(page, log);
  await expect(page.getByRole('alert')).toContainText('03/04/2026 can be read day first or month first');
  await expect(button('Add to the job')).toBeDisabled();
  await inspect('import-question');
  await page.getByLabel('Date order').selectOption('dmy');
  await expect(page.getByLabel('Role of Probe 1')).toHaveValue('upper');
  await expect(page.getByLabel('Unit of Probe 1')).toHaveValue('F');
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText('Heating 55 min');
  await page.getByLabel('Room temperature').fill('21');
  await expect(button('Add to the job')).toBeEnabled();
  await resize(1366, 1400);
  await inspect('import-preview');
  await resize(1366, 768);
  await page.getByLabel('Role of <b>Probe 3</b>').selectOption('');
  await expect(page.getByRole('row', { name: /Probe 3/ })).toContainText('Left out by the mapping');
  await button('Add to the job').click();
  await expect(page.getByRole('region', { name: 'Logs in this job' })).toContainText('logger.csv');
  await inspect('import');

  const { job, logs } = await readJobData(folder);
  expect(readFileSync(importedPaths(folder, job.imports[0])[0], 'utf8')).toBe(loggerFile());
  expect(logs[0].sensors.map(({ role, name }) => `${role} ${name}`)).toEqual(['middle Probe 2', 'upper Probe 1']);
  expect([logs[0].ambientC[0], logs[0].powerUpperW[20]]).toEqual([21, 4500]);

  await willOpen(log);
  await button('Choose files').click();
  await expect(page.getByText('Read as you last set files with this header.')).toBeVisible();
  await expect(page.getByLabel('Role of <b>Probe 3</b>')).toHaveValue('');
  await button('Discard').click();
  await button('Remove').click();
  await button('Delete').click();
  await expect(page.getByRole('region', { name: 'Logs in this job' })).toBeHidden();

  const server = await startHomeAssistant();
  try {
    const [celsius, watts] = ['°C', 'W'].map((unit) => ({ unit_of_measurement: unit }));
    const startMs = Date.now() - 12 * 3.6e6;
    for (const row of ROWS) {
      server.set('sensor.tank_top', row.upper, celsius, startMs + row.t * 1000);
      server.set('sensor.tank_middle', row.middle, celsius, startMs + row.t * 1000);
      server.set('sensor.heater_plug', row.lowerW + row.upperW, watts, startMs + row.t * 1000);
    }
    await button('Fetch from Home Assistant').click();
    await page.getByLabel('Address').fill(server.url);
    await button('List the entities').click();
    for (const name of [/tank_top/, /tank_middle/, /heater_plug/]) await page.getByRole('checkbox', { name }).check();
    await inspect('import-history');
    await button('Fetch the history').click();
    await button('Add to the job').click();
    await expect(page.getByRole('region', { name: 'Logs in this job' })).toContainText('Home Assistant');
  } finally {
    await server.close();
  }
  const [fetched] = (await readJobData(folder)).logs;
  expect(Math.max(...fetched.sensors[1].temperatureC)).toBe(Math.max(...ROWS.map(({ upper }) => upper)));
});
