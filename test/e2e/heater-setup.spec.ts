import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serveAsModbus } from '../../main/heaters/simulators/modbus-simulator.ts';
import { PacedClock, ServedTank } from '../../main/heaters/simulators/served-tank.ts';
import { serveAsShelly } from '../../main/heaters/simulators/shelly-simulator.ts';
import { createJob } from '../../main/jobs/job-store.ts';
import { tankSpecSchema } from '../../shared/tank/tank-spec.ts';
import { expect, test } from './support/app.ts';
import { tickChecklist } from './support/steps.ts';

const PASSWORD = 'cellar-door-7';

test('puts a heater together from two devices, saves and loads its profile, and checks its wiring', async ({
  launch,
  home,
}) => {
  const tank = tankSpecSchema.parse({ volumeL: 189.3, elementW: 3000, ambientC: 20 });
  const served = new ServedTank(new PacedClock(20), { tank, startC: (height) => 22 + 20 * height });
  const simulators = [await serveAsShelly(served, 0, PASSWORD), await serveAsModbus(served, 0)];
  const [shelly, modbus] = simulators;
  await createJob(join(home, 'jobs', 'cellar'), { name: 'Cellar', tank, units: 'us' });
  const app = await launch();
  const { page, button, inspect } = app;
  const assign = async (role, channel) => {
    await page.getByRole('combobox', { name: role, exact: true }).click();
    await page.getByRole('option', { name: channel }).click();
  };

  try {
    await button('Cellar').click();
    await app.go('Connect');
    await page.getByRole('radio', { name: /A heater/ }).click();
    await button('Find channels').click();
    await expect(page.getByLabel('Address', { exact: true })).toBeFocused();
    await page.getByLabel('Address', { exact: true }).fill(shelly.url.replace('http://', ''));
    await inspect('heater-device');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('group', { name: 'Device 1' })).toContainText('A password is needed');
    await inspect('heater-refused');
    await button('Change').click();
    await page.getByLabel('Password', { exact: true }).fill(PASSWORD);
    await button('Find channels').click();
    await expect(page.getByRole('row', { name: /Probe 103/ })).toContainText(/6[78]\.\d °F/);

    await expect(button('Connect to the heater')).toBeDisabled();
    await assign('Lower probe', 'Probe 100');
    await assign('Middle probe', 'Probe 101');
    await assign('Upper probe', 'Probe 102');
    await expect(page.getByText('TankFit cannot switch this heater on or off')).toBeVisible();

    await button('Add another device').click();
    await page.getByLabel('Kind of device').selectOption('modbus');
    await page.getByLabel('Address', { exact: true }).fill(modbus.url);
    await page.getByLabel('Preset').selectOption('practice-tank');
    await button('Add a switch').click();
    await page.getByLabel('Name of switch 3').fill('plain');
    await page.getByLabel('Takes of switch 3').selectOption('register');
    await button('Find channels').click();
    await expect(page.getByLabel('Address of switch 3')).toBeFocused();
    await app.resize(1366, 1100);
    await inspect('heater-register-map');
    await app.resize(1366, 768);
    await page.getByLabel('Address of switch 3').fill('0');
    await button('Find channels').click();
    await assign('Lower element', 'plain (device 2)');
    await expect(page.getByText('This link cannot switch off by itself')).toBeVisible();
    await inspect('heater-unleased');
    await assign('Lower element', 'lowerElement (device 2)');
    await assign('Upper element', 'upperElement (device 2)');
    await expect(page.getByText('The device switches off by itself')).toBeVisible();
    expect(served.relay(0).on || served.relay(1).on, 'looking switches nothing').toBe(false);

    const fallback = page.getByRole('checkbox', { name: /Return to the heater’s own thermostats/ });
    await expect(fallback).toBeDisabled();
    await assign('Lower element', 'Switch 0 (device 1)');
    await fallback.check();
    await page.getByLabel('The higher thermostat is set to').fill('140');
    await expect(page.getByText('Turn them down to 131 °F')).toBeVisible();
    await expect(button('Connect to the heater')).toBeDisabled();
    await inspect('heater-fallback');
    await page.getByLabel('The higher thermostat is set to').fill('122');

    const path = join(home, 'cellar.json');
    await app.willSaveAs(path);
    await button('Save the profile…').click();
    await expect(page.getByText(`Saved ${path}`)).toBeVisible();
    expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({
      link: shelly.profile.link,
      fallback: { thermostatsC: 50 },
      devices: { device2: { kind: 'modbus', map: { switches: { plain: { control: 'register', address: 0 } } } } },
      channels: { upper: 'temperature:102', upperElement: { device: 'device2', channel: 'upperElement' } },
    });

    await button('Remove').first().click();
    await expect(button('Connect to the heater')).toBeDisabled();
    writeFileSync(join(home, 'torn.json'), '{"link":\n{"kind"');
    await app.willOpen(join(home, 'torn.json'));
    await button('Load a profile…').click();
    await expect(page.getByText(/torn\.json, line 2/)).toBeVisible();
    await app.willOpen(path);
    await button('Load a profile…').click();
    await expect(page.getByRole('row', { name: /Probe 102/ })).toContainText('Upper probe');
    await app.resize(1366, 1400);
    await inspect('heater-setup');
    await app.resize(1366, 768);

    await button('Connect to the heater').click();
    await button('Check the wiring').waitFor();
    await tickChecklist(app);
    await button('Check the wiring').click();
    await expect(page.getByRole('region', { name: 'Wiring check' })).toContainText('Passed');
    await expect(page.getByText('was renewed, and then ended by itself')).toHaveCount(2);
    await inspect('heater-checked');
    await app.quit();
  } finally {
    for (const simulator of simulators) await simulator.close();
  }

  const written = readdirSync(home, { recursive: true }).filter((name) => /\.(jsonl?|csv|log)$/.test(name));
  expect(written).toContain(join('jobs', 'cellar', 'job.json'));
  expect(written.filter((name) => readFileSync(join(home, name), 'utf8').includes(PASSWORD))).toEqual([]);
});
