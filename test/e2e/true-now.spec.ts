import { join } from 'node:path';
import { PacedClock, ServedTank } from '../../main/heaters/simulators/served-tank.ts';
import { serveAsShelly } from '../../main/heaters/simulators/shelly-simulator.ts';
import { createJob } from '../../main/jobs/job-store.ts';
import { tankSpecSchema } from '../../shared/tank/tank-spec.ts';
import { expect, test } from './support/app.ts';
import { tickChecklist } from './support/steps.ts';

/** A tank whose upper relay can weld, and whose upper probe can be unplugged. */
class FaultyTank extends ServedTank {
  relay(index) {
    return { ...super.relay(index), ...(this.welded && index === 1 && { powerW: 4500 }) };
  }

  temperaturesC() {
    return super.temperaturesC().map((readingC, index) => (this.unplugged && index === 2 ? Number.NaN : readingC));
  }
}

test('says of the check, the heater and its alarms what is true now, also after a restart', async ({
  launch,
  home,
}) => {
  const tank = tankSpecSchema.parse({ volumeL: 189.3, elementW: 4500, ambientC: 20 });
  // Any faster, and a pause of a second or two on a busy machine makes every reading stale.
  const served = new FaultyTank(new PacedClock(6), { tank });
  const shelly = await serveAsShelly(served, 0);
  const connection = { kind: 'profile', profile: JSON.parse(JSON.stringify(shelly.profile)) };
  await createJob(join(home, 'jobs', 'cellar'), { name: 'Cellar', tank, connection });
  let app = await launch();
  const main = () => app.page.getByRole('main');
  const bar = () => app.page.getByRole('region', { name: 'Test in progress' });
  const stop = () => bar().getByRole('button', { name: 'Stop' }).click();
  const restart = async () => {
    await app.quit();
    app = await launch();
    await app.button('Cellar').click();
  };
  const reassign = async (channels) => {
    await app.button('Disconnect').click();
    for (const [role, channel] of Object.entries(channels)) {
      await app.page.getByRole('combobox', { name: role, exact: true }).click();
      await app.page.getByRole('option', { name: channel }).click();
    }
    await app.go('Job');
    await app.go('Connect');
    await app.button('Connect to the heater').click();
  };

  try {
    await app.button('Cellar').click();
    await app.button('Go to the check').click();
    await app.button('Check the wiring').waitFor();
    await tickChecklist(app);
    served.unplugged = true;
    await app.button('Check the wiring').click();
    await app.button('Help on: A sensor gives no fresh reading').waitFor();
    await app.inspect('check-failed');
    await app.button('Help on: A sensor gives no fresh reading').click();
    await expect(main().getByRole('heading', { name: 'A sensor gives no fresh reading' })).toBeInViewport();
    await app.button('Back').click();
    served.unplugged = false;
    await app.button('Check again').click();
    await expect(main()).toContainText('Passed');
    await reassign({ 'Lower probe': 'Probe 102', 'Upper probe': 'Probe 100' });
    await expect(main()).toContainText('Changed since the last check: the probes.');
    await expect(main()).not.toContainText('Passed');
    await app.inspect('check-outdated');
    await reassign({ 'Lower probe': 'Probe 100', 'Upper probe': 'Probe 102' });
    await expect(main()).toContainText('Passed');

    await restart();
    await expect(main()).toContainText('There is no hot water until it is switched on.');
    served.setRelay(0, true);
    await expect(main()).not.toContainText('no hot water until');
    await tickChecklist(app);
    await app.button('Start the test').click();
    await expect(bar()).toContainText('Lower: off');

    await restart();
    await expect(main()).toContainText('The test is paused');
    await expect(main()).toContainText(/It is heating now, with 4\.\d kW/);
    await app.inspect('test-paused-handed-back');
    served.unplugged = true;
    await app.button('Resume the test').click();
    await expect(bar()).toContainText('A sensor is silent');
    await stop();
    served.unplugged = false;
    await expect(bar()).toBeHidden();
    await expect(main()).toContainText('Earlier, when the test ended');
    await expect(main()).toContainText('The heater is back as it was found');
    await app.inspect('test-past-alarm');
    await app.button('Dismiss').click();
    await expect(main()).not.toContainText('A sensor is silent');

    await app.button('Test again').click();
    await tickChecklist(app);
    await app.button('Start the test').click();
    await expect(bar()).toContainText('Lower: off');
    served.welded = true;
    await expect(main()).toContainText('Power while switched off');
    await stop();
    await expect(main()).toContainText('look for a stuck relay. After the repair');
    await restart();
    await expect(bar()).toContainText('An element would not switch off');
    await expect(main()).not.toContainText('as it was found');
    await app.inspect('test-stuck-relay');
  } finally {
    await shelly.close();
  }

  // With its breaker off, the device does not answer.
  await expect(app.page.getByRole('banner')).toContainText('does not answer');
  await restart();
  await expect(main()).toContainText('An element would not switch off');
  await app.inspect('test-stuck-unreachable');
  await app.button('It has been repaired').click();
  await expect(main()).not.toContainText('An element would not switch off');
});
