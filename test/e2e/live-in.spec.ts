import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ControllerClient } from '../../main/controller/client/client.ts';
import { createJob, readJob } from '../../main/jobs/job-store.ts';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import { PAPER_TANK } from '../../shared/tank/paper-tank.ts';
import { startCli } from '../support/cli.ts';
import { expect, test } from './support/app.ts';
import { pair, tickChecklist } from './support/steps.ts';

const TOKEN = 'a-token-for-the-live-in-test';
const PATIENCE = { timeout: 400_000, intervals: [250] };

test('takes a hot tank with a household from the wiring check, through leaving, to an active model and its report', async ({
  launch,
  home,
}) => {
  const [folder, profile, report] = [join(home, 'jobs', 'cellar'), join(home, 'heater.json'), join(home, 'report.pdf')];
  await createJob(folder, { name: 'Cellar', tank: PRACTICE_TANK_SPEC });
  writeFileSync(profile, JSON.stringify({ link: { kind: 'simulated', startC: 50 }, tank: PRACTICE_TANK_SPEC }));
  const service = startCli(
    ['controller', '--heater', profile, '--data', join(home, 'controller'), '--port', '0', '--speed', '30'],
    { env: { TANKFIT_TOKEN: TOKEN, TZ: 'UTC' } },
  );
  try {
    const [, url] = await service.waitFor(/listening on (\S+)\n/);
    const client = new ControllerClient({ url, token: TOKEN });
    const runUntil = async (reached) => {
      await client.call('speed', { body: { speed: 20_000 } });
      await expect.poll(async () => reached(await client.call('refits', {})), PATIENCE).toBe(true);
      await client.call('speed', { body: { speed: 1 } });
    };

    const leaving = await launch();
    await leaving.button('Cellar').click();
    await leaving.go('Connect');
    await leaving.page.getByRole('radio', { name: /TankFit controller/ }).click();
    await pair(leaving, url, TOKEN);
    await leaving.button('Check the wiring').waitFor();
    await tickChecklist(leaving);
    await leaving.button('Check the wiring').click();
    await expect(leaving.page.getByRole('region', { name: 'Wiring check' })).toContainText('Passed');
    await leaving.button('Go on to the test').click();
    await expect(leaving.page.getByRole('radio', { name: /^Live-in/ })).toBeChecked();
    await tickChecklist(leaving);
    await leaving.inspect('live-in-setup');
    await leaving.button('Start the test').click();
    await leaving.page.getByRole('heading', { name: 'You can leave' }).waitFor();
    await leaving.inspect('live-in-started');
    await leaving.quit();

    await runUntil(({ latest }) => latest?.state === 'activated');
    const { V_m, V_u } = (await client.activeModel()).threeNode.parameters;
    expect(Math.max(Math.abs(V_m / PAPER_TANK.V_m - 1), Math.abs(V_u / PAPER_TANK.V_u - 1))).toBeLessThan(0.1);
    expect(
      (await client.call('days', {})).days.every(({ usedL, observedHours }) => observedHours < 20 || usedL > 100),
    ).toBe(true);

    const back = await launch();
    const { page, button, go, inspect } = back;
    await button('Cellar').click();
    const ended = page.getByRole('heading', { name: 'The live-in test is complete' });
    // Without a keyring the token was forgotten on quitting.
    await ended.or(button('Pair')).waitFor();
    if (await button('Pair').isVisible()) await pair(back, url, TOKEN);
    await ended.waitFor();
    await expect(page.getByRole('region', { name: 'Live-in test' })).toContainText('was made active');
    await expect(page.getByRole('region', { name: 'What is known so far' })).toContainText(/Upper volume.*±\d+%/);
    await expect(page.locator('.scatterlayer .trace')).toHaveCount(3);
    await inspect('live-in-finished');
    await button('Fit the models').click();
    await expect(page.getByRole('region', { name: 'Verdict' })).toContainText('The three-node model');
    await inspect('live-in-fit');

    await go('Controller');
    await expect(page.getByRole('region', { name: 'What it is doing' })).toContainText('The planner is in control');
    await expect(page.getByRole('region', { name: 'Active model' })).toContainText('Fitted by the controller');
    await page.getByRole('region', { name: 'Refits' }).scrollIntoViewIfNeeded();
    await expect(page.getByLabel('Use a better model without asking')).toBeChecked();
    await inspect('live-in-controller');

    await go('Export');
    await back.willSaveAs(report);
    await button('Save PDF…').click();
    await expect.poll(() => existsSync(report), PATIENCE).toBe(true);
    const text = execFileSync('pdftotext', [report, '-'], { encoding: 'utf8' }).replace(/\s+/g, ' ');
    for (const words of ['Live-in, in everyday use', (await readJob(folder)).liveIn.refit.modelId])
      expect(text).toContain(words);
  } finally {
    await service.stop();
  }
});
