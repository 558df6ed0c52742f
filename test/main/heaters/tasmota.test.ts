import { afterAll, beforeAll, expect, test } from 'vitest';
import { openDiscovery } from '../../../main/heaters/discovery.ts';
import { pulseTimeFor } from '../../../main/heaters/mqtt/tasmota-status.ts';
import { openHeater } from '../../../main/heaters/open-heater.ts';
import { serveAsTasmota } from '../../../main/heaters/simulators/tasmota-simulator.ts';
import { EVENTUALLY, failureOf, kept, open, PATIENT, steppedTank } from '../../support/links/basics.ts';
import { mqttPeer, startMosquitto } from '../../support/links/programs.ts';

let broker = null;
let devices = 0;
beforeAll(async () => {
  broker = await startMosquitto();
});
afterAll(() => broker.close());

const newLink = (rest = {}) => ({ kind: 'tasmota', url: broker.url, topic: `tank${++devices}`, ...rest });
const probe = (Id, Temperature) => ({ Id, Temperature });

/** Answers with whatever `replies` holds for a command and its argument. */
async function scriptedTasmota(link, replies) {
  const peer = kept(
    await mqttPeer(broker.url, [`cmnd/${link.topic}/+`], (topic, text) => {
      const reply = replies[`${topic.split('/')[2]} ${text}`.trim()] ?? { Command: 'Unknown' };
      peer.say(`stat/${link.topic}/RESULT`, reply);
    }),
  );
  return peer;
}

async function simulated(link = newLink()) {
  const bench = steppedTank();
  const { profile } = kept(await serveAsTasmota(bench.served, link, PATIENT));
  return { ...bench, link, profile, heater: await open(profile, { clock: bench.clock }) };
}

test.each([
  [0.01, 1],
  [5, 50],
  [11.5, 111],
  [12, 112],
  [60, 160],
  [120, 220],
])('a lease of %d s is PulseTime %i', (leaseS, pulseTime) => {
  expect(pulseTimeFor(leaseS)).toBe(pulseTime);
});

test('probes follow their Id when the numbers shift, and the lost one is reported', async () => {
  const link = newLink();
  const all = { 'DS18B20-1': probe('A', 30), 'DS18B20-2': probe('B', 40), 'DS18B20-3': probe('C', 50), TempUnit: 'C' };
  const replies = { 'Status 10': { StatusSNS: all }, 'Status 11': { StatusSTS: { POWER: 'OFF' } } };
  await scriptedTasmota(link, replies);
  const heater = await open({ link, channels: { lower: 'A', middle: 'B', upper: 'C', lowerElement: 'POWER1' } });
  expect((await heater.read()).nodesC).toEqual({ lower: 30, middle: 40, upper: 50 });
  replies['Status 10'].StatusSNS = { DS18B20_1: probe('B', 104), DS18B20_2: probe('C', 122), TempUnit: 'F' };
  expect(await heater.read()).toMatchObject({
    nodesC: { lower: null, middle: 40, upper: 50 },
    faults: [expect.stringContaining('"A" is missing')],
  });
});

test('a relay is not switched on when PulseTime was not taken', async () => {
  const link = newLink();
  const peer = await scriptedTasmota(link, {
    'Status 10': { StatusSNS: { DS18B20: probe('A', 30) } },
    'Status 11': { StatusSTS: { POWER: 'OFF' } },
    'PowerOnState 0': { PowerOnState: 0 },
  });
  const heater = await open({ link, channels: { upper: 'A', lowerElement: 'POWER1' } });
  expect((await failureOf(heater.switchOn('lower', 60))).message).toMatch(/PulseTime1 160 was not taken/);
  expect(peer.heard.filter(({ text }) => text === 'ON')).toEqual([]);
});

