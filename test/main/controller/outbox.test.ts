import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { wallClock } from '../../../main/system/clock.ts';
import { notice } from '../../../shared/notices/notice.ts';
import { connectedRig } from '../../support/connected-rig.ts';
import { EVENTUALLY, failureOf, freePort, handClock, kept } from '../../support/links/basics.ts';
import { mqttPeer, startMosquitto } from '../../support/links/programs.ts';
import { loopbackServer } from '../../support/loopback-server.ts';
import { fixture, scratchFolder } from '../../support/paths.ts';

const LATE = notice('prices-late', { values: { detail: 'Nothing came from Tromsø.' } });
const eventually = (check) => vi.waitFor(check, EVENTUALLY);
const posted = (server) =>
  server.requests.filter(({ method }) => method === 'POST').map(({ body }) => JSON.parse(body));
const gist = (messages) => messages.map(({ event, code, severity }) => `${event} ${code} ${severity}`);
const noticesOn = (peer) =>
  peer.heard.filter(({ topic }) => topic.endsWith('/notices')).map(({ text }) => JSON.parse(text));

test('a real fault goes to a webhook and to mosquitto, once when raised and once when cleared', async () => {
  const [server, broker] = [kept(await loopbackServer()), kept(await startMosquitto())];
  const peer = kept(await mqttPeer(broker.url, ['#']));
  const { rig, change } = await connectedRig();
  await change({ webhook: { url: `${server.url}/hook`, token: 'a-token' }, mqtt: { url: broker.url } });
  await rig.runFor(600);
  rig.linkUp = false;
  await rig.runFor(1800);
  const raised = rig.controller.status().notices.filter(({ severity }) => severity !== 'info');
  rig.linkUp = true;
  await rig.runFor(1800);
  expect(raised).not.toEqual([]);
  const expected = ['raised', 'cleared'].flatMap((event) => gist(raised.map((each) => ({ ...each, event }))));
  await eventually(() =>
    expect([gist(posted(server)).sort(), gist(noticesOn(peer)).sort()]).toEqual([expected.sort(), expected]),
  );
  expect(server.requests[0].headers).toMatchObject({
    authorization: 'Bearer a-token',
    'content-type': 'application/json',
  });
  expect(posted(server)[0]).toMatchObject({
    ...noticesOn(peer)[0],
    simulated: true,
    text: expect.stringContaining(posted(server)[0].nextStep),
  });
});

test('information stays at home, a flicker is one notice, and a warning that becomes an alarm is sent again', async () => {
  const server = kept(await loopbackServer());
  const { rig, change } = await connectedRig();
  await change({ webhook: { url: server.url } });
  for (const severity of ['info', 'warning', null, 'warning', null, 'alarm', 'warning', 'alarm']) {
    if (severity) rig.controller.raise({ ...LATE, severity });
    else rig.controller.clear(LATE.code);
    await rig.runFor(120);
  }
  rig.controller.clear(LATE.code);
  await rig.runFor(600);
  await eventually(() =>
    expect(gist(posted(server))).toEqual([
      'raised prices-late warning',
      'raised prices-late alarm',
      'cleared prices-late alarm',
    ]),
  );
});

test("ntfy gets a title, a priority, a tag and plain text at its topic's address", async () => {
  const server = kept(await loopbackServer());
  const { rig, change } = await connectedRig({ info: { name: 'Bereder på loftet' } });
  await change({ webhook: { url: `${server.url}/a-topic`, format: 'ntfy' } });
  rig.controller.raise(LATE);
  await rig.runFor(60);
  await eventually(() => expect(server.requests).toHaveLength(1));
  const [{ url, query, body }] = server.requests;
  expect([url.pathname, query]).toEqual([
    '/a-topic',
    { title: 'New prices are late (Bereder på loftet, simulated)', priority: '4', tags: 'warning' },
  ]);
  expect(body).toMatch(/^Hot water goes on.*Tromsø\.\nIf it lasts/);
});

test('a notice is tried until it arrives, in order, through a power cut, and is not sent twice', async () => {
  const server = kept(await loopbackServer(() => ({ status: 503 })));
  const { rig, change, restart, view } = await connectedRig({}, wallClock(500));
  await change({ webhook: { url: server.url } });
  rig.controller.raise(LATE);
  await rig.runFor(60);
  await eventually(() => expect(server.requests.length).toBeGreaterThan(3));
  expect(new Set(posted(server).map(({ id }) => id)).size).toBe(1);
  expect(view().webhook).toMatchObject({ waiting: 1, problem: expect.stringContaining('HTTP 503') });
  await eventually(() => expect(readFileSync(join(rig.dataFolder, 'outbox-queue.json'), 'utf8')).toContain('raised'));

  await restart();
  await rig.runFor(60);
  rig.controller.raise(LATE);
  await rig.runFor(600);
  rig.controller.clear(LATE.code);
  await rig.runFor(600);
  const accepted = [];
  server.answer = ({ body }) => {
    accepted.push(JSON.parse(body));
    return {};
  };
  await eventually(() => expect(view().webhook).toMatchObject({ waiting: 0, problem: null }));
  expect(gist(accepted).filter((each) => each.includes(LATE.code))).toEqual([
    'raised prices-late warning',
    'cleared prices-late warning',
  ]);
});

