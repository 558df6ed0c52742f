import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import { describe, expect, test } from 'vitest';
import { openDiscovery } from '../../../main/heaters/discovery.ts';
import { listenOnLoopback } from '../../../main/heaters/simulators/listen.ts';
import { failureOf, kept, open, PATIENT } from '../../support/links/basics.ts';

const BY_NAME = { '/sensor/Tank%20Top': 'top', '/switch/Lower%20Element': 'relay' };
const BY_OBJECT_ID = { '/sensor/tank_top': 'top', '/switch/lower_element': 'relay' };

const md5 = (text) => createHash('md5').update(text).digest('hex');

function provesDigest({ method, url, headers }, { nonce }, credentials) {
  const field = (name) => new RegExp(`[ ,]${name}="?([^",]+)`).exec(headers.authorization)?.[1];
  const proof = [md5(credentials.replace(':', ':Login Required:')), nonce, field('nc'), field('cnonce'), 'auth'];
  return field('opaque') === 'abc' && field('response') === md5([...proof, md5(`${method}:${url}`)].join(':'));
}

async function webServer(routes, credentials = undefined, scheme = 'Basic') {
  const device = {
    routes,
    nonce: 'first',
    logins: [],
    top: { id: 'sensor-tank_top', name: 'Tank Top', value: 122, state: '122.0 °F' },
    relay: { id: 'switch/Lower Element', name: 'Lower Element', value: false, state: 'OFF' },
  };
  const server = createServer((request, response) => {
    const { url, method, headers } = request;
    device.logins.push(headers.authorization ?? '');
    const isAdmitted = () =>
      scheme === 'Basic'
        ? headers.authorization === `Basic ${btoa(credentials)}`
        : provesDigest(request, device, credentials);
    if (credentials && !isAdmitted()) {
      const digest = scheme === 'Digest' ? `, qop="auth", nonce="${device.nonce}", opaque="abc"` : '';
      return response.writeHead(401, { 'www-authenticate': `${scheme} realm="Login Required"${digest}` }).end();
    }
    if (url === '/events') {
      const events = [device.top, device.relay].map(
        (entity) => `event: state\r\ndata: ${JSON.stringify(entity)}\r\n\r\n`,
      );
      return response.write(`event: ping\r\ndata: {"title":"tank"}\r\n\r\n${events.join('')}`);
    }
    const [, path, action] = /^(.*?)(?:\/turn_(on|off))?$/.exec(url);
    const entity = device[device.routes[path]];
    if (!entity || method !== (action ? 'POST' : 'GET')) return response.writeHead(404).end();
    if (action) entity.value = action === 'on';
    return response.end(action ? '' : JSON.stringify(entity));
  });
  const { port } = kept(await listenOnLoopback(server, 0));
  return Object.assign(device, { link: { kind: 'esphome-web', url: `http://127.0.0.1:${port}` } });
}

const NAMED = { upper: 'sensor/Tank Top', lowerElement: 'switch/Lower Element' };

describe.each([
  ['/sensor/Tank%20Top', BY_NAME],
  ['/sensor/tank_top', BY_OBJECT_ID],
])('a device that serves only %s', (_, routes) => {
  test.each([NAMED, { upper: 'sensor/tank_top', lowerElement: 'switch/lower_element' }])(
    'works as $upper',
    async (channels) => {
      const { link } = await webServer(routes);
      const heater = await open({ link, channels });
      await heater.switchOn('lower', 60);
      expect(heater.info.switching).toBe('unleased');
      expect(await heater.read()).toMatchObject({ nodesC: { upper: 50 }, switchedOn: { lower: true } });
    },
  );

  test('lists its entities', async () => {
    const { channels } = await kept(await openDiscovery((await webServer(routes)).link, PATIENT)).look();
    expect(channels).toMatchObject([
      { id: 'sensor/Tank Top', kind: 'temperature', value: 50 },
      { id: 'switch/Lower Element', kind: 'switch', value: false, leased: false },
    ]);
  });
});

test('a firmware update in mid-test, and a failed probe', async () => {
  const device = await webServer(BY_OBJECT_ID);
  const heater = await open({ link: device.link, channels: NAMED });
  await heater.switchOn('lower', 60);
  device.routes = BY_NAME;
  Object.assign(device.top, { value: null, state: 'NA' });
  await heater.switchOff('lower');
  expect(await heater.read()).toMatchObject({ nodesC: { upper: null }, switchedOn: { lower: false } });
  device.routes = {};
  expect((await failureOf(heater.switchOff('lower'))).message).toMatch(/was not switched/);
});

test('a Digest login lists, switches, outlasts its nonce and never sends the password', async () => {
  const device = await webServer(BY_NAME, 'admin:sesame', 'Digest');
  const [link, options] = [
    { ...device.link, username: 'admin' },
    { ...PATIENT, secrets: async () => 'sesame' },
  ];
  expect((await kept(await openDiscovery(link, options)).look()).channels).toHaveLength(2);
  const heater = await open({ link, channels: NAMED }, options);
  device.nonce = 'second';
  await heater.switchOn('lower', 60);
  expect(device.relay.value).toBe(true);
  expect(device.logins.filter((login) => login.startsWith('Basic'))).toEqual([]);
  expect((await failureOf(open({ link: device.link, channels: NAMED }))).message).toMatch(/Give its "username"/);
});

test.each(['Basic', 'Digest'])('a password, by %s', async (scheme) => {
  const link = { ...(await webServer(BY_NAME, 'admin:sesame', scheme)).link, username: 'admin' };
  expect((await failureOf(open({ link, channels: NAMED }))).message).toMatch(/refused.*TANKFIT_ESPHOME_PASSWORD/);
  expect((await (await open({ link, channels: NAMED }, { secrets: async () => 'sesame' })).read()).nodesC.upper).toBe(
    50,
  );
});
