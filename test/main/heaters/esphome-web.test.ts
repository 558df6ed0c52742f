import { createServer } from 'node:http';
import { describe, expect, test } from 'vitest';
import { openDiscovery } from '../../../main/heaters/discovery.ts';
import { listenOnLoopback } from '../../../main/heaters/simulators/listen.ts';
import { failureOf, kept, open, PATIENT } from '../../support/links/basics.ts';

const BY_NAME = { '/sensor/Tank%20Top': 'top', '/switch/Lower%20Element': 'relay' };
const BY_OBJECT_ID = { '/sensor/tank_top': 'top', '/switch/lower_element': 'relay' };

async function webServer(routes, credentials = undefined) {
  const device = {
    routes,
    top: { id: 'sensor-tank_top', name: 'Tank Top', value: 122, state: '122.0 °F' },
    relay: { id: 'switch/Lower Element', name: 'Lower Element', value: false, state: 'OFF' },
  };
  const server = createServer(({ url, method, headers }, response) => {
    if (credentials && headers.authorization !== `Basic ${btoa(credentials)}`) return response.writeHead(401).end();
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

test('a password', async () => {
  const link = { ...(await webServer(BY_NAME, 'admin:sesame')).link, username: 'admin' };
  expect((await failureOf(open({ link, channels: NAMED }))).message).toMatch(/refused.*TANKFIT_ESPHOME_PASSWORD/);
  expect((await (await open({ link, channels: NAMED }, { secrets: async () => 'sesame' })).read()).nodesC.upper).toBe(
    50,
  );
});
