import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { ControllerClient } from '../../../main/controller/client/client.ts';
import { PacedClock, ServedTank } from '../../../main/heaters/simulators/served-tank.ts';
import { serveAsShelly } from '../../../main/heaters/simulators/shelly-simulator.ts';
import { readJob } from '../../../main/jobs/job-store.ts';
import { readSamples } from '../../../main/jobs/samples-file.ts';
import { runCli, startCli } from '../../support/cli.ts';
import { TOKEN } from '../../support/controller.ts';
import { scratchFile, scratchFolder } from '../../support/paths.ts';

const running = [];
let served = null;
let simulator = null;
let profile = null;
beforeEach(async () => {
  served = new ServedTank(new PacedClock(30), {});
  simulator = await serveAsShelly(served, 0);
  profile = scratchFile('heater.json', JSON.stringify(simulator.profile));
});
afterEach(async () => {
  await Promise.all(running.splice(0).map((program) => program.stop('SIGKILL')));
  await simulator.close();
});

const start = (args, token = '') => running[running.push(startCli(args, { env: { TANKFIT_TOKEN: token } })) - 1];
const controllerArgs = (data, ...flags) => ['controller', '--heater', profile, '--data', data, '--port', '0', ...flags];
const zero = (path) => writeFileSync(path, Buffer.alloc(statSync(path).size));
const relays = () => [0, 1].map((index) => served.relay(index).on);
const heats = () => expect.poll(relays, { timeout: 60_000 }).toContain(true);

/** As the lease would leave it. */
async function crash(program) {
  await heats();
  await program.stop('SIGKILL');
  for (const index of [0, 1]) served.setRelay(index, false);
}

test.each(['token.json', 'certificate.json'])(
  'a zeroed %s closes the API and not the heat, until it is restored',
  async (name) => {
    const data = scratchFolder();
    const first = start(controllerArgs(data, '--tls'));
    const [, token, fingerprint] = await first.waitFor(/token: (\S+)\nfingerprint: (\S+)\nlistening/);
    await crash(first);
    const sound = readFileSync(join(data, name));
    zero(join(data, name));

    const second = start(controllerArgs(data, '--tls', '--standby'));
    await second.waitFor(new RegExp(`API and the household's page are closed.*${name}`));
    await heats();
    expect(second.output.stdout).toBe('');
    writeFileSync(join(data, name), sound);
    const [, url] = await second.waitFor(/listening on (\S+)\n/);
    const { notices } = await new ControllerClient({ url, token, fingerprint }).call('status', {});
    expect(notices.map(({ code }) => code)).not.toContain('api-closed');
  },
);

test('a missing or empty tariff file, and a disk that takes nothing, are notices', async () => {
  const data = scratchFolder();
  const tariff = scratchFile('tariff.json', '{"kind": "time-of-use", "basePricePerKWh": 0.2}');
  await crash(start(controllerArgs(data, '--tariff', tariff), TOKEN));
  const noticesAfter = async (harm) => {
    harm();
    const program = start(controllerArgs(data, '--tariff', tariff), TOKEN);
    const [, url] = await program.waitFor(/listening on (\S+)\n/);
    const { notices, cost } = await new ControllerClient({ url, token: TOKEN }).call('status', {});
    expect(cost.currency, 'the stored tariff').toBe('$');
    await crash(program);
    return notices.map(({ code }) => code);
  };
  expect(await noticesAfter(() => writeFileSync(tariff, ''))).toContain('tariff-file-unread');
  // Permissions do not bind root, so each place that is written is blocked instead.
  const blockWrites = () => {
    for (const name of ['controller.lock', 'log', 'models']) rmSync(join(data, name), { recursive: true });
    mkdirSync(join(data, 'controller.lock'));
    for (const name of ['log', 'models']) writeFileSync(join(data, name), '');
    rmSync(tariff);
  };
  expect(await noticesAfter(blockWrites)).toEqual(expect.arrayContaining(['tariff-file-unread', 'log-not-kept']));
});

test.each([
  ['job.json', ['job.json'], /as it was found/, [false, true]],
  ['job.json and its spare', ['job.json', 'job.spare.json'], /found is lost, so it was switched on/, [true, false]],
])('commission --hand-back gives hot water back after a zeroed %s', async (_, names, message, expected) => {
  const job = join(scratchFolder(), 'job');
  served.setRelay(1, true);
  const program = start(['commission', profile, '--job', job, '--plan', 'quick', '--yes', '--skip-flush']);
  await expect.poll(async () => (await readSamples(job)).rows.length, { timeout: 60_000 }).toBeGreaterThan(2);
  await program.stop('SIGKILL');
  expect(relays()).toEqual([false, false]);
  for (const name of names) zero(join(job, name));
  const { code, stderr } = await runCli(['commission', profile, '--job', job, '--hand-back']);
  expect([code, stderr, relays()]).toEqual([0, expect.stringMatching(message), expected]);
  if (names.length === 1) expect(await readJob(job)).toMatchObject({ takenOver: null, test: { plan: 'quick' } });
});

test('commission --hand-back switches nothing on for a damaged job that never had the heater', async () => {
  const job = scratchFolder();
  writeFileSync(join(job, 'job.json'), Buffer.alloc(100));
  expect([(await runCli(['commission', profile, '--job', job, '--hand-back'])).code, relays()]).toEqual([
    2,
    [false, false],
  ]);
});

test("serves the household's page under a certificate of the user's own, which passes a client's usual checks", async () => {
  const folder = scratchFolder();
  const makeCertificate = (name) => {
    const [cert, key] = ['crt', 'key'].map((ending) => join(folder, `${name}.${ending}`));
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=tank -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-out', cert, '-keyout', key], { stdio: 'ignore' });
    return { cert, key };
  };
  const [own, other] = [makeCertificate('own'), makeCertificate('other')];
  const withKey = (key) => start(controllerArgs(folder, '--cert', own.cert, '--key', key), TOKEN);
  expect(await withKey(other.key).ended).toMatchObject({ code: 2, stderr: expect.stringMatching(/not the .* key of/) });
  const [, fingerprint, url] = await withKey(own.key).waitFor(/fingerprint: (\S+)\nlistening on (\S+)\n/);
  expect(fingerprint).toBe(new X509Certificate(readFileSync(own.cert)).fingerprint256);
  const [answer] = await once(get(url, { ca: readFileSync(own.cert) }), 'response');
  expect([answer.statusCode, answer.headers['content-security-policy'], await text(answer)]).toEqual([
    200,
    expect.stringContaining("default-src 'none'"),
    expect.stringContaining('<h1>Hot water</h1>'),
  ]);
});
