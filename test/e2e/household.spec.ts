import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import AxeBuilder from '@axe-core/playwright';
import { _electron } from '@playwright/test';
import jsQR from 'jsqr';
import { ControllerClient } from '../../main/controller/client/client.ts';
import { fitJob } from '../../main/jobs/fit-job.ts';
import { addImport } from '../../main/jobs/imports.ts';
import { createJob } from '../../main/jobs/job-store.ts';
import { runTaskInline } from '../../main/workers/tasks.ts';
import { ELECTRON_FLAGS, ensureElectron } from '../../scripts/setup/electron-runtime.ts';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import { checklistFor } from '../../shared/procedure/checklist.ts';
import { DISPLAY_UNITS } from '../../shared/tank/display.ts';
import { runCli, startCli } from '../support/cli.ts';
import { goodModelFile } from '../support/model-file.ts';
import { fixture } from '../support/paths.ts';
import { expect, test } from './support/app.ts';

const TOKEN = 'the-token-of-the-installer';
const env = { TANKFIT_TOKEN: TOKEN };

const started = [];
test.afterEach(() => Promise.all(started.splice(0).map((stop) => stop())));

/** The built command over TLS, after some days of a simulated household. */
async function controllerAfter(days, home) {
  const flags = ['--heater', 'simulated', '--data', join(home, 'data'), '--port', '0', '--tls'];
  const process = startCli(['controller', ...flags], { env });
  started.push(() => process.stop('SIGKILL'));
  const [, fingerprint, url] = await process.waitFor(/fingerprint: (\S+)\nlistening on (\S+)\n/);
  const client = new ControllerClient({ url, token: TOKEN, fingerprint });
  await client.call('patchConfiguration', { body: { settings: { timeZone: 'Europe/Berlin' } } });
  await client.call('push', { query: { otherHeater: 'confirmed' }, body: goodModelFile() });
  await client.call('speed', { body: { speed: 100_000 } });
  await expect
    .poll(async () => (await client.call('days', {})).days.length, { intervals: [300] })
    .toBeGreaterThan(days);
  await client.call('speed', { body: { speed: 1 } });
  return { process, client, url, fingerprint };
}

async function openPhone(home, fingerprint) {
  const electron = await _electron.launch({
    executablePath: ensureElectron().executablePath,
    args: ['test/e2e/support/phone-main.cjs', '--disable-gpu', '--hide-scrollbars', ...ELECTRON_FLAGS],
    env: { ...process.env, PHONE_HOME: join(home, 'phone'), PHONE_TRUSTS: fingerprint, TZ: 'America/Denver' },
  });
  started.push(() => electron.close());
  const page = await electron.firstWindow();
  await page.setViewportSize({ width: 390, height: 844 });
  return page;
}

/** Any finding of axe fails, in light and in dark, and so does a page that is wider than the phone. */
async function inspect(page, name) {
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().options({ preload: false }).analyze();
    expect
      .soft(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        `${name}, ${colorScheme}`,
      )
      .toEqual([]);
    const folder = process.env.TANKFIT_SCREENSHOTS;
    if (folder) await page.screenshot({ path: join(folder, `${name}-${colorScheme}.png`), fullPage: true });
  }
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
}

