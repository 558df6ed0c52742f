import { expect, test } from 'vitest';
import { loadHeaterProfile } from '../../../main/heaters/profile-file.ts';
import { secretRequestFor } from '../../../shared/heater/link.ts';
import { parseStoreUrl } from '../../../shared/heater/model-store.ts';
import { assignmentsOf, parseHeaterProfile } from '../../../shared/heater/profile.ts';
import { fixture } from '../../support/paths.ts';

const GOOD = {
  link: { kind: 'shelly', url: 'http://127.0.0.1:8080' },
  channels: { upper: 'temperature:102', lowerElement: 'switch:0', upperElement: 'switch:1' },
  tank: { volumeL: 189.3, elementW: 3000 },
};

const withLink = (link) => ({ link: { ...GOOD.link, ...link } });
const withChannels = (channels) => ({ channels: { ...GOOD.channels, ...channels } });

function messageOf(work) {
  try {
    return `accepted ${JSON.stringify(work())}`;
  } catch (error) {
    return `${error.kind}: ${error.message}`;
  }
}

test('a version 1 file opens, finds its certificate beside it, and survives saving', async () => {
  const profile = await loadHeaterProfile(fixture('formats/heater-profile-v1.json'));
  expect(profile.link.caFile).toBe(fixture('formats/ca.pem'));
  expect(assignmentsOf(profile.channels).map(({ device }) => device)).toEqual([
    'main',
    'main',
    'main',
    'relays',
    'relays',
    'meter',
    'main',
  ]);
  expect(secretRequestFor(profile.link)).toEqual({
    variable: 'TANKFIT_MQTT_PASSWORD',
    account: 'tankfit at mqtts://broker.example:8883',
  });
  expect(parseHeaterProfile(JSON.parse(JSON.stringify(profile)), 'again')).toEqual(profile);
});

test.each([
  [{ version: 2 }, /version 2: it is a heater profile.*Update TankFit/],
  [withLink({ kind: 'shely' }), /"link.kind".*'shelly'/],
  [withLink({ url: '192.168.1.20' }), /"link.url": must be an address such as http:/],
  [withLink({ url: 'http://host:99999' }), /must be an address/],
  [withLink({ secretVariable: 'HOME' }), /starts with TANKFIT_/],
  [withLink({ secretVariable: 'TANKFIT_TOKEN' }), /other than TANKFIT_TOKEN/],
  [{ link: { kind: 'tasmota', url: 'mqtt://host', topic: '#' } }, /wildcards/],
  [
    {
      link: {
        kind: 'mqtt',
        url: 'mqtt://host',
        switches: { a: { commandTopic: 'c', stateTopic: 's', onPayload: '{seconds}' } },
      },
    },
    /handBackPayload/,
  ],
  [withChannels({ uper: 'temperature:101' }), /"uper" is not a known key \(known: upper/],
  [withChannels({ middle: 'temperature:102' }), /already used as "upper"/],
  [withChannels({ upperElement: 'switch:0' }), /already used as "upperElement"/],
  [withChannels({ upper: undefined }), /at least one tank probe/],
  [withChannels({ power: { device: 'clamp', channel: 'em1:0' } }), /no device "clamp"/],
  [{ tank: { ...GOOD.tank, wiring: 'single-relay' } }, /has one switch/],
  [{ tank: { ...GOOD.tank, limitC: 80 } }, /"tank.limitC"/],
  [{ tank: { ...GOOD.tank, limitF: 110 } }, /"tank.limitF" is not a known key. Write "limitC"/],
  [{ tank: { ...GOOD.tank, note: 'cellar', wirring: 'interlocked' } }, /Write "wiring"/],
  [{ link: { kind: 'simulated' }, devices: { real: GOOD.link } }, /cannot be joined/],
])('refuses %j', (changes, expected) => {
  const message = messageOf(() => parseHeaterProfile({ ...GOOD, ...changes }, 'cellar.json'));
  expect(message).toMatch(/^input: cellar\.json/);
  expect(message).toMatch(expected);
});

test.each([
  withLink({ password: 'hunter2' }),
  withLink({ url: 'http://admin:hunter2@127.0.0.1' }),
  withLink({ url: 'http://127.0.0.1/?password=hunter2' }),
  { token: 'hunter2' },
])('refuses a secret without repeating it: %#', (changes) => {
  const message = messageOf(() => parseHeaterProfile({ ...GOOD, ...changes }, 'cellar.json'));
  expect(message).toContain('a profile holds no secrets');
  expect(message).not.toContain('hunter2');
});

test.each([
  ['shelly://host', { link: { kind: 'shelly', url: 'http://host' }, at: 'tankfit.model' }],
  [
    'mqtts://me@host:8883/a/b?ca=ca.pem',
    { link: { url: 'mqtts://host:8883', username: 'me', caFile: 'ca.pem' }, at: 'a/b' },
  ],
  ['mqtt://host/a?tasmota=tank', { link: { kind: 'tasmota', topic: 'tank' }, at: 'a' }],
  ['modbus://host/4000?unit=3', { link: { kind: 'modbus', unitId: 3 }, at: '4000' }],
  ['home-assistants://host/text.model', { link: { kind: 'home-assistant', url: 'https://host' }, at: 'text.model' }],
])('the store %s', (url, expected) => {
  expect(parseStoreUrl(url)).toMatchObject(expected);
});

test.each([
  ['modbus://host', /must be a register/],
  ['modbus://host/65520', /must be a register/],
  ['mqtt://host/cmnd/tank/POWER', /not be a command topic/],
  ['home-assistant://host/switch.heater', /must be a text entity/],
  ['mqtt://me:hunter2@host/a', /^(?!.*hunter2).*environment variable/],
])('refuses the store %s', (url, expected) => {
  expect(messageOf(() => parseStoreUrl(url))).toMatch(expected);
});
