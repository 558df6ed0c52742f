import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ControllerClient } from '../../main/controller/client/client.ts';
import { createJob, readJob } from '../../main/jobs/job-store.ts';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import { PAPER_TANK } from '../../shared/tank/paper-tank.ts';
import { DAY_S, HOUR_S } from '../../shared/time.ts';
import { startCli } from '../support/cli.ts';
import { expect, test } from './support/app.ts';
import { pair, tickChecklist } from './support/steps.ts';

const TOKEN = 'a-token-for-the-walk-away';
const PATIENCE = { timeout: 300_000, intervals: [100] };

/** From the controller's own log: the energy of one UTC day, and of its peak hours. */
function energyKWh(data, dayStartS) {
  const names = readdirSync(join(data, 'log')).filter((name) => name.startsWith('samples'));
  const rows = names
    .flatMap((name) =>
      readFileSync(join(data, 'log', name), 'utf8')
        .trim()
        .split('\n')
        .slice(1),
    )
    .map((line) => line.split(',').map(Number));
  const between = (fromH, toH) =>
    rows.reduce((total, [timeS, , , , lowerW, upperW], row) => {
      const hour = (timeS - dayStartS) / HOUR_S;
      return hour >= fromH && hour < toH ? total + ((lowerW + upperW) * (rows[row + 1][0] - timeS)) / 3.6e6 : total;
    }, 0);
  return { day: between(0, 24), peak: between(17, 20) };
}

test('starts a test on the controller, quits, returns, fits, pushes and sees the planner shift the load', async ({
  launch,
  home,
}) => {
  const [folder, data] = [join(home, 'jobs', 'cellar'), join(home, 'controller')];
  await createJob(folder, { name: 'Cellar', tank: PRACTICE_TANK_SPEC });
  const service = startCli(
    ['controller', '--heater', 'simulated', '--data', data, '--port', '0', '--tls', '--standby'],
    { env: { TANKFIT_TOKEN: TOKEN, TZ: 'UTC' } },
  );
  try {
    const [, fingerprint, url] = await service.waitFor(/fingerprint: (\S+)\nlistening on (\S+)\n/);
    const client = new ControllerClient({ url, fingerprint, token: TOKEN });
    const status = () => client.call('status', {});
    const runUntil = async (reached) => {
      await client.call('speed', { body: { speed: 20_000 } });
      await expect.poll(async () => reached(await status()), PATIENCE).toBe(true);
      await client.call('speed', { body: { speed: 1 } });
    };
    const runNextDay = async (untilH) => {
      const startS = Math.ceil((await status()).nowS / DAY_S) * DAY_S;
      await runUntil(({ nowS }) => nowS > startS + untilH * HOUR_S);
      return energyKWh(data, startS);
    };

    const evening = await launch();
    await evening.button('Cellar').click();
    await evening.go('Connect');
    await evening.page.getByRole('radio', { name: /TankFit controller/ }).click();
    await pair(evening, url, TOKEN);
    await expect(evening.page.getByRole('main')).toContainText(fingerprint.slice(0, 47));
    await expect(evening.button('Pair')).toBeDisabled();
    await evening.inspect('pairing');
    await evening.page.getByLabel('The controller printed this same fingerprint').check();
    await evening.button('Pair').click();
    await evening.button('Check the wiring').waitFor();
    await evening.go('Test');
    await evening.button('Start the test').waitFor();
    await tickChecklist(evening);
    await evening.button('Start the test').click();
    await expect.poll(async () => (await status()).test?.state, PATIENCE).toBe('running');
    await evening.quit();

    expect((await status()).activity).toBe('test');
    await runUntil(({ activity }) => activity === 'schedule');
    const setMode = (mode) => client.call('patchConfiguration', { body: { settings: { mode } } });
    await setMode('thermostat');
    const byThermostat = await runNextDay(24.1);
    await setMode('auto');

    const morning = await launch();
    const { page, button, go, inspect } = morning;
    await button('Cellar').click();
    await go('Fit');
    const verdict = page.getByRole('region', { name: 'Verdict' });
    // Without a keyring the token was forgotten on quitting. The pin was not.
    await verdict.or(button('Pair')).waitFor();
    if (await button('Pair').isVisible()) {
      await inspect('fit-test-away');
      await pair(morning, url, TOKEN);
    }
    await expect(verdict).toContainText('The three-node model');
    await go('Controller');
    const activity = page.getByRole('region', { name: 'What it is doing' });
    await expect(activity).toContainText('The tank is heated in the cheap hours');
    await go('Test');
    await expect(page.getByRole('main')).toContainText('The controller runs the heater now');
    await button('Fit the models').click();
    await button('Go to install').click();
    await button('Push the model').click();
    await page.getByText('Read back and compared').waitFor();
    const { V_m, V_u } = (await client.activeModel()).threeNode.parameters;
    expect(Math.max(Math.abs(V_m / PAPER_TANK.V_m - 1), Math.abs(V_u / PAPER_TANK.V_u - 1))).toBeLessThan(0.05);

    const byPlanner = await runNextDay(24 + 14);
    expect(byThermostat.peak).toBeGreaterThan(1.5);
    expect(byPlanner.peak).toBeLessThan(0.5 * byThermostat.peak);
    expect(byPlanner.day).toBeGreaterThan(0.8 * byThermostat.day);
    await button('Go to the controller').click();
    await expect(activity).toContainText('The planner is in control');
    await expect(page.getByRole('region', { name: 'Active model' })).toContainText(
      (await readJob(folder)).installs[0].modelId,
    );
    await expect(page.getByRole('region', { name: "Today's plan against prices" })).toContainText('Planned');
    await inspect('controller');

    await service.stop();
    await page.getByText('nothing listens there').first().waitFor();
    await morning.resize(1366, 1300);
    await inspect('controller-lost');
  } finally {
    await service.stop();
  }
});
