import { describe, expect, test } from 'vitest';
import { openDiscovery } from '../../../main/heaters/discovery.ts';
import { fetchHistory, listHistoryEntities } from '../../../main/heaters/home-assistant/history.ts';
import { EVENTUALLY, failureOf, handClock, kept, open, PATIENT } from '../../support/links/basics.ts';
import { startHomeAssistant } from '../../support/links/home-assistant.ts';

const CHANNELS = { upper: 'sensor.top', middle: 'sensor.middle', power: 'sensor.power', lowerElement: 'switch.heater' };
const FAHRENHEIT = { unit_of_measurement: '°F', friendly_name: 'Tank top' };

async function house(options = {}) {
  const home = kept(await startHomeAssistant(options));
  home.set('sensor.top', 122, FAHRENHEIT);
  home.set('sensor.middle', 40, { unit_of_measurement: '°C' });
  home.set('sensor.power', 4.5, { unit_of_measurement: 'kW' });
  home.set('sensor.humidity', 55, { unit_of_measurement: '%' });
  home.set('switch.heater', 'off');
  return home;
}

async function connect(channels = CHANNELS, options = {}) {
  const clock = handClock();
  const home = await house({ nowMs: () => clock.nowMs() });
  return {
    home,
    clock,
    heater: await open({ link: home.link, channels }, { secrets: home.secrets, clock, ...options }),
  };
}

test('reads entities in their own units, switches through services, and says that it has no lease', async () => {
  const { home, heater } = await connect();
  expect(heater.info).toMatchObject({ switching: 'unleased', metering: 'total', id: `${home.url}/switch.heater` });
  await heater.switchOn('lower', 60);
  home.set('sensor.middle', 41.5);
  expect(await heater.read()).toMatchObject({
    nodesC: { upper: 50, middle: 41.5 },
    powerW: { total: 4500 },
    switchedOn: { lower: true },
  });
  expect(home.serviceCalls).toEqual(['switch.turn_on switch.heater']);
});

test('lists only what could belong to a tank', async () => {
  const home = await house();
  const { channels } = await kept(await openDiscovery(home.link, { ...PATIENT, secrets: home.secrets })).look();
  expect(channels.map(({ label }) => label)).toEqual(['Tank top', 'sensor.middle', 'sensor.power', 'switch.heater']);
});

test.each(['unavailable', 'unknown', ''])('the state "%s" is no value', async (state) => {
  const { home, heater } = await connect();
  for (const id of ['sensor.top', 'sensor.power', 'switch.heater']) home.set(id, state);
  expect(await heater.read()).toMatchObject({
    nodesC: { upper: null, middle: 40 },
    powerW: { total: null },
    switchedOn: { lower: null },
  });
});

test('a probe that falls silent while heating is missing after 15 minutes; one that repeats its value is not', async () => {
  const { home, heater, clock } = await connect();
  clock.advance(7200);
  expect((await heater.read()).nodesC.upper, 'silence at rest is normal').toBe(50);
  await heater.switchOn('lower', 60);
  clock.advance(900);
  home.set('sensor.middle', 40);
  expect((await heater.read()).nodesC.upper).toBe(50);
  clock.advance(1);
  expect((await heater.read()).nodesC).toMatchObject({ upper: null, middle: 40 });
  await heater.switchOff('lower');
  expect((await heater.read()).nodesC.upper, 'switching off does not revive it').toBeNull();
  home.set('sensor.top', 122);
  expect((await heater.read()).nodesC.upper).toBe(50);
});

test('short pulses of heat add up towards that silence', async () => {
  const { heater, clock } = await connect();
  const topsC = [];
  for (let pulse = 0; pulse < 4; pulse++) {
    await heater.switchOn('lower', 60);
    clock.advance(300);
    topsC.push((await heater.read()).nodesC.upper);
    await heater.switchOff('lower');
    clock.advance(3000);
  }
  expect(topsC).toEqual([50, 50, 50, null]);
});

test('reconnects after a restart, and sees what changed meanwhile', async () => {
  const { home, heater } = await connect();
  await home.close();
  expect(await failureOf(heater.read())).toMatchObject({ kind: 'unreachable' });
  (await house({ port: home.port })).set('sensor.top', 104);
  await expect.poll(() => heater.read(), EVENTUALLY).toMatchObject({ nodesC: { upper: 40 } });
});

test('a wrong or missing token names the variable, and never the token', async () => {
  const { link } = await house();
  const wrong = await failureOf(open({ link, channels: CHANNELS }, { secrets: async () => 'hunter2' }));
  expect(wrong).toMatchObject({
    kind: 'unreachable',
    message: expect.stringMatching(/token was refused.*TANKFIT_HOME_ASSISTANT_TOKEN/),
  });
  expect(wrong.stack).not.toContain('hunter2');
  expect((await failureOf(open({ link, channels: CHANNELS }))).message).toMatch(/needs a long-lived access token/);
});

test('a heater with probes and a meter but no switch is manual, and is never sent a command', async () => {
  const { home, heater } = await connect({ ...CHANNELS, lowerElement: undefined });
  expect(heater.info).toMatchObject({ switching: 'manual', metering: 'total', nodeSensors: ['middle', 'upper'] });
  await heater.takeControl();
  await heater.switchOff('lower');
  await heater.handBack(await heater.snapshot());
  expect(await failureOf(heater.switchOn('lower', 60))).toMatchObject({ kind: 'refused' });
  expect(home.serviceCalls).toEqual([]);
});

describe('history', () => {
  const startMs = Date.UTC(2026, 2, 1);
  const HOUR_MS = 3_600_000;

  test('gives each change once, across days, with its unit and the state at the start', async () => {
    const home = kept(await startHomeAssistant());
    for (let hour = -1; hour < 60; hour++) home.set('sensor.top', 100 + hour, FAHRENHEIT, startMs + hour * HOUR_MS);
    home.set('switch.heater', 'on', {}, startMs - HOUR_MS);
    const request = { entities: ['sensor.top', 'switch.heater'], startMs, endMs: startMs + 50 * HOUR_MS };
    expect(await fetchHistory(home.link, request, { ...PATIENT, secrets: home.secrets })).toEqual([
      ...Array.from({ length: 50 }, (_, hour) => ({
        entity: 'sensor.top',
        epochMs: startMs + hour * HOUR_MS,
        state: `${100 + hour}`,
        unit: '°F',
      })),
      { entity: 'switch.heater', epochMs: startMs, state: 'on' },
    ]);
    expect((await listHistoryEntities(home.link, { ...PATIENT, secrets: home.secrets })).map(({ id }) => id)).toEqual(
      request.entities,
    );
  });

  test.each([
    [{ entities: [] }, /No entity is chosen/],
    [{ entities: ['sensor.tpo'] }, /no entity "sensor.tpo"/],
    [{ endMs: startMs }, /must end after it starts/],
    [{ endMs: startMs + 1e12 }, /at most 62 days/],
    [{ startMs: 0, endMs: HOUR_MS }, /keeps 10 days/],
  ])('refuses %j', async (changes, expected) => {
    const home = await house();
    const request = { entities: ['sensor.top'], startMs, endMs: startMs + HOUR_MS, ...changes };
    const failure = await failureOf(fetchHistory(home.link, request, { ...PATIENT, secrets: home.secrets }));
    expect(failure).toMatchObject({ kind: 'input', message: expect.stringMatching(expected) });
  });
});
