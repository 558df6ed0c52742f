import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openDiscovery } from '../../../main/heaters/discovery.ts';
import { valueAtPath } from '../../../main/heaters/json-values.ts';
import { EVENTUALLY, failureOf, handClock, kept, open, PATIENT } from '../../support/links/basics.ts';
import { mqttPeer, startMosquitto } from '../../support/links/programs.ts';

let broker = null;
let devices = 0;
beforeAll(async () => {
  broker = await startMosquitto();
});
afterAll(() => broker.close());

/** Opens a heater while its device keeps reporting, as a real one does, and then lets the device fall silent. */
async function openWhile(report, profile, options) {
  let reporting = report();
  const timer = setInterval(() => {
    reporting = reporting.then(report);
  }, 50);
  try {
    return await open(profile, options);
  } finally {
    clearInterval(timer);
    await reporting;
  }
}

const expectSoon = (heater, reading) => expect.poll(() => heater.read(), EVENTUALLY).toMatchObject(reading);

describe('ESPHome', () => {
  const CHANNELS = { upper: 'sensor/tank_top', power: 'sensor/power', lowerElement: 'switch/heater' };

  async function esphome({ announce = true, deaf = false } = {}) {
    const topic = `node${++devices}`;
    const states = { heater: 'OFF', relay: 'OFF' };
    const peer = kept(
      await mqttPeer(broker.url, [`${topic}/switch/+/command`], (commandTopic, text) => {
        const name = commandTopic.split('/')[2];
        // Like the firmware, it publishes a switch only when that changes.
        if (deaf || states[name] === text) return;
        states[name] = text;
        peer.say(`${topic}/switch/${name}/state`, text, true);
      }),
    );
    const sensor = (name, value) => peer.say(`${topic}/sensor/${name}/state`, String(value), true);
    for (const [name, label, unit] of announce
      ? [
          ['tank_top', 'Tank Top', '°F'],
          ['power', 'Power', 'kW'],
          ['wifi', 'WiFi', 'dBm'],
        ]
      : []) {
      const config = { name: label, unit_of_meas: unit, stat_t: `${topic}/sensor/${name}/state` };
      await peer.say(`homeassistant/sensor/${topic}/${name}/config`, config, true);
    }
    await peer.say(`${topic}/status`, 'online', true);
    await peer.say(`${topic}/switch/heater/state`, 'OFF', true);
    const report = async () => {
      await sensor('tank_top', 122);
      await sensor('power', 4.5);
    };
    return { peer, states, sensor, report, link: { kind: 'esphome', url: broker.url, topic } };
  }

  test('takes names and units from discovery, and says that it has no lease', async () => {
    const { link, report } = await esphome();
    const heater = await openWhile(report, { link, channels: CHANNELS });
    expect(heater.info).toMatchObject({ switching: 'unleased', simulated: false, elements: ['lower'] });
    await heater.switchOn('lower', 60);
    expect(await heater.read()).toMatchObject({
      nodesC: { upper: 50 },
      powerW: { total: 4500 },
      switchedOn: { lower: true },
    });
    const session = kept(await openDiscovery(link, PATIENT));
    const labels = async () => (await session.look()).channels.map(({ label }) => label).sort();
    await expect.poll(labels, EVENTUALLY).toEqual(['Power', 'Tank Top', 'heater']);
  });

  test('a retained reading is not fresh', async () => {
    const { link, report, sensor } = await esphome();
    await report();
    const heater = await open({ link, channels: CHANNELS }, { timeoutMs: 3000 });
    expect(await heater.read()).toMatchObject({ nodesC: { upper: null }, switchedOn: { lower: false } });
    await sensor('tank_top', 104);
    await expectSoon(heater, { nodesC: { upper: 40 }, powerW: { total: null } });
  });

  test('a probe that falls silent is missing after 90 s, and one that fails at once', async () => {
    const { link, report, sensor } = await esphome();
    const clock = handClock();
    const heater = await openWhile(report, { link, channels: CHANNELS }, { clock });
    await sensor('power', 0);
    await expectSoon(heater, { powerW: { total: 0 } });
    clock.advance(90);
    expect((await heater.read()).nodesC.upper).toBe(50);
    clock.advance(1);
    expect((await heater.read()).nodesC.upper).toBeNull();
    for (const failed of ['nan', 'None', '']) {
      await sensor('tank_top', 122);
      await expectSoon(heater, { nodesC: { upper: 50 } });
      await sensor('tank_top', failed);
      await expectSoon(heater, { nodesC: { upper: null } });
    }
  });

  test('an offline device is unreachable, and its old readings do not come back with it', async () => {
    const { link, report, peer } = await esphome();
    const heater = await openWhile(report, { link, channels: CHANNELS });
    await peer.say(`${link.topic}/status`, 'offline', true);
    await expect.poll(() => heater.read().catch(({ message }) => message), EVENTUALLY).toMatch(/offline/);
    await peer.say(`${link.topic}/status`, 'online', true);
    await expectSoon(heater, { nodesC: { upper: null } });
  });

  test('an old "OFF" does not confirm off once an on-command has gone unanswered', async () => {
    const { link, report } = await esphome({ deaf: true });
    const heater = await openWhile(report, { link, channels: CHANNELS }, { timeoutMs: 4000 });
    await heater.switchOn('lower', 60);
    await heater.switchOff('lower');
    expect((await heater.read()).switchedOn.lower).toBeNull();
  });

  test('a stated timer makes it leased, and the hand-back uses the switch without one', async () => {
    const { link, report, states } = await esphome();
    const timed = { ...link, deviceTimeoutS: 60, handBackSwitches: { 'switch/heater': 'switch/relay' } };
    const heater = await openWhile(report, { link: timed, channels: CHANNELS });
    expect(heater.info).toMatchObject({ switching: 'leased', renewWithinS: 30 });
    await heater.handBack({ ...(await heater.snapshot()), switchedOn: { lower: true, upper: null } });
    expect(states).toEqual({ heater: 'OFF', relay: 'ON' });
  });

  test('without discovery a unit is asked for, never guessed', async () => {
    const { link, report } = await esphome({ announce: false });
    const failure = await failureOf(openWhile(report, { link, channels: CHANNELS }, { timeoutMs: 3000 }));
    expect(failure.message).toMatch(/unit of "sensor\/tank_top" is not known/);
    const units = { 'sensor/tank_top': 'F', 'sensor/power': 'kW' };
    expect(
      (await (await openWhile(report, { link: { ...link, units }, channels: CHANNELS })).read()).nodesC.upper,
    ).toBe(50);
  });
});

