import { describe, expect, test } from 'vitest';
import { openDiscovery } from '../../../main/heaters/discovery.ts';
import { deviceLinkSchema } from '../../../shared/heater/link.ts';
import { failureOf, freePort, kept, open, PATIENT, steppedTank } from '../../support/links/basics.ts';
import { SIMULATORS } from '../../support/links/simulators.ts';

describe.each(Object.entries(SIMULATORS))('the practice tank as %s', (_, serve) => {
  async function connect(options = {}) {
    const bench = steppedTank(options);
    const simulator = kept(await serve(bench.served, 0));
    return { ...bench, simulator, heater: await open(simulator.profile, { clock: bench.clock }) };
  }

  test('says that it is simulated, and reads each probe in its place', async () => {
    const { heater } = await connect({ startC: (height) => 20 + 40 * height });
    expect(heater.info).toMatchObject({
      simulated: true,
      switching: 'leased',
      metering: 'per-element',
      hasAmbient: true,
    });
    const { nodesC, ambientC, faults } = await heater.read();
    expect(nodesC.middle - nodesC.lower).toBeGreaterThan(4);
    expect(nodesC.upper - nodesC.middle).toBeGreaterThan(10);
    expect(ambientC).toBeCloseTo(20, 0);
    expect(faults).toBeUndefined();
  });

  test.each([5, 60, 120])('ends a lease of %i s by itself, counted from its renewal', async (leaseS) => {
    const { heater, advance } = await connect();
    await heater.takeControl();
    await heater.switchOn('upper', leaseS);
    advance(leaseS - 1);
    await heater.switchOn('upper', leaseS);
    advance(leaseS - 1);
    expect(await heater.read()).toMatchObject({
      powerW: { lower: 0, upper: 3000 },
      switchedOn: { lower: false, upper: true },
    });
    advance(1);
    expect(await heater.read()).toMatchObject({ powerW: { upper: 0 }, switchedOn: { upper: false } });
  });

  test.each([0, 121, Number.NaN, Infinity])('refuses a lease of %d s', async (leaseS) => {
    const { heater, served } = await connect();
    await expect(heater.switchOn('lower', leaseS)).rejects.toThrow(/lease/);
    expect(served.relay(0).on).toBe(false);
  });

  test('stays off after an off-command', async () => {
    const { heater, served, advance } = await connect();
    await heater.takeControl();
    await heater.switchOn('lower', 60);
    await heater.switchOff('lower');
    advance(3600);
    expect(served.relay(0).on).toBe(false);
  });

  test('is handed back on for good, from a snapshot stored by an earlier process', async () => {
    const { heater, served, simulator, clock, advance } = await connect();
    served.setRelay(0, true);
    const stored = JSON.stringify(await heater.snapshot());
    await heater.takeControl();
    expect(served.relay(0).on).toBe(false);
    await heater.switchOn('upper', 120);
    const reopened = await open(simulator.profile, { clock });
    expect(reopened.info.id).toBe(heater.info.id);
    await reopened.handBack(JSON.parse(stored));
    expect(served.relay(1).on).toBe(false);
    advance(86_400);
    expect(served.relay(0).on).toBe(true);
    expect(JSON.stringify(await reopened.snapshot())).toBe(stored);
  });

  test('has one switch and one meter under single-relay wiring', async () => {
    const { heater } = await connect({ tank: { wiring: 'single-relay' } });
    expect(heater.info).toMatchObject({ metering: 'total', elements: ['lower', 'upper'] });
    await heater.switchOn('upper', 30);
    expect(await heater.read()).toMatchObject({
      powerW: { lower: null, total: 3000 },
      switchedOn: { lower: true, upper: true },
    });
  });

  test('fails while the device is away, and reconnects by itself', async () => {
    const { served, clock } = steppedTank();
    const first = await serve(served, 0);
    const heater = await open(first.profile, { clock, timeoutMs: 4000 });
    await first.close();
    expect(await failureOf(heater.switchOn('lower', 60))).toMatchObject({ kind: 'unreachable' });
    kept(await serve(served, Number(new URL(first.url).port)));
    await expect.poll(() => heater.read().catch(() => null), { timeout: 60_000 }).not.toBeNull();
    expect(served.relay(0).on, 'the failed command is not sent late').toBe(false);
  });

  test('lists its channels with live values', async () => {
    const { served, simulator } = await connect();
    served.setRelay(1, true);
    const { simulated, channels } = await kept(await openDiscovery(simulator.profile.link, PATIENT)).look();
    const ofKind = (kind) => channels.filter((channel) => channel.kind === kind);
    expect(simulated).toBe(true);
    expect(ofKind('temperature').map(({ value, unit }) => `${Math.round(value)} ${unit}`)).toEqual(
      Array(4).fill('20 °C'),
    );
    expect(ofKind('switch').map(({ value }) => value)).toEqual([false, true]);
    expect(ofKind('power').map(({ value }) => value)).toEqual([0, 3000]);
  });

  test('names the switches that it has when the profile names another', async () => {
    const { profile } = (await connect()).simulator;
    const failure = await failureOf(open({ ...profile, channels: { ...profile.channels, lowerElement: 'relay9' } }));
    expect(failure.kind).toBe('input');
    expect(failure.message).toContain(`"relay9", is not on the device. Choose from "${profile.channels.lowerElement}"`);
  });

  test('reads a probe that it lacks as missing, and says which', async () => {
    const { profile } = (await connect()).simulator;
    const heater = await open(
      { ...profile, channels: { ...profile.channels, upper: 'temperature:199' } },
      { clock: steppedTank().clock },
    );
    expect(await heater.read()).toMatchObject({
      nodesC: { upper: null },
      faults: [expect.stringContaining('temperature:199')],
    });
  });
});

test.each([
  ['shelly', 'http', {}],
  ['esphome-web', 'http', {}],
  ['home-assistant', 'http', {}],
  ['tasmota', 'mqtt', { topic: 'tank' }],
  ['esphome', 'mqtt', { topic: 'tank' }],
  ['mqtt', 'mqtt', {}],
  ['modbus', 'modbus', { preset: 'askoheat' }],
])('a %s link to a closed port names the address and the remedy', async (kind, scheme, rest) => {
  const url = `${scheme}://127.0.0.1:${await freePort()}`;
  const failure = await failureOf(
    openDiscovery(deviceLinkSchema.parse({ kind, url, ...rest }), { ...PATIENT, secrets: async () => 'hush' }),
  );
  expect(failure.kind).toBe('unreachable');
  expect(failure.message).toContain(`${url}: it refused the connection. Check the address and the port.`);
});
