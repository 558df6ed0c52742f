import { join } from 'node:path';
import { createJob, readJob } from '../../main/jobs/job-store.ts';
import { readSamples } from '../../main/jobs/samples-file.ts';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import { isGapRow } from '../../shared/job/samples.ts';
import { expect, test } from './support/app.ts';
import { setSpeed, tickChecklist } from './support/steps.ts';

const keepsAwake = ({ electron }) =>
  electron.evaluate(({ powerSaveBlocker }) => [0, 1, 2, 3].some((id) => powerSaveBlocker.isStarted(id)));

test('a test survives a reload and a kill, asks before heating again, and stops from any screen', async ({
  launch,
  home,
}) => {
  const folder = join(home, 'jobs', 'cellar');
  await createJob(folder, { name: 'Cellar', tank: PRACTICE_TANK_SPEC, connection: { kind: 'practice' } });
  const first = await launch();
  await first.button('Cellar').click();
  await expect(first.button('Start the test')).toBeDisabled();
  await expect(first.page.getByRole('radio', { name: /Published, three nodes/ })).toBeDisabled();
  await tickChecklist(first);
  await first.button('Start the test').click();
  await first.page.getByRole('heading', { name: 'Heating with the upper element' }).waitFor();
  await setSpeed(first, 1);
  const bar = (app) => app.page.getByRole('region', { name: 'Test in progress' });
  await expect(bar(first)).toContainText('Upper: on');
  expect(await keepsAwake(first)).toBe(true);
  await first.page.reload();
  await expect(bar(first)).toContainText('Upper: on');

  await first.go('Job');
  await first.page.getByLabel('Temperature limit').fill('60');
  await first.button('Save changes').click();
  await expect(first.page.getByRole('alert')).toContainText('A test is under way');

  const warning = await first.electron.evaluate(
    ({ dialog, BrowserWindow }) =>
      new Promise((resolve) => {
        dialog.showMessageBox = async (_window, { message }) => {
          resolve(message);
          return { response: 0 };
        };
        BrowserWindow.getAllWindows()[0].close();
      }),
  );
  expect(warning).toBe('A test is running.');
  await expect(bar(first)).toContainText('Upper: on');

  const rowsBefore = (await readSamples(folder)).rows;
  await first.kill();
  const second = await launch();
  await expect(second.page.getByRole('row', { name: /Cellar/ })).toContainText('Heater not handed back');
  await second.inspect('jobs-after-crash');
  await second.button('Cellar').click();
  await expect(second.page.getByRole('heading', { name: 'The test is paused' })).toBeVisible();
  await expect(bar(second)).toContainText('Upper: off');
  await second.inspect('test-paused');
  await second.button('Resume the test').click();
  await expect(bar(second)).toContainText(/(Upper|Lower): on/);

  await second.go('Help');
  await bar(second).getByRole('button', { name: 'Stop' }).click();
  await expect(bar(second)).toBeHidden();
  expect(await keepsAwake(second)).toBe(false);
  await expect.poll(() => readJob(folder)).toMatchObject({ takenOver: null, test: { outcome: 'stopped' } });
  const { rows } = await readSamples(folder);
  expect(rows.slice(0, rowsBefore.length)).toEqual(rowsBefore);
  expect(rows.filter(isGapRow)).toHaveLength(1);
});
