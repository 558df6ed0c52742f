import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import { text as bodyOf } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { listenOnLoopback } from '../../../main/heaters/simulators/listen.ts';
import { serveAsShelly } from '../../../main/heaters/simulators/shelly-simulator.ts';
import { failureOf, kept, open, steppedTank } from '../../support/links/basics.ts';

const sha256 = (text) => createHash('sha256').update(text).digest('hex');
const PASSWORD = 'pässword, with=marks';
const secrets = async () => PASSWORD;
const CHANNELS = { upper: 'temperature:100', lowerElement: 'switch:0' };

async function serve(handler) {
  const { port, close } = await listenOnLoopback(createServer(handler), 0);
  return kept({ url: `http://127.0.0.1:${port}`, close });
}

/** A real Shelly on firmware 2.0, written apart from the link and the simulator. */
async function strictShelly({ id = 'shellyplus1pm-a1', password = PASSWORD, status = {} } = {}) {
  const device = { id, busyFor: 0, nonces: new Map(), issued: 0, log: [], calls: [] };
  device.status = { 'temperature:100': { tC: 48.1 }, 'switch:0': { output: false, apower: 0 }, ...status };
  device.config = { initial_state: 'restore_last', auto_on: true, auto_off: false, in_mode: 'follow' };
  const isAdmitted = (header = '') => {
    const field = (name) => new RegExp(`[ ,]${name}="?([^",]+)`).exec(header)?.[1];
    const [nonce, nc] = [field('nonce'), field('nc')];
    const expectedCount = (device.nonces.get(nonce) + 1).toString(16).padStart(8, '0');
    const proof = [sha256(`admin:${id}:${password}`), nonce, nc, field('cnonce'), 'auth', sha256('POST:/rpc')];
    if (nc !== expectedCount || field('response') !== sha256(proof.join(':'))) return false;
    return device.nonces.set(nonce, device.nonces.get(nonce) + 1);
  };
  const methods = {
    'Shelly.GetDeviceInfo': () => ({ id, gen: 2 }),
    'Shelly.GetStatus': () => device.status,
    'Switch.GetConfig': () => device.config,
    'Switch.SetConfig': ({ config }) => Object.assign(device.config, config),
    'Switch.Set': ({ on }) => Object.assign(device.status['switch:0'], { output: on }),
  };
  const { url } = await serve(async (request, response) => {
    const { method, params } = JSON.parse(await bodyOf(request));
    const credentials = request.headers.authorization;
    if (device.busyFor > 0) {
      // A replayed nonce keeps it busy.
      if (!credentials || device.log.at(-1) !== 429) device.busyFor--;
      response.writeHead(429);
    } else if (method !== 'Shelly.GetDeviceInfo' && !isAdmitted(credentials)) {
      const nonce = `AAAA/${id}+${++device.issued}==`;
      device.nonces.set(nonce, 0);
      response.writeHead(401, {
        'www-authenticate': `Digest qop="auth", realm="${id}", nonce="${nonce}", algorithm=SHA-256`,
      });
    } else {
      device.calls.push({ method, params });
      response.write(JSON.stringify({ src: device.id, result: methods[method](params) }));
    }
    device.log.push(response.statusCode);
    response.end();
  });
  return Object.assign(device, { link: { kind: 'shelly', url } });
}

test('two Shellys with nonces ending in == each get nc=00000001 first, and keep their nonce', async () => {
  const probes = await strictShelly();
  const relay = await strictShelly({ id: 'shellypro1-b2', password: 'other' });
  const heater = await open(
    {
      link: probes.link,
      devices: { relay: relay.link },
      channels: { ...CHANNELS, lowerElement: { device: 'relay', channel: 'switch:0' } },
    },
    { secrets: async ({ account }) => (account === relay.link.url ? 'other' : PASSWORD) },
  );
  await Promise.all([heater.switchOn('lower', 60), ...Array.from({ length: 20 }, () => heater.read())]);
  expect(await heater.read()).toMatchObject({ nodesC: { upper: 48.1 }, switchedOn: { lower: true } });
  expect([probes.issued, relay.issued]).toEqual([1, 1]);
  expect(heater.info).toMatchObject({ id: 'shellypro1-b2', simulated: false });
});

test('an expired nonce and a 429 at switch-off get a fresh challenge and a retry', async () => {
  const shelly = await strictShelly();
  const heater = await open({ link: shelly.link, channels: CHANNELS }, { secrets });
  await heater.switchOn('lower', 60);
  shelly.nonces.clear();
  Object.assign(shelly, { busyFor: 1, log: [], calls: [] });
  await heater.switchOff('lower');
  expect(shelly.log).toEqual([429, 401, 200]);
  expect(shelly.calls).toEqual([{ method: 'Switch.Set', params: { id: 0, on: false } }]);
});

test('an "off" that never gets through fails, and the on-command before it carried a timer', async () => {
  const shelly = await strictShelly();
  const heater = await open({ link: shelly.link, channels: CHANNELS }, { secrets });
  await heater.switchOn('lower', 60);
  shelly.busyFor = Infinity;
  expect(await failureOf(heater.switchOff('lower'))).toMatchObject({
    kind: 'unreachable',
    message: expect.stringMatching(/busy/),
  });
  expect(shelly.calls.at(-1).params).toEqual({ id: 0, on: true, toggle_after: 60 });
});

