import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ControllerClient } from '../../../main/controller/client/client.ts';
import { runCli, startCli } from '../../support/cli.ts';
import { TOKEN } from '../../support/controller.ts';
import { EVENTUALLY, kept } from '../../support/links/basics.ts';
import { loopbackServer } from '../../support/loopback-server.ts';
import { fixture, scratchFolder } from '../../support/paths.ts';
import { PRICE_TOKEN, priceServer } from '../../support/price-server.ts';

const written = (text, path = join(scratchFolder(), 'prices.csv')) => {
  writeFileSync(path, text);
  return path;
};

test('a file is read with its charges, and a doubt exits with 2 and names the flag', async () => {
  const charges = [
    '--fee',
    '0,02',
    '--vat',
    '25%',
    '--network-charge',
    '0.04',
    '--network-charge',
    '17:00-21:00,6-1,10-01..03-31=0.12',
  ];
  const read = await runCli(['prices', fixture('cases/prices-missing-day.csv'), ...charges, '--json']);
  expect(read.stderr).toMatch(/prices are missing from .* \(Europe\/Berlin\)/);
  const period = {
    pricePerKWh: 0.12,
    start: '17:00',
    end: '21:00',
    weekdays: [6, 7, 1],
    season: { from: '10-01', to: '03-31' },
  };
  expect(read.json().charges).toEqual({
    feePerKWh: 0.02,
    networkPerKWh: 0.04,
    networkPeriods: [period],
    vatPercent: 25,
  });
  const bare = written('time,price\n0,85\n3600,90\n');
  expect(await runCli(['study', '--tariff', bare])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--price-unit'),
  });
  expect((await runCli(['prices', bare, '--price-unit', 'MWh'])).stdout).toContain('from 0.085 to 0.09');
});

test('a year of quarter hours is read in a worker, with the same questions', async () => {
  const rows = Array.from(
    { length: 35_040 },
    (_, quarter) => `${1_767_225_600 + 900 * quarter},${50 + (quarter % 96)}`,
  );
  const year = written(`time,price\n${rows.join('\n')}\n`);
  expect(await runCli(['prices', year])).toMatchObject({ code: 2, stderr: expect.stringContaining('--price-unit') });
  expect((await runCli(['prices', year, '--price-unit', 'MWh'])).stdout).toMatch(/35040 prices.*from 0.05 to 0.145/);
});

test('a running controller follows its file, takes sent prices and a source, and sends a test', async () => {
  const [seller, hook] = [kept(await priceServer(() => Date.now() / 1000)), kept(await loopbackServer())];
  const env = { TANKFIT_TOKEN: TOKEN, TANKFIT_PRICE_TOKEN: PRICE_TOKEN };
  const file = written('time,EUR/MWh\n0,85\n3600,90\n');
  const flags = ['--heater', 'simulated', '--data', scratchFolder(), '--port', '0', '--tariff', file, '--vat', '20'];
  const controller = startCli(['controller', ...flags], { env });
  onTestFinished(() => controller.stop());
  const [, url] = await controller.waitFor(/listening on (\S+)/);
  const client = new ControllerClient({ url, token: TOKEN });
  const held = async () => (await client.call('configuration', {})).tariff.slots.map(({ pricePerKWh }) => pricePerKWh);
  const run = (command, ...args) => runCli([command, '--to', url, ...args], { env });

  written('time,EUR/MWh\n3600,70\n7200,60\n', file);
  await vi.waitFor(async () => expect(await held()).toEqual([0.085, 0.07, 0.06]), { ...EVENTUALLY, interval: 300 });
  expect((await run('prices', written('time,price\n10800,0.5\n'))).stdout).toContain('20% VAT');
  expect(await held()).toEqual([0.085, 0.07, 0.06, 0.5]);

  const source = ['--source', 'entsoe', '--url', seller.url, '--price-area', 'FI'];
  expect((await run('prices', ...source)).stdout).toMatch(/ENTSO-E, FI[\s\S]*Prices in EUR are known until/);
  seller.answer = () => ({ status: 503 });
  expect(await run('prices', '--fetch')).toMatchObject({ code: 4, stderr: expect.stringContaining('HTTP 503') });

  const notified = await run('notify', '--ntfy', `${hook.url}/a-secret-topic`, '--test');
  expect(notified).toMatchObject({ code: 0, stdout: expect.stringContaining('Webhook: the test was accepted.') });
  expect(hook.requests.at(-1).url.pathname).toBe('/a-secret-topic');
  const { code, stdout, stderr } = await controller.stop();
  expect(code).toBe(0);
  expect(stdout + stderr + notified.stdout).not.toMatch(new RegExp(`a-secret-topic|${PRICE_TOKEN}`));
});
