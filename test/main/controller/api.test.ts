import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { afterEach, describe, expect, test } from 'vitest';
import { isLoopback } from '../../../main/controller/address.ts';
import { ControllerClient } from '../../../main/controller/client/client.ts';
import { openCertificate } from '../../../main/controller/http/certificate.ts';
import { RateLimit } from '../../../main/controller/http/rate-limit.ts';
import { openAccess } from '../../../main/controller/http/token.ts';
import { controllerTarget } from '../../../main/install/controller-target.ts';
import { CONTROLLER_ROUTES } from '../../../shared/api/controller-routes.ts';
import { DEFAULT_CONTROL_SETTINGS } from '../../../shared/control/settings.ts';
import { ControllerRig, TOKEN } from '../../support/controller.ts';
import { goodModelFile } from '../../support/model-file.ts';
import { scratchFolder } from '../../support/paths.ts';

let rig = null;
afterEach(async () => {
  await rig?.stop();
  rig = null;
});

async function served(rigOptions, serverOptions) {
  rig = await new ControllerRig(rigOptions).start();
  const client = await rig.serve(serverOptions);
  return { client, target: controllerTarget(client) };
}

const send = (method, path, body, token = TOKEN) =>
  fetch(rig.server.url + path, {
    method,
    body,
    duplex: 'half',
    headers: token ? { authorization: `Bearer ${token}` } : {},
  });

const first = goodModelFile({ name: 'First' });
const second = goodModelFile({ name: 'Second', threeNode: { U_l: 0.9 } });

test('the status names only activities that release 0.1.0 knows, and the exact one beside them', async () => {
  const { client, target } = await served();
  const sent = async (method, path) => (await send(method, path)).json();
  expect(await sent('GET', '/v1/status')).toMatchObject({ activity: 'thermostat', doing: 'schedule' });
  await target.push(first, false);
  expect(await sent('POST', '/v1/resume')).toMatchObject({ activity: 'three-node', doing: 'planner' });
  expect((await client.call('status', {})).activity).toBe('planner');
});

describe('push', () => {
  test('reads back, keeps earlier models, and undoes down to none', async () => {
    const { client, target } = await served();
    const { modelId } = await target.push(first, false);
    const { before, after } = await target.push(second, false);
    expect([before.threeNode.U_l, after.threeNode.U_l]).toEqual([1.15, 0.9]);
    await target.push(second, false);
    expect(await target.preview(second)).toMatchObject({ upToDate: true, revision: 2 });
    expect(await client.call('model', { query: { id: modelId } })).toEqual(first);

    await expect(target.undo(1)).rejects.toThrow(/changed meanwhile/);
    expect((await target.undo(2)).modelId).toBe(modelId);
    expect((await target.undo()).after).toBeNull();
    await expect(target.undo()).rejects.toThrow(/no push to undo/);
    expect((await client.call('history', {})).changes.map(({ action }) => action)).toEqual([
      'push',
      'push',
      'undo',
      'undo',
    ]);
    expect((await client.call('status', {})).activity).toBe('schedule');
  });

  const edited = (change) => JSON.stringify(change(structuredClone(second)));
  test.each([
    ['nothing', '', 400, /empty/],
    ['half a file', JSON.stringify(second).slice(0, 900), 400, /not valid JSON/],
    ['another kind of file', '[1]', 400, /not a TankFit model file/],
    ['a newer format', edited((file) => ({ ...file, formatVersion: 2 })), 400, /Update TankFit/],
    ['a failed fit', JSON.stringify(goodModelFile({ oneNode: null, threeNode: { U_u: -1 } })), 422, /U_u/],
    [
      'a wrong trace',
      edited((file) => ({ ...file, trace: { ...file.trace, threeNodeC: first.trace.threeNodeC } })),
      422,
      /test trace/,
    ],
    ["a simulator's model", edited((file) => ({ ...file, simulated: true })), 422, /real heater/],
    ['too much', ' '.repeat(2 ** 20 + 1), 413, /limit/],
  ])('the controller itself refuses %s, and keeps the old model', async (_, body, status, message) => {
    const { client, target } = await served({ info: { simulated: false } });
    await target.push(first, false);
    const answer = await send('PUT', '/v1/model?otherHeater=confirmed', body);
    expect([answer.status, (await answer.json()).error.message]).toEqual([status, expect.stringMatching(message)]);
    expect(await client.activeModel()).toEqual(first);
  });

  test("another heater's model needs a confirmation, which outlasts a restart", async () => {
    const { target } = await served();
    const foreign = goodModelFile({ heater: { id: 'other', name: 'Next door', simulated: false } });
    await expect(target.push(foreign, false)).rejects.toThrow(/Next door/);
    await target.push(foreign, true);
    await rig.cutPower(1);
    await rig.start();
    expect(rig.controller.models.active).toEqual(foreign);
  });

  /** Relays to the controller, and cuts each push off on its way there, or its answer on the way back. */
  async function flakyTarget(lost) {
    const relay = createServer((near) => {
      const far = connect(Number(new URL(rig.server.url).port), '127.0.0.1');
      for (const socket of [near, far]) socket.on('error', () => undefined);
      near.once('data', (start) => {
        const isPush = start.includes('PUT /v1/model');
        if (isPush && lost === 'request') return far.end(start.subarray(0, 1000), () => near.destroy());
        far.write(start);
        near.pipe(far);
        return isPush ? far.once('data', () => near.destroy()) : far.pipe(near);
      });
    }).unref();
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    return controllerTarget(new ControllerClient({ url: `http://127.0.0.1:${relay.address().port}`, token: TOKEN }));
  }

  test('after a dropped link it finds out what the controller holds', async () => {
    const { client, target } = await served();
    await target.push(first, false);
    await expect((await flakyTarget('request')).push(second, false)).rejects.toThrow(/as it was before/);
    expect(await client.activeModel()).toEqual(first);
    expect((await (await flakyTarget('answer')).push(second, false)).after.threeNode.U_l).toBe(0.9);
  });
});