describe('free topics', () => {
  test.each([
    ['a.b[1]', 2],
    ['$.a.b.0', 1],
    ['$["x.y"]', 3],
    ['a.missing.deeper', undefined],
    ['constructor', undefined],
  ])('the path %s', (path, expected) => {
    expect(valueAtPath({ a: { b: [1, 2] }, 'x.y': 3 }, path)).toBe(expected);
  });

  test('JSON paths, units, a lease in the payload, and partial messages', async () => {
    const topic = `boiler${++devices}`;
    const peer = kept(
      await mqttPeer(broker.url, [`${topic}/set`], (_, text) => peer.say(topic, { relay: JSON.parse(text).on })),
    );
    const relay = {
      commandTopic: `${topic}/set`,
      stateTopic: topic,
      path: 'relay',
      onState: 'true',
      offState: 'false',
    };
    const payloads = {
      onPayload: '{"on":true,"for":{seconds},"w":{watts}}',
      offPayload: '{"on":false}',
      handBackPayload: '{"on":true}',
    };
    const link = {
      kind: 'mqtt',
      url: broker.url,
      staleAfterS: 30,
      sensors: { top: { topic, path: 'probes[1]', unit: 'K' }, tap: { topic, path: 'flow', unit: 'L/h' } },
      switches: { relay: { ...relay, ...payloads } },
    };
    const clock = handClock();
    const report = () => peer.say(topic, { probes: [0, 323.15], flow: '120', relay: true });
    const heater = await openWhile(
      report,
      { link, channels: { upper: 'top', flow: 'tap', lowerElement: 'relay' } },
      { clock },
    );
    expect(heater.info).toMatchObject({ switching: 'leased', modulating: true, metering: 'none' });
    const snapshot = await heater.snapshot();
    await heater.takeControl();
    clock.advance(20);
    await heater.switchOn('lower', 45, 1500);
    expect(await heater.read()).toMatchObject({ nodesC: { upper: 50 }, flowLMin: 2, switchedOn: { lower: true } });
    clock.advance(20);
    expect((await heater.read()).nodesC.upper, "the relay's messages do not refresh the probe").toBeNull();
    await heater.handBack(snapshot);
    expect(peer.heard.map(({ text }) => text)).toEqual([
      '{"on":false}',
      '{"on":true,"for":45,"w":1500}',
      '{"on":false}',
      '{"on":true}',
    ]);
    expect(peer.heard.some(({ retain }) => retain)).toBe(false);
  });
});