test('a wrong or missing password names the variable, and never the password', async () => {
  const shelly = await strictShelly();
  const profile = { link: { ...shelly.link, secretVariable: 'TANKFIT_CELLAR' }, channels: CHANNELS };
  const wrong = await failureOf(open(profile, { secrets: async () => 'hunter2' }));
  expect(wrong).toMatchObject({
    kind: 'unreachable',
    message: expect.stringMatching(/password was refused.*TANKFIT_CELLAR/),
  });
  expect(wrong.stack).not.toContain('hunter2');
  expect(shelly.issued, 'it does not use up the 32 nonces').toBe(2);
  expect((await failureOf(open(profile))).message).toMatch(/password is needed.*TANKFIT_CELLAR/);
});

test('the simulator can ask for a password', async () => {
  const { profile } = kept(await serveAsShelly(steppedTank().served, 0, PASSWORD));
  expect((await failureOf(open(profile, { secrets: async () => 'wrong' }))).message).toMatch(/refused/);
  expect((await (await open(profile, { secrets })).read()).switchedOn.lower).toBe(false);
});

test('settings that could switch on are changed for the test and put back', async () => {
  const shelly = await strictShelly({ status: { 'switch:0': { output: true } } });
  const found = { ...shelly.config };
  const heater = await open({ link: shelly.link, channels: CHANNELS }, { secrets });
  const snapshot = await heater.snapshot();
  expect(shelly.calls.filter(({ method }) => method.includes('Set'))).toEqual([]);
  await heater.takeControl();
  expect(shelly.config).toEqual({ ...found, initial_state: 'off', auto_on: false });
  await heater.handBack(snapshot);
  expect(shelly.config).toEqual(found);
  expect(shelly.calls.at(-1).params).toEqual({ id: 0, on: true });
});

test('a lease left by a crashed program is not recorded as "on for good"', async () => {
  const shelly = await strictShelly({ status: { 'switch:0': { output: true, timer_duration: 60 } } });
  const heater = await open({ link: shelly.link, channels: CHANNELS }, { secrets });
  expect((await heater.snapshot()).switchedOn.lower).toBe(false);
});

test('a failed probe is null, a stuck one is passed on for the guard, and a clamp replaces the coil meter', async () => {
  const status = {
    'temperature:101': { tC: null, errors: ['read'] },
    'temperature:102': { tC: 85 },
    'switch:0': { output: true, apower: 4, temperature: { tC: 61 } },
    'em1:0': { act_power: -4480 },
  };
  const { link } = await strictShelly({ status });
  const channels = { ...CHANNELS, lower: 'temperature:101', middle: 'temperature:102' };
  const clamped = await open({ link, channels: { ...channels, power: 'em1:0' } }, { secrets });
  expect(await clamped.read()).toMatchObject({
    nodesC: { lower: null, middle: 85, upper: 48.1 },
    powerW: { lower: null, total: 4480 },
  });
  expect((await open({ link, channels, contactors: true }, { secrets })).info.metering).toBe('none');
});

test('a real Shelly refuses a fast clock, and a place beside a simulator', async () => {
  const { link } = await strictShelly();
  expect((await failureOf(open({ link, channels: CHANNELS }, { secrets, speed: 2 }))).message).toMatch(
    /not say that it is simulated/,
  );
  const { profile } = kept(await serveAsShelly(steppedTank().served, 0));
  const mixed = {
    ...profile,
    devices: { real: link },
    channels: { ...profile.channels, lowerElement: { device: 'real', channel: 'switch:0' } },
  };
  expect((await failureOf(open(mixed, { secrets }))).message).toMatch(/joins a simulator with a real device/);
});

test('another Shelly that takes over the address is not believed', async () => {
  const shelly = await strictShelly();
  const heater = await open({ link: shelly.link, channels: CHANNELS }, { secrets });
  shelly.id = 'shellyplug-c3';
  expect((await failureOf(heater.read())).message).toMatch(/Another device/);
});

test.each([
  ['a web page', (_, response) => response.end('<html>router</html>'), /does not answer as a Shelly/],
  ['a redirect', (_, response) => response.writeHead(302, { location: '/elsewhere' }).end(), /HTTP 302/],
  ['a flood', (_, response) => response.end(Buffer.alloc(2 ** 21)), /more than 1 MB/],
])('%s in place of a Shelly gets a clear error', async (_, handler, expected) => {
  const { url } = await serve(handler);
  const failure = await failureOf(open({ link: { kind: 'shelly', url }, channels: CHANNELS }));
  expect(failure).toMatchObject({ kind: 'unreachable', message: expect.stringMatching(expected) });
});

test('a device that never answers is given up on', async () => {
  const { url } = await serve(() => undefined);
  const failure = await failureOf(open({ link: { kind: 'shelly', url }, channels: CHANNELS }, { timeoutMs: 100 }));
  expect(failure.message).toMatch(/no answer within 0.1 s/);
});

test.each([
  [200, { error: { code: 404, message: 'No handler' } }],
  [500, { error: { code: -114, message: 'Method not found' } }],
  [404, 'Not Found'],
])('a device with only the two basic methods works, though it answers the others with %i %j', async (code, refusal) => {
  const status = { 'temperature:100': { tC: 48.1 }, 'switch:0': { output: true, apower: 3000 } };
  const { url } = await serve(async (request, response) => {
    const { method, params } = JSON.parse(await bodyOf(request));
    if (method === 'Switch.Set') status['switch:0'].output = params.on;
    const isKnown = ['Shelly.GetStatus', 'Switch.Set'].includes(method);
    response.writeHead(isKnown ? 200 : code).end(JSON.stringify(isKnown ? { result: status } : refusal));
  });
  const heater = await open({ link: { kind: 'shelly', url }, channels: CHANNELS });
  const snapshot = await heater.snapshot();
  await heater.takeControl();
  expect([status['switch:0'].output, heater.info.hasPromptMeters]).toEqual([false, true]);
  await heater.handBack(snapshot);
  expect(status['switch:0'].output).toBe(true);
});