describe('access', () => {
  test('every route needs the token, and a wrong one changes nothing', async () => {
    const { client } = await served();
    for (const { method, path } of Object.values(CONTROLLER_ROUTES)) {
      const answer = await send(
        method,
        path,
        method === 'GET' ? undefined : JSON.stringify(first),
        method === 'GET' ? '' : 'wrong',
      );
      expect([path, answer.status]).toEqual([path, 401]);
    }
    expect((await client.call('history', {})).revision).toBe(0);
  });

  test('a run of wrong tokens is held back, and the owner gets through after it', async () => {
    const { client } = await served();
    const statuses = new Set();
    for (let tries = 0; tries < 500 && !statuses.has(429); tries++)
      statuses.add((await send('GET', '/v1/model', undefined, 'wrong')).status);
    expect([...statuses]).toEqual([401, 429]);
    expect(await client.activeModel()).toBeNull();
  });

  test('a rate limit refills, and is kept for each address', () => {
    let nowMs = 0;
    const limit = new RateLimit(2, 1, () => nowMs);
    limit.spend('one');
    limit.spend('one');
    expect([limit.allows('one'), limit.allows('two')]).toEqual([false, true]);
    nowMs = 1000;
    expect(limit.allows('one')).toBe(true);
  });

  test('a body of unstated length is cut off at the limit', async () => {
    await served();
    expect((await send('POST', '/v1/model/undo', new Blob([' '.repeat(20_000)]).stream())).status).toBe(413);
  });

  test('TLS answers only a client that pinned this certificate', async () => {
    const folder = scratchFolder();
    const certificate = await openCertificate(folder);
    expect(await openCertificate(folder)).toEqual(certificate);
    const { client, target } = await served({}, { certificate });
    const pushWith = (url, fingerprint) =>
      controllerTarget(new ControllerClient({ url, fingerprint, token: TOKEN })).push(second, false);
    await target.push(first, false);
    await expect(pushWith(rig.server.url)).rejects.toThrow(`--fingerprint ${certificate.fingerprint}`);
    await expect(pushWith(rig.server.url, 'ab'.repeat(32))).rejects.toThrow(/another certificate/);
    await expect(pushWith(rig.server.url.replace('https', 'http'))).rejects.toThrow(/https/);
    expect(await client.activeModel()).toEqual(first);
  });

  test('beyond loopback a token must be long, and is never sent in the clear', async () => {
    expect(['127.0.0.9', '[::1]', 'localhost', '0.0.0.0', '::', '127.0.0.1.invalid'].map(isLoopback)).toEqual([
      true,
      true,
      true,
      false,
      false,
      false,
    ]);
    expect(() => new ControllerClient({ url: 'http://tank.invalid', token: TOKEN })).toThrow(/only TLS/);
    await expect(openAccess({ givenToken: 'short', beyondLoopback: true })).rejects.toThrow(/too short/);
  });
});

test('settings are checked, and a change keeps the other part', async () => {
  const { client } = await served();
  const configure = (settings) =>
    client.call('configure', { body: { settings: { ...DEFAULT_CONTROL_SETTINGS, ...settings } } });
  await expect(configure({ mod: 'off' })).rejects.toThrow(/"mod"/);
  await expect(configure({ timeZone: 'Mars' })).rejects.toThrow(/time zone/);
  await expect(configure({ hygiene: { enabled: true } })).rejects.toThrow(/mixing valve or consent/);
  await expect(configure({ hygiene: { enabled: true }, mixingValve: true })).rejects.toThrow(/limit is 55/);
  expect(await configure({ mode: 'off' })).toMatchObject({
    settings: { mode: 'off' },
    tariff: { basePricePerKWh: 0.21 },
  });
  expect((await client.call('status', {})).activity).toBe('off');
  await expect(client.call('speed', { body: { speed: 10 } })).rejects.toThrow(/Only the practice tank/);
});
