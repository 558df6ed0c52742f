import { once } from 'node:events';
import { createServer } from 'node:net';
import { Aedes } from 'aedes';
import { expect, onTestFinished, test, vi } from 'vitest';
import { notice } from '../../../shared/notices/notice.ts';
import { connectedRig } from '../../support/connected-rig.ts';
import { EVENTUALLY, failureOf, handClock, kept } from '../../support/links/basics.ts';
import { mqttPeer, startMosquitto } from '../../support/links/programs.ts';

// From Home Assistant's pages on MQTT discovery and on each platform, and its table of sensor device classes.
const EVERY_ENTITY = ['platform', 'unique_id', 'name', 'icon', 'json_attributes_topic', 'json_attributes_template'];
const STATE = ['state_topic', 'value_template', 'device_class'];
const DOCUMENTED_KEYS = {
  water_heater: [
    ...['modes', 'mode_state_topic', 'mode_state_template', 'mode_command_topic'],
    ...['current_temperature_topic', 'current_temperature_template', 'temperature_unit', 'precision'],
  ],
  switch: [...STATE, 'command_topic'],
  number: [...STATE, 'command_topic', 'min', 'max', 'step', 'mode', 'unit_of_measurement'],
  sensor: [...STATE, 'unit_of_measurement', 'state_class'],
  binary_sensor: STATE,
};
const DOCUMENTED_MODES = ['off', 'eco', 'electric', 'gas', 'heat_pump', 'high_demand', 'performance'];

const eventually = (check) => vi.waitFor(check, EVENTUALLY);
const isDiscovery = ({ topic }) => /^homeassistant\/device\/[\w-]+\/config$/.test(topic);

/** A controller on mosquitto, and a peer that knows it only as Home Assistant would: by its discovery message. */
async function discovered({ before = async (_peer) => undefined, ...options } = {}) {
  const broker = kept(await startMosquitto());
  const peer = kept(await mqttPeer(broker.url, ['#']));
  await before(peer);
  const clock = handClock();
  const connected = await connectedRig(options, clock);
  await connected.change({ mqtt: { url: broker.url, topic: 'heater' }, homeAssistant: {} });
  const last = (wanted) => peer.heard.findLast(({ topic }) => topic === wanted);
  await eventually(() => expect(last('heater/availability')?.text).toBe('online'));
  const config = JSON.parse(peer.heard.find(isDiscovery).text);
  const render = (topic, template) => JSON.parse(last(topic).text)[/^\{\{ value_json\.(\w+) \}\}$/.exec(template)[1]];
  const { components } = config;
  return {
    ...{ ...connected, broker, peer, clock, config, last },
    shown: (key, aspect) =>
      aspect
        ? render(components[key][`${aspect}_topic`], components[key][`${aspect}_template`])
        : render(components[key].state_topic, components[key].value_template),
    command: (key, text, retain) =>
      peer.say(components[key].command_topic ?? components[key].mode_command_topic, text, retain),
  };
}

test('one device is announced, retained, in the documented form', async () => {
  const { config, peer, last } = await discovered();
  const { device, origin, components, ...shared } = config;
  expect([peer.heard.find(isDiscovery).retain, last('heater/availability').retain]).toEqual([true, true]);
  expect([device.identifiers.length, origin.name, shared]).toEqual([
    1,
    'TankFit',
    { availability_topic: 'heater/availability' },
  ]);
  const entities = Object.values(components);
  for (const entity of entities)
    expect([...EVERY_ENTITY, ...DOCUMENTED_KEYS[entity.platform]]).toEqual(expect.arrayContaining(Object.keys(entity)));
  expect(new Set(entities.map(({ unique_id }) => unique_id)).size).toBe(entities.length);
  expect(DOCUMENTED_MODES).toEqual(expect.arrayContaining(components.heater.modes));
  expect(components).toMatchObject({
    heater: { platform: 'water_heater' },
    hot_water: { device_class: 'volume_storage', unit_of_measurement: 'L', state_class: 'measurement' },
    power: { device_class: 'power', unit_of_measurement: 'W', state_class: 'measurement' },
    energy: { device_class: 'energy', unit_of_measurement: 'kWh', state_class: 'total_increasing' },
    problem: { platform: 'binary_sensor', device_class: 'problem' },
  });
});

test("the entities show the tank's state", async () => {
  const { rig, clock, shown } = await discovered({ practice: { startC: 30 } });
  await rig.runFor(1800);
  clock.advance(30);
  await rig.runFor(1);
  const status = rig.controller.status();
  await eventually(() => expect(shown('energy')).toBeCloseTo(status.cost.total.energyKWh, 2));
  expect(shown('energy')).toBeGreaterThan(1);
  expect(shown('power') / rig.heatW).toBeCloseTo(1, 1);
  expect(shown('heater', 'current_temperature')).toBeCloseTo(status.reading.nodesC.upper, 0);
  expect(shown('hot_water')).toBe(status.hotWaterL === null ? null : Math.round(status.hotWaterL));
  expect([shown('heater', 'mode_state'), shown('status'), shown('problem')]).toEqual(['eco', status.reason, 'OFF']);
  rig.controller.raise(notice('prices-late', { values: { detail: '' } }));
  await rig.runFor(30);
  await eventually(() => expect(shown('problem')).toBe('ON'));
});