test('a device that is silent on Status 5 and lacks PowerOnState is known by its topic, and switched', async () => {
  const link = newLink();
  const peer = await scriptedTasmota(link, {
    'Status 5': {},
    'Status 10': { StatusSNS: { DS18B20: probe('A', 30) } },
    'Status 11': { StatusSTS: { POWER: 'OFF' } },
    'PulseTime1 160': { PulseTime1: { Set: 160 } },
    'POWER1 ON': { POWER: 'ON' },
  });
  const heater = await open({ link, channels: { upper: 'A', lowerElement: 'POWER1' } }, { timeoutMs: 3000 });
  await heater.switchOn('lower', 60);
  expect([heater.info.id, peer.heard.at(-1).text]).toEqual([`${link.url}/${link.topic}`, 'ON']);
});

test('the simulator runs a Backlog, and sends its telemetry on TelePeriod', async () => {
  const { link, served } = await simulated();
  const owner = kept(await mqttPeer(broker.url, [`tele/${link.topic}/STATE`]));
  await owner.say(`cmnd/${link.topic}/Backlog`, 'PulseTime2 160; Power2 ON');
  await owner.say(`cmnd/${link.topic}/TelePeriod`, '');
  await expect.poll(() => owner.heard.at(-1)?.text, EVENTUALLY).toContain('"POWER2":"ON"');
  expect(served.relay(1).flipsInS).toBe(60);
});

test('a retained reply from a device that is gone is not an answer', async () => {
  const link = newLink();
  const peer = kept(await mqttPeer(broker.url));
  await peer.say(`stat/${link.topic}/STATUS10`, { StatusSNS: {} }, true);
  const failure = await failureOf(open({ link, channels: { upper: 'A' } }, { timeoutMs: 3000 }));
  expect(failure).toMatchObject({ kind: 'unreachable', message: expect.stringMatching(/no answer/) });
});

test('no command is ever retained', async () => {
  const { heater, link } = await simulated();
  const onlooker = kept(await mqttPeer(broker.url, [`cmnd/${link.topic}/#`]));
  const snapshot = await heater.snapshot();
  await heater.takeControl();
  await heater.switchOn('lower', 60);
  await heater.handBack({ ...snapshot, switchedOn: { lower: false, upper: true } });
  await expect.poll(() => onlooker.heard.filter(({ text }) => text === 'ON').length, EVENTUALLY).toBe(2);
  expect(onlooker.heard.filter(({ retain }) => retain)).toEqual([]);
});

test("someone else's retained ON is warned of, and its power shows in the readings", async () => {
  const link = newLink();
  await kept(await mqttPeer(broker.url)).say(`cmnd/${link.topic}/POWER1`, 'ON', true);
  const { heater, profile } = await simulated(link);
  expect(await heater.read()).toMatchObject({ powerW: { lower: 3000 }, switchedOn: { lower: true } });
  const { warnings, warningCodes } = await kept(await openDiscovery(link, PATIENT)).look();
  expect(warningCodes).toEqual(['retained-command']);
  expect(warnings).toEqual([expect.stringContaining(`cmnd/${link.topic}/POWER1`)]);
  const opened = await openHeater(profile, PATIENT);
  kept(opened.heater);
  expect(opened.warnings).toEqual(warnings);
});

test('PowerOnState 5, which inverts PulseTime, is lifted for the test and put back with the rest', async () => {
  const { heater, link, served, advance } = await simulated(newLink({ fullTopic: 'home/%topic%/%prefix%/' }));
  const owner = kept(await mqttPeer(broker.url));
  await owner.say(`home/${link.topic}/cmnd/PowerOnState`, '5');
  const snapshot = await heater.snapshot();
  expect(snapshot.settings.main.settings).toEqual({ PulseTime1: 0, PulseTime2: 0, TempRes: 1, PowerOnState: 5 });
  await heater.takeControl();
  await heater.switchOn('lower', 60);
  advance(600);
  expect([served.relay(0).on, served.relay(1).on]).toEqual([false, false]);
  await heater.handBack(snapshot);
  expect(await heater.snapshot()).toEqual(snapshot);
});