test("the household's page on a phone", async ({ home }) => {
  const { process: controller, client, url, fingerprint } = await controllerAfter(2, home);
  const household = (...flags) => runCli(['household', '--at', url, '--fingerprint', fingerprint, ...flags], { env });
  const link = (await household('--json')).json();
  const page = await openPhone(home, fingerprint);
  const [problems, loaded] = [[], []];
  page.on('pageerror', (error) => problems.push(String(error)));
  page.on(
    'console',
    (message) => /Content Security Policy: |violates/.test(message.text()) && problems.push(message.text()),
  );
  page.on('response', (response) => loaded.push(response));
  const button = (name) => page.getByRole('button', { name });
  const override = async () => (await client.call('status', {})).override;

  await page.goto(link.url);
  await expect(page.getByRole('region', { name: /This month/ })).toContainText(/Cost so far\$\d+\.\d\d/);
  const showers = Math.floor((await client.call('status', {})).hotWaterL / 50);
  const level = await page.getByRole('region', { name: 'Hot water left' }).innerText();
  expect(Math.abs(Number(/(\d+)\s+showers? left/.exec(level)[1]) - showers)).toBeLessThanOrEqual(1);
  await expect(page.getByRole('heading', { name: /^Heat(ing now|s next)|No heating/ })).toBeVisible();
  expect(loaded.map((response) => new URL(response.url()).origin)).toEqual(loaded.map(() => url));
  const bodies = await Promise.all(loaded.map((response) => response.body()));
  expect(bodies.length).toBeGreaterThanOrEqual(4);
  expect(bodies.reduce((bytes, body) => bytes + gzipSync(body).length, 0)).toBeLessThan(150_000);
  await inspect(page, 'household');

  await button('Away').click();
  const date = await page.getByLabel('Date').inputValue();
  await page.getByLabel('Time').fill('17:30');
  await inspect(page, 'household-away-dialog');
  await button('Set away').click();
  await expect(page.getByRole('status')).toContainText(/Away until .* at (17|5):30/);
  const back = new Date((await override()).untilS * 1000).toLocaleString('sv-SE', { timeZone: 'Europe/Berlin' });
  expect(back, "the heater's time, and not the phone's").toBe(`${date} 17:30:00`);
  await button('I am back').click();
  await expect.poll(override).toBeNull();

  await button(/^Boost/).click();
  await expect.poll(async () => (await client.call('events', {})).map(({ code }) => code)).toContain('boost');
  await expect(page.getByText(/^Boost is on|hot already/)).toBeVisible();
  await inspect(page, 'household-boost');
  await client.call('endOverride', {});

  // A notice, on the narrowest phone.
  const tariff = { kind: 'time-of-use', basePricePerKWh: 0.3, currency: 'EUR' };
  rmSync(join(home, 'data', 'configuration.json'));
  mkdirSync(join(home, 'data', 'configuration.json'));
  await client.call('configure', { body: { tariff, settings: { mode: 'off' } } });
  await page.setViewportSize({ width: 320, height: 640 });
  await page.goto(url);
  await expect(page.getByRole('article').first()).toContainText(/cannot save.*What to do: Free some space/);
  await expect(button(/^Boost/)).toBeDisabled();
  await inspect(page, 'household-notice');

  const renewed = (await household('--new', '--json')).json();
  await page.reload();
  await expect(page.getByText('no longer works')).toBeVisible();
  await expect(button(/^Boost/)).toBeHidden();
  await inspect(page, 'household-sign-in');
  await page.getByLabel(/type the key/).fill(renewed.token);
  await button('Open').click();
  await expect(page.getByRole('region', { name: 'Hot water left' })).toBeVisible();

  await controller.stop('SIGKILL');
  await expect(page.getByRole('alert')).toContainText(/does not answer.*What follows is from/);
  expect(problems).toEqual([]);
});

/** As a phone's camera would read it from the printed page. */
function qrCodeOn(pdfPath, pageNumber) {
  const range = ['-f', String(pageNumber), '-l', String(pageNumber)];
  const picture = execFileSync('pdftoppm', [...range, '-r', '90', '-gray', pdfPath]);
  const [header, width, height] = /^P5\n(\d+) (\d+)\n255\n/.exec(picture.toString('latin1', 0, 30));
  const pixels = Uint8ClampedArray.from({ length: 4 * width * height }, (_, at) => picture[header.length + (at >> 2)]);
  return jsQR(pixels, Number(width), Number(height))?.data;
}

