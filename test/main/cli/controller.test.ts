import { readdirSync, readFileSync, watch } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { ControllerClient } from '../../../main/controller/client/client.ts';
import { runCli, startCli } from '../../support/cli.ts';
import { TOKEN } from '../../support/controller.ts';
import { kept, steppedTank } from '../../support/links/basics.ts';
import { SIMULATORS } from '../../support/links/simulators.ts';
import { goodModelFile } from '../../support/model-file.ts';
import { scratchFile, scratchFolder } from '../../support/paths.ts';

const running = [];
afterEach(() => Promise.all(running.splice(0).map((process) => process.stop('SIGKILL'))));

const withToken = (token = TOKEN) => ({ env: { TANKFIT_TOKEN: token } });

async function startController(data, flags = [], token = TOKEN, heater = 'simulated') {
  const process = startCli(
    ['controller', '--heater', heater, '--data', data, '--port', '0', ...flags],
    withToken(token),
  );
  running.push(process);
  return { ...process, url: (await process.waitFor(/listening on (\S+)\n/))[1] };
}

const saved = (value) => scratchFile('file.json', JSON.stringify(value));

test('push, pull and undo, with the exit codes of the contract', async () => {
  const data = scratchFolder();
  const { url, stop } = await startController(data);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  const model = goodModelFile();
  const push = (path, token) => runCli(['push', path, '--to', url], withToken(token));
  const pull = () => runCli(['pull', '--from', url, '--json'], withToken());

  expect(await push(saved(model))).toMatchObject({ code: 0, stdout: expect.stringMatching(/V_m +– +93.2 L +new/) });
  expect(await push(saved({}))).toMatchObject({ code: 2, stderr: expect.stringContaining('file.json') });
  expect((await push(saved(goodModelFile({ oneNode: null, threeNode: { U_u: -1 } })))).code).toBe(3);
  const foreign = saved(goodModelFile({ heater: { id: 'other', name: 'Other', simulated: false } }));
  expect(await push(foreign)).toMatchObject({ code: 3, stderr: expect.stringContaining('--other-heater') });
  expect((await push(saved(goodModelFile({ name: 'Second' })), 'wrong')).code).toBe(4);
  expect((await pull()).json()).toEqual(model);

  const twin = await runCli(['controller', '--heater', 'simulated', '--data', data, '--port', '0'], withToken());
  expect(twin).toMatchObject({ code: 3, stderr: expect.stringContaining('in use') });
  expect((await runCli(['push', '--undo', '--to', url], withToken())).code).toBe(0);
  expect(await pull()).toMatchObject({ code: 3, stdout: 'null\n' });
  expect(await stop()).toMatchObject({ code: 0, stderr: expect.stringContaining('handed back') });
  expect((await pull()).code).toBe(4);
});

test('takes a tariff from a file, and refuses a bad one before it touches the heater', async () => {
  const data = scratchFolder();
  const refused = await runCli(
    ['controller', '--heater', 'simulated', '--data', data, '--tariff', saved({ kind: 'flat' })],
    withToken(),
  );
  expect(refused).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('file.json') });
  expect(JSON.parse(readFileSync(join(data, 'heater.json'), 'utf8')).snapshot).toBeNull();
  const { url } = await startController(data, ['--tariff', saved({ kind: 'time-of-use', basePricePerKWh: -0.02 })]);
  expect((await new ControllerClient({ url, token: TOKEN }).call('day', {})).prices.pricePerKWh[0]).toBe(-0.02);
});

test('makes a token and a certificate once, and stores no token', async () => {
  const data = scratchFolder();
  const first = await startController(data, ['--tls'], '');
  const [, token, fingerprint] = /token: (\S+)\nfingerprint: (\S+)/.exec(first.output.stdout);
  await first.stop('SIGKILL');
  const { url, output } = await startController(data, ['--tls'], '');
  expect(output.stdout).toBe(`fingerprint: ${fingerprint}\nlistening on ${url}\n`);
  expect(
    (await runCli(['pull', '--from', url, '--history', '--fingerprint', fingerprint], withToken(token))).code,
  ).toBe(0);
  const files = readdirSync(data, { recursive: true }).filter((name) => name.includes('.'));
  expect(files.filter((name) => readFileSync(join(data, name), 'utf8').includes(token))).toEqual([]);
});

