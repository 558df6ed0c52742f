import { describe, expect, test } from 'vitest';
import { RpcError } from '../../../main/heaters/simulators/shelly-methods.ts';
import { serveAsShelly } from '../../../main/heaters/simulators/shelly-simulator.ts';
import { initialControl, stepControl } from '../../../shared/control/step.ts';
import { parseHeaterProfile } from '../../../shared/heater/profile.ts';
import { failureOf, kept, open, steppedTank } from '../../support/links/basics.ts';
import { SIMULATORS } from '../../support/links/simulators.ts';
import { practiceSetup } from '../../support/practice-loop.ts';

const fallback = { thermostatsC: 55 };
const closedRelays = (served) => served.relays.filter((_, index) => served.relay(index).on);

describe.each(['shelly', 'tasmota'])('the return to the thermostats on a %s', (kind) => {
  async function underControl(tank = {}) {
    const bench = steppedTank({ tank });
    const { profile } = kept(await SIMULATORS[kind](bench.served, 0));
    const connect = () => open({ ...profile, fallback }, { clock: bench.clock });
    const heater = await connect();
    const found = await heater.snapshot();
    await heater.takeControl();
    heater.allowFallback(true);
    await heater.read();
    /** Every set of relays that is seen closed over this time. */
    const watch = async (forS, eachLook = () => undefined) => {
      const seen = [];
      for (let atS = 0; atS < forS; atS += 30) {
        await eachLook();
        bench.advance(30);
        seen.push(closedRelays(bench.served).join('+'));
      }
      return seen.filter((relays, index) => relays !== seen[index - 1]);
    };
    return { ...bench, heater, found, connect, watch };
  }

  test.each([
    ['independent', null, 'lower'],
    ['independent', 'lower', 'lower'],
    ['independent', 'upper', 'lower'],
    ['interlocked', 'lower', 'upper'],
    ['single-relay', 'lower', 'lower'],
  ])('%s wiring, dying with %s on, closes only %s, for good', async (wiring, heating, closed) => {
    const { heater, watch } = await underControl({ wiring });
    const look = async () => {
      await heater.read();
      if (heating) await heater.switchOn(heating, 60);
    };
    expect(await watch(900, look)).toEqual([heating ?? '']);
    expect(await watch(480)).toEqual(['']);
    expect(await watch(7200)).toEqual(['', closed]);
  });

  test('an "off" stands for as long as the heater is looked at', async () => {
    const { heater, watch } = await underControl();
    await heater.switchOn('lower', 60);
    await heater.switchOff('lower');
    expect(await watch(1800, () => heater.read())).toEqual(['']);
    expect(await watch(900)).toEqual(['', 'lower']);
  });

  test('is withdrawn when it is no longer allowed', async () => {
    const { heater, watch } = await underControl();
    heater.allowFallback(false);
    await heater.read();
    expect(await watch(3600)).toEqual(['']);
  });

  test('leaves no trace after a hand-back by a later process', async () => {
    const { found, connect, watch } = await underControl();
    const later = await connect();
    await later.handBack(found);
    expect(await later.snapshot()).toEqual(found);
    expect(await watch(3600)).toEqual(['']);
  });

  test('is opened again before the other element is closed', async () => {
    const { heater, served, advance } = await underControl();
    advance(700);
    expect(closedRelays(served)).toEqual(['lower']);
    await heater.switchOn('upper', 60);
    expect(closedRelays(served)).toEqual(['upper']);
  });
});

test('the other element stays off once the timer of a device out of reach may run out', async () => {
  const [near, far] = [steppedTank(), steppedTank()];
  const { profile } = kept(await serveAsShelly(near.served, 0));
  const lost = await serveAsShelly(far.served, 0);
  const channels = { ...profile.channels, lowerElement: { device: 'far', channel: 'switch:0' } };
  const heater = await open(
    { ...profile, devices: { far: lost.profile.link }, channels, fallback },
    { clock: near.clock },
  );
  heater.allowFallback(true);
  await heater.read();
  await lost.close();
  near.advance(500);
  await heater.switchOn('upper', 60);
  near.advance(20);
  expect((await failureOf(heater.switchOn('upper', 60))).message).toMatch(/lower element may be about to come on/);
});

test('a timer that cannot be set is reported, and does not hold up the other element', async () => {
  const { served, clock } = steppedTank();
  const heater = await open({ ...kept(await serveAsShelly(served, 0)).profile, fallback }, { clock });
  const setRelay = served.setRelay.bind(served);
  served.setRelay = (index, on, flipAfterS, onFlip) => {
    if (!on && flipAfterS === 600) throw new RpcError(-103, 'No timer');
    setRelay(index, on, flipAfterS, onFlip);
  };
  heater.allowFallback(true);
  const look = { timeS: clock.nowMs() / 1000, reading: await heater.read() };
  expect(stepControl(initialControl(), look, practiceSetup({})).decision.notices).toContainEqual(
    expect.objectContaining({ code: 'fallback-unset', values: { detail: expect.stringContaining('No timer') } }),
  );
  await heater.switchOn('upper', 60);
  expect(closedRelays(served)).toEqual(['upper']);
});

test('a switch that its device opened to protect itself is not closed by the timer', async () => {
  const { served, clock, advance } = steppedTank();
  const heater = await open({ ...kept(await serveAsShelly(served, 0)).profile, fallback }, { clock });
  heater.allowFallback(true);
  await heater.read();
  served.protect(0, 'overtemp');
  advance(100);
  await heater.read();
  advance(3600);
  expect(closedRelays(served)).toEqual([]);
});

describe('the choice in a profile', () => {
  const profile = {
    link: { kind: 'shelly', url: 'http://127.0.0.1:1' },
    channels: { upper: 'temperature:100', lowerElement: 'switch:0' },
    tank: { volumeL: 150, elementW: 3000, limitC: 55 },
  };

  test.each([
    [{ fallback: { thermostatsC: 60 } }, /above the limit of 55 °C.*mixing valve/],
    [{ fallback: {} }, /thermostatsC/],
    [{ fallback: { ...fallback, afterS: 100 } }, /afterS/],
    [{ fallback, link: { kind: 'esphome-web', url: 'http://127.0.0.1:1' } }, /Shelly or a Tasmota/],
  ])('%j is refused', (change, message) => {
    expect(() => parseHeaterProfile({ ...profile, ...change }, 'profile')).toThrow(message);
  });

  test('may be hotter behind a mixing valve', () => {
    const [hot, tank] = [{ thermostatsC: 65 }, { ...profile.tank, mixingValve: true }];
    expect(parseHeaterProfile({ ...profile, tank, fallback: hot }, 'profile').fallback).toEqual(hot);
  });
});