test('the Controller screen: history, away, settings that are kept, and questions before harm', async ({
  launch,
  home,
}) => {
  const { client, url, fingerprint } = await controllerAfter(1, home);
  const details = { tank: PRACTICE_TANK_SPEC, connection: { kind: 'controller', url, fingerprint }, simulated: true };
  const folder = join(home, 'jobs', 'mine');
  await createJob(folder, { name: 'Elm Street', technician: 'R. <b>', ...details });
  await addImport(folder, [fixture('simulated/logs/sequence_4500W_rest.csv')], {});
  await fitJob(folder, { runTask: runTaskInline });
  const other = await createJob(join(home, 'jobs', 'other'), { name: 'Oak Lane', ...details });
  const { page, button, go, inspect: inspectScreen, willSaveAs } = await launch();
  const dialog = page.getByRole('dialog');
  const answer = (name) => dialog.getByRole('button', { name, exact: true }).click();
  await button('Elm Street').click();
  await go('Controller');
  await page.getByLabel(/^Token/).fill(TOKEN);
  await button('Pair').click();
  await button('Settings and tariff').waitFor();
  await go('Install');
  await button('Push the model').click();
  await page.getByText('Read back and compared').first().waitFor();
  await go('Controller');
  await expect(page.getByRole('group', { name: 'Model history' })).toContainText(
    /Pushed: Refined, made .*\(Elm Street/,
  );

  const history = page.getByRole('region', { name: 'Day by day' });
  await expect(history.locator('.barlayer .point').nth(2)).toBeAttached();
  await willSaveAs(join(home, 'days.csv'));
  await button('Save as CSV').click();
  await page.getByText(/^Saved .*days\.csv/).waitFor();
  expect(readFileSync(join(home, 'days.csv'), 'utf8')).toMatch(/^date,.*\n(\d{4}-\d\d-\d\d,.*,\$,.*\n){2,}$/);

  await button('Away').click();
  await answer('Set away');
  await expect(page.getByRole('region', { name: 'What it is doing' })).toContainText('Away until');
  await inspectScreen('controller-away');
  await button('End away').click();
  await button('Make a link').click();
  await page.getByRole('img', { name: /QR code/ }).scrollIntoViewIfNeeded();
  await inspectScreen('controller-history');

  await button('Settings and tariff').click();
  await page.getByLabel('Coolest outlet').fill('44');
  await page.getByLabel('Currency').fill('EUR');
  await go('Export');
  await willSaveAs(join(home, 'report.pdf'));
  await button('Save PDF…').click();
  await page.getByText(/report\.pdf/).waitFor();
  expect(qrCodeOn(join(home, 'report.pdf'), 3)).toBe(
    `${url}/#token=${(await client.call('householdToken', {})).token}`,
  );
  expect(execFileSync('pdftotext', [join(home, 'report.pdf'), '-'], { encoding: 'utf8' })).toMatch(
    /Your\sconnection\sis\snot\sprivate.*Installer: R\. <b>.*Page 3 of 3/s,
  );

  await go('Controller');
  await expect(page.getByLabel('Coolest outlet')).toHaveValue('44');
  await button('Save to the controller').click();
  await expect(dialog).toContainText(/counted in \$, and starts again.*\$ \d+\.\d\d/);
  await answer('Cancel');
  expect((await client.call('status', {})).cost.currency).toBe('$');
  await button('Save to the controller').click();
  await answer('Save, and start afresh');
  await button('Settings and tariff').waitFor();
  expect(await client.call('configuration', {})).toMatchObject({
    settings: { band: { lowC: 44 }, timeZone: 'Europe/Berlin' },
    tariff: { currency: 'EUR' },
  });

  const rig = await client.call('status', {});
  const confirmed = checklistFor('quick', rig, DISPLAY_UNITS.metric).map(({ id }) => id);
  await client.call('startTest', { query: { job: other.id }, body: { plan: 'quick', accuracy: 'planned', confirmed } });
  await button('Stop the test').click();
  await expect(dialog).toContainText('another job, "Oak Lane"');
  await answer('Cancel');
  expect((await client.call('status', {})).test.state).toBe('running');
  await button('Stop the test').click();
  await answer('Stop it');
  await expect.poll(async () => (await client.call('status', {})).test).toBeNull();
});
