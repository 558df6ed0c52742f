import { expect, test } from 'vitest';
import { DeviceWatcher } from '../../../main/heaters/device-watcher.ts';
import { serveAsModbus } from '../../../main/heaters/simulators/modbus-simulator.ts';
import { serveAsShelly } from '../../../main/heaters/simulators/shelly-simulator.ts';
import { serveAsTasmotaWithBroker } from '../../../main/heaters/simulators/tasmota-simulator.ts';
import { failureOf, kept, open, PATIENT, steppedTank } from '../../support/links/basics.ts';

/** Probes on a Tasmota, the lower element on a Modbus relay, and the upper one and the meters on a Shelly. */
async function threeDevices() {
  const { served, clock } = steppedTank();
  const probes = kept(await serveAsTasmotaWithBroker(served, 0));
  const relay = kept(await serveAsModbus(served, 0));
  const shelly = kept(await serveAsShelly(served, 0));
  const channels = {
    ...probes.profile.channels,
    lowerElement: { device: 'relay', channel: 'lowerElement' },
    upperElement: { device: 'shelly', channel: 'switch:1' },
    lowerPower: { device: 'shelly', channel: 'switch:0.apower' },
  };
  const devices = { relay: relay.profile.link, shelly: shelly.profile.link };
  return { served, relay, heater: await open({ link: probes.profile.link, devices, channels }, { clock }) };
}

test('one heater is read and switched across three links', async () => {
  const { heater } = await threeDevices();
  expect(heater.info).toMatchObject({ switching: 'leased', metering: 'per-element', simulated: true });
  await heater.switchOn('lower', 60);
  expect(await heater.read()).toMatchObject({
    nodesC: { upper: expect.closeTo(20, 0) },
    powerW: { lower: 3000, upper: 0 },
    switchedOn: { lower: true, upper: false },
  });
});

test('a device that is down empties only its own channels, and the others are still switched off', async () => {
  const { heater, relay, served } = await threeDevices();
  await heater.switchOn('upper', 60);
  await relay.close();
  expect(await heater.read()).toMatchObject({
    nodesC: { upper: expect.any(Number) },
    switchedOn: { lower: null, upper: true },
    faults: [expect.stringContaining(relay.url)],
  });
  expect(await failureOf(heater.takeControl())).toMatchObject({ kind: 'unreachable' });
  expect(served.relay(1).on).toBe(false);
});

test('no element is handed back on while the device of the other cannot be switched off', async () => {
  const { heater, relay, served } = await threeDevices();
  served.setRelay(1, true);
  const snapshot = await heater.snapshot();
  await heater.takeControl();
  await heater.switchOn('lower', 60);
  await relay.close();
  expect(await failureOf(heater.handBack(snapshot))).toMatchObject({ kind: 'unreachable' });
  expect([served.relay(0).on, served.relay(1).on]).toEqual([true, false]);
});

test('the connection screen tries a refused password once, until it is asked to try again', async () => {
  const { link } = kept(await serveAsShelly(steppedTank().served, 0, 'right')).profile;
  let typed = 'wrong';
  const watcher = new DeviceWatcher({ ...PATIENT, secrets: async () => typed });
  expect(await watcher.look([{ link, attempt: 1 }])).toMatchObject([
    { failure: { message: expect.stringMatching(/refused/) } },
  ]);
  typed = 'right';
  expect((await watcher.look([{ link, attempt: 1 }]))[0].discovery).toBeUndefined();
  expect((await watcher.look([{ link, attempt: 2 }]))[0].discovery.channels).toHaveLength(8);
  await watcher.look([]);
});