test('commands set boost, away and the mode, and a bad one changes nothing', async () => {
  const { rig, shown, command } = await discovered();
  const { band } = rig.controller.memory.configuration.settings;
  const switches = () => [shown('boost'), shown('away'), shown('away_days'), shown('heater', 'mode_state')];
  const refusals = () => rig.events.filter(({ code }) => code === 'command-refused').length;
  for (const [key, text, expected, refused = 0] of [
    ['boost', 'ON', ['ON', 'OFF', 0, 'eco']],
    ['away', 'ON', ['OFF', 'ON', 7, 'eco']],
    ['boost', 'OFF', ['OFF', 'ON', 7, 'eco']],
    ['away_days', '14.0', ['OFF', 'ON', 14, 'eco']],
    ['away_days', '999', ['OFF', 'ON', 14, 'eco'], 1],
    ['away', 'OFF', ['OFF', 'OFF', 0, 'eco'], 1],
    ['heater', 'off', ['OFF', 'OFF', 0, 'off'], 1],
    ['boost', 'ON', ['OFF', 'OFF', 0, 'off'], 2],
    ['heater', 'constructor', ['OFF', 'OFF', 0, 'off'], 3],
    ['heater', 'electric', ['OFF', 'OFF', 0, 'electric'], 3],
  ]) {
    await command(key, text);
    await eventually(() => expect([switches(), refusals()]).toEqual([expected, refused]));
  }
  expect(rig.controller.memory.configuration.settings).toMatchObject({ mode: 'thermostat', band });
});

test('a retained command is never obeyed, whether it was waiting or comes live', async () => {
  const { rig, command } = await discovered({ before: (peer) => peer.say('heater/set/mode', 'off', true) });
  await command('boost', 'ON', true);
  await eventually(() =>
    expect(rig.events.filter(({ message }) => message.includes('It is retained'))).toHaveLength(2),
  );
  expect([rig.controller.status().override, rig.controller.memory.configuration.settings.mode]).toEqual([null, 'auto']);
});

test("Home Assistant's birth brings the device and its state again", async () => {
  const { peer } = await discovered();
  peer.heard.length = 0;
  await peer.say('homeassistant/status', 'online');
  await eventually(() =>
    expect([peer.heard.some(isDiscovery), peer.heard.some(({ topic }) => topic === 'heater/state')]).toEqual([
      true,
      true,
    ]),
  );
});

test('a lost connection sends the will and mends itself, and a stop keeps the device but says offline', async () => {
  const { rig, broker, peer, config, last, restart } = await discovered();
  const availability = () => peer.heard.filter(({ topic }) => topic === 'heater/availability').map(({ text }) => text);
  // A second client of the same id makes the broker drop the first, as it would a dead one.
  const { default: mqtt } = await import('mqtt');
  const clientId = config.device.identifiers[0].replace('_', '-');
  const twin = await mqtt.connectAsync(broker.url, { clientId, reconnectPeriod: 0 });
  onTestFinished(() => twin.endAsync(true));
  await eventually(() => expect(availability()).toEqual(['online', 'offline', 'online']));
  await restart();
  await rig.runFor(30);
  await eventually(() => expect(availability().slice(3)).toEqual(['offline', 'online']));
  expect(JSON.parse(last(peer.heard.find(isDiscovery).topic).text).device).toEqual(config.device);
  expect(peer.heard.filter(isDiscovery).map(({ text }) => text)).not.toContain('');
});

test('turning it off removes the device, and it needs a broker', async () => {
  const { peer, change, last } = await discovered();
  const { topic } = peer.heard.find(isDiscovery);
  await change({ homeAssistant: null });
  await eventually(() =>
    expect([last(topic), last('heater/state').text]).toEqual([{ topic, text: '', retain: true }, '']),
  );
  expect((await failureOf(change({ mqtt: null, homeAssistant: {} }))).message).toMatch(/through an MQTT broker/);
});

test('a broker that knows only MQTT 3.1.1 is spoken to in that', async () => {
  const aedes = await Aedes.createBroker();
  const server = createServer(aedes.handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => aedes.close(() => server.close()));
  const { change, client } = await connectedRig();
  const { mqtt } = await change({ mqtt: { url: `mqtt://127.0.0.1:${server.address().port}` }, homeAssistant: {} });
  expect([mqtt.problem, await client.call('testOutbox', {})]).toEqual([null, [{ destination: 'mqtt', problem: null }]]);
});