test('both ends find each other again after the broker restarts', async () => {
  const first = await startMosquitto();
  const { served, clock } = steppedTank();
  const simulator = await serveAsTasmota(served, newLink({ url: first.url }), PATIENT);
  const heater = await open(simulator.profile, { clock, timeoutMs: 4000 });
  await first.close();
  expect(await failureOf(heater.read())).toMatchObject({ kind: 'unreachable' });
  kept(await startMosquitto({ port: first.port }));
  kept(simulator);
  await expect.poll(() => heater.read().catch(() => null), EVENTUALLY).toMatchObject({ switchedOn: { lower: false } });
});

test('TLS and a password work, and each failure says what to do', async () => {
  const secure = kept(await startMosquitto({ tls: true, user: { name: 'installer', password: 'open sesame' } }));
  const link = newLink({ url: secure.url, username: 'installer', caFile: secure.caFile });
  const secrets = async () => 'open sesame';
  const { served, clock } = steppedTank();
  const { profile } = kept(await serveAsTasmota(served, link, { ...PATIENT, secrets }));
  expect(JSON.stringify(profile)).not.toContain('sesame');
  expect((await (await open(profile, { clock, secrets })).read()).nodesC.upper).toBeCloseTo(20, 0);

  const messageWith = async (changes, options) =>
    (await failureOf(open({ ...profile, link: { ...link, ...changes } }, options))).message;
  const wrong = await messageWith({}, { secrets: async () => 'hunter2' });
  expect(wrong).toMatch(/password of "installer" was refused.*TANKFIT_MQTT_PASSWORD/);
  expect(wrong).not.toContain('hunter2');
  expect(await messageWith({ username: undefined })).toMatch(/"username" and its password are needed/);
  expect(await messageWith({ caFile: undefined }, { secrets })).toMatch(/certificate.*"caFile"/);
  expect(await messageWith({ caFile: `${secure.caFile}.gone` }, { secrets })).toMatch(/no such file/);
});

test("an ESP32's thermistors are offered, and read", async () => {
  const link = newLink();
  const StatusSNS = { ANALOG: { Temperature1: 104, Temperature2: 122, A3: 512 }, TempUnit: 'F' };
  await scriptedTasmota(link, { 'Status 10': { StatusSNS }, 'Status 11': { StatusSTS: {} } });
  expect((await kept(await openDiscovery(link, PATIENT)).look()).channels).toMatchObject([
    { id: 'ANALOG.Temperature1', label: 'ANALOG 1', kind: 'temperature', value: 40 },
    { id: 'ANALOG.Temperature2', value: 50 },
  ]);
});

test('a locked relay that answers with its old state has not switched', async () => {
  const { heater, link, served } = await simulated();
  await heater.switchOn('lower', 60);
  let isLocked = false;
  const peer = kept(
    await mqttPeer(broker.url, [`stat/${link.topic}/RESULT`], (_, text) => {
      isLocked ||= text.includes('PowerLock');
    }),
  );
  peer.say(`cmnd/${link.topic}/PowerLock0`, '1');
  await expect.poll(() => isLocked, EVENTUALLY).toBe(true);
  expect((await failureOf(heater.switchOff('lower'))).message).toMatch(/POWER1 OFF was not obeyed.*PowerLock0 0/);
  expect((await failureOf(heater.switchOn('upper', 60))).message).toMatch(/POWER2 ON was not obeyed/);
  expect([served.relay(0).on, served.relay(1).on]).toEqual([true, false]);
});

test('MaxPower shows as a protection until a relay is closed again', async () => {
  const { heater, link, served } = await simulated();
  const peer = kept(await mqttPeer(broker.url, [], () => undefined));
  peer.say(`stat/${link.topic}/WARNING`, { Time: '2026-03-02T14:05:10', MaxPowerReached: 3010 });
  const protections = async () => (await heater.read()).protections;
  await expect.poll(protections, EVENTUALLY).toEqual({ lower: 'over MaxPower', upper: 'over MaxPower' });
  served.setRelay(0, true);
  expect(await protections()).toBeUndefined();
});
