import { join } from 'node:path';
import { PacedClock, ServedTank } from '../../main/heaters/simulators/served-tank.ts';
import { serveAsShelly } from '../../main/heaters/simulators/shelly-simulator.ts';
import { createJob, readJob } from '../../main/jobs/job-store.ts';
import { tankSpecSchema } from '../../shared/tank/tank-spec.ts';
import { expect, test } from './support/app.ts';
import { tickChecklist } from './support/steps.ts';

test('tells the technician what to switch on a heater that it cannot, and follows the power', async ({
  launch,
  home,
}) => {
  const tank = tankSpecSchema.parse({ volumeL: 189.3, elementW: 3000, ambientC: 20, wiring: 'single-relay' });
  const served = new ServedTank(new PacedClock(60), { tank });
  const shelly = await serveAsShelly(served, 0);
  const channels = {
    lower: 'temperature:100',
    middle: 'temperature:101',
    upper: 'temperature:102',
    power: 'switch:0.apower',
  };
  const profile = { link: { kind: 'shelly', url: shelly.url }, channels, tank };
  const folder = join(home, 'jobs', 'by-hand');
  await createJob(folder, { name: 'By hand', tank, connection: { kind: 'profile', profile } });
  const app = await launch();
  const instruction = (name) => app.page.getByRole('heading', { name }).waitFor();
  try {
    await app.button('By hand').click();
    await expect(app.page.getByText('I will stay with the heater')).toBeVisible();
    await tickChecklist(app);
    await app.button('Start the test').click();
    await instruction('Switch the heater on now');
    await app.inspect('test-manual');
    served.now().setRelay('lower', Number.POSITIVE_INFINITY);
    await instruction('Heating the tank');

    await app.page.getByRole('button', { name: 'Stop', exact: true }).click();
    await instruction('Switch the heater off now');
    served.now().setRelay('lower', 0);
    await instruction('Put the heater back as you found it');
    await app.button('Hand the heater back').click();
    await expect.poll(() => readJob(folder)).toMatchObject({ takenOver: null, test: { outcome: 'stopped' } });
  } finally {
    await app.quit();
    await shelly.close();
  }
});