test('a webhook that hangs holds up neither control nor the broker', async () => {
  const [server, broker] = [kept(await loopbackServer(() => null)), kept(await startMosquitto())];
  const peer = kept(await mqttPeer(broker.url, ['#']));
  const { rig, change, view } = await connectedRig();
  await change({ webhook: { url: server.url }, mqtt: { url: broker.url } });
  rig.controller.raise(LATE);
  await rig.runFor(60);
  await eventually(() => expect([server.requests.length, noticesOn(peer).length]).toEqual([1, 1]));
  let reads = 0;
  rig.onCall = (name) => {
    if (name === 'read') reads++;
  };
  await rig.runFor(3600);
  expect(reads).toBeGreaterThanOrEqual(120);
  expect(view().webhook.waiting).toBe(1);
});

test('notices wait for a broker that is down, which becomes a notice itself', async () => {
  const [port, clock] = [await freePort(), handClock()];
  const server = kept(await loopbackServer());
  const { rig, change, view, client } = await connectedRig({}, clock);
  const set = await change({
    mqtt: { url: `mqtt://127.0.0.1:${port}`, topic: 'heater' },
    webhook: { url: server.url },
  });
  expect(set.mqtt.problem).toMatch(/refused the connection/);
  rig.controller.raise(LATE);
  await rig.runFor(60);
  clock.advance(900);
  await rig.runFor(60);
  await eventually(() =>
    expect(gist(posted(server))).toEqual(['raised prices-late warning', 'raised notices-not-sent warning']),
  );
  expect(view().mqtt.waiting).toBe(2);
  kept(await startMosquitto({ port }));
  expect(await client.call('testOutbox', {})).toContainEqual({ destination: 'mqtt', problem: null });
  await eventually(() => expect(view().mqtt).toMatchObject({ waiting: 0, problem: null }));
});

test('the heartbeat beats while the control loop runs, and only then', async () => {
  const [server, broker, clock] = [kept(await loopbackServer()), kept(await startMosquitto()), handClock()];
  const peer = kept(await mqttPeer(broker.url, ['heater/heartbeat']));
  const { rig, change, client } = await connectedRig({}, clock);
  await change({
    heartbeat: { url: `${server.url}/ping/key`, everyS: 300 },
    mqtt: { url: broker.url, topic: 'heater' },
  });
  for (const beats of [1, 2]) {
    await rig.runFor(120);
    await eventually(() => expect([server.requests.length, peer.heard.length]).toEqual([beats, beats]));
    clock.advance(300);
  }
  clock.advance(3000);
  await client.call('outbox', {});
  expect(server.requests.map(({ method, url }) => `${method} ${url.pathname}`)).toEqual([
    'GET /ping/key',
    'GET /ping/key',
  ]);
});

test('the test says how each destination answered, and no secret is shown or logged', async () => {
  const server = kept(
    await loopbackServer(({ url, headers }) => ({ status: 403, body: `${url} ${headers.authorization}` })),
  );
  const broker = kept(await startMosquitto({ user: { name: 'tank', password: 'right-SECRET' } }));
  const { rig, change, client } = await connectedRig();
  expect((await failureOf(client.call('testOutbox', {}))).message).toMatch(/nowhere to send/);
  const shown = [
    await change({
      webhook: { url: `${server.url.replace('//', '//user:SECRET@')}/SECRET?auth=SECRET`, token: 'SECRET' },
      heartbeat: { url: `http://127.0.0.1:${await freePort()}/SECRET` },
      mqtt: { url: broker.url, username: 'tank', password: 'wrong-SECRET' },
    }),
    await client.call('testOutbox', {}),
    (await failureOf(change({ webhook: { url: 'ftp://SECRET', token: 'SECRET SECRET' } }))).message,
  ];
  expect(shown[1].map(({ problem }) => problem)).toEqual(
    [/HTTP 403/, /password was refused/, /refused the connection/].map((problem) => expect.stringMatching(problem)),
  );
  await change({ mqtt: { url: broker.url, username: 'tank', password: 'right-SECRET' }, heartbeat: null });
  server.answer = () => ({ status: 204 });
  expect(await client.call('testOutbox', {})).toEqual(
    ['webhook', 'mqtt'].map((destination) => ({ destination, problem: null })),
  );
  shown.push(await client.call('outbox', {}), rig.controller.status(), rig.events);
  expect(JSON.stringify(shown)).not.toContain('SECRET');
});

test("a broker's own certificate needs its authority", async () => {
  const broker = kept(await startMosquitto({ tls: true }));
  const { change } = await connectedRig();
  expect((await change({ mqtt: { url: broker.url } })).mqtt.problem).toMatch(/not signed by a known authority/);
  expect((await change({ mqtt: { url: broker.url, caFile: broker.caFile } })).mqtt.problem).toBe(null);
});

test('settings and a queue of format 1 open, and what waited is sent', async () => {
  const [server, broker, dataFolder] = [kept(await loopbackServer()), kept(await startMosquitto()), scratchFolder()];
  for (const name of ['outbox.json', 'outbox-queue.json']) {
    const stored = readFileSync(fixture(`formats/connections-v1/${name}`), 'utf8');
    writeFileSync(
      join(dataFolder, name),
      stored.replaceAll('http://127.0.0.1:8080', server.url).replace('mqtt://127.0.0.1:1883', broker.url),
    );
  }
  const { rig, view } = await connectedRig({ dataFolder });
  await rig.runFor(600);
  await eventually(() =>
    expect(gist(posted(server))).toEqual(['raised prices-late warning', 'cleared prices-late warning']),
  );
  expect(view()).toMatchObject({
    mqtt: { topic: 'house/heater' },
    homeAssistant: { discoveryPrefix: 'homeassistant' },
  });
});