test('kill -9 in the midst of a push leaves the last confirmed model or the next, whole', async () => {
  const data = scratchFolder();
  const model = goodModelFile();
  let confirmed = 0;
  for (const killAtChange of [1, 3, 5, 7, 10, 0]) {
    const { url, stop } = await startController(data);
    const client = new ControllerClient({ url, token: TOKEN });
    const push = async () => {
      await client.call('push', { query: {}, body: { ...model, name: `${confirmed + 1}` } });
      confirmed++;
    };
    if (confirmed === 0) await push();
    const held = await client.activeModel();
    expect([confirmed, confirmed + 1].map((name) => ({ ...model, name: `${name}` }))).toContainEqual(held);
    expect((await client.call('status', {})).warnings).toEqual([]);
    confirmed = Number(held.name);
    if (killAtChange === 0) return;
    let changes = 0;
    const watchers = [data, join(data, 'models')].map((folder) =>
      watch(folder, () => ++changes === killAtChange && stop('SIGKILL')),
    );
    await expect(async () => {
      for (;;) await push();
    }).rejects.toMatchObject({ kind: 'unreachable' });
    await stop('SIGKILL');
    for (const watcher of watchers) watcher.close();
  }
});

test('controls a Shelly under leases, hands it back, and stores a model on it', async () => {
  const simulator = startCli(['simulate', '--as', 'shelly', '--port', '0']);
  running.push(simulator);
  const [, deviceUrl] = await simulator.waitFor(/(http:\/\/127\.0\.0\.1:\d+)/);
  const channels = {
    lower: 'temperature:100',
    middle: 'temperature:101',
    upper: 'temperature:102',
    lowerElement: 'switch:0',
    upperElement: 'switch:1',
  };
  const profile = saved({
    link: { kind: 'shelly', url: deviceUrl },
    channels,
    tank: { volumeL: 189.3, elementW: 4500 },
  });
  const upperSwitch = async () => (await fetch(`${deviceUrl}/rpc/Switch.GetStatus?id=1`)).json();
  const found = await upperSwitch();
  const controller = await startController(scratchFolder(), [], TOKEN, profile);
  await expect.poll(upperSwitch, { timeout: 60_000 }).toMatchObject({ output: true, timer_duration: 60 });
  expect((await controller.stop()).code).toBe(0);
  const left = await upperSwitch();
  expect([left.output, left.timer_duration]).toEqual([found.output, found.timer_duration]);

  const store = deviceUrl.replace('http', 'shelly');
  const inOneFolder = { cwd: scratchFolder() };
  const pushed = await runCli(['push', saved(goodModelFile()), '--to', store], inOneFolder);
  expect(pushed).toMatchObject({ code: 0, stderr: expect.stringContaining('does not run the model') });
  expect((await runCli(['pull', '--from', store, '--json'])).json().oneNode).toEqual({ V: 0.156, U: 1.27 });
  expect((await runCli(['push', '--undo', '--to', store], inOneFolder)).stdout).toContain('holds no model');
});

test.each(['shelly', 'tasmota'])('a killed controller leaves a %s to its thermostats, if so chosen', async (kind) => {
  const { served, clock, advance } = steppedTank();
  Object.defineProperty(clock, 'speed', { value: 1 });
  const { profile } = kept(await SIMULATORS[kind](served, 0));
  const closed = () => [0, 1].map((index) => served.relay(index).on);
  const controller = await startController(
    scratchFolder(),
    [],
    TOKEN,
    saved({ ...profile, fallback: { thermostatsC: 50 } }),
  );
  await expect.poll(closed, { timeout: 60_000 }).toEqual([false, true]);
  await controller.stop('SIGKILL');
  advance(590);
  expect(closed()).toEqual([false, false]);
  advance(3600);
  expect(closed()).toEqual([true, false]);
});
