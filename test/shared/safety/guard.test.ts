import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { LONGEST_LEASE_S } from '../../../shared/heater/heater.ts';
import { elementStates } from '../../../shared/procedure/status.ts';
import {
  ALL_OFF,
  driveElements,
  initialGuard,
  observeHeater,
  rearmGuard,
  trippedAlarms,
} from '../../../shared/safety/guard.ts';
import { isThermostatOpen } from '../../../shared/safety/verdicts.ts';
import { guardConfig, readingOf } from '../../support/dry-run.ts';
import { fixture, lacksPublicData, publicData } from '../../support/paths.ts';

const LOWER = { lower: 4500, upper: 0 };
const UPPER = { lower: 0, upper: 4500 };

/** A guard whose relays obey at once, unless a tick's `on` or `powerW` says otherwise. */
function rig(options = {}) {
  const config = guardConfig(options);
  const it = { state: initialGuard(config, 0), timeS: 0, on: { lower: false, upper: false }, sent: [] };
  it.codes = () => trippedAlarms(it.state).map(({ code }) => code);
  it.elements = () => elementStates(config, it.state);
  it.tick = (wantedW, temperaturesC, { on = {}, powerW = {}, flowLMin = null, stepS = 5, commandProblem } = {}) => {
    it.timeS += stepS;
    const closed = { ...it.on, ...on };
    const drawn = { lower: closed.lower ? 4500 : 0, upper: closed.upper ? 4500 : 0, ...powerW };
    const reading = temperaturesC && readingOf(temperaturesC, { on: closed, powerW: drawn, flowLMin });
    const observed = observeHeater(config, it.state, { timeS: it.timeS, reading, commandProblem });
    const { state, commands } = driveElements(config, observed, wantedW, it.timeS);
    it.state = state;
    for (const { action, element } of commands) it.on[element] = action === 'on';
    it.sent.push(...commands);
    return commands.map(({ action, element }) => `${element} ${action}`);
  };
  /** Ticks until a trip, and gives how long that took; Infinity for none within `limitS`. */
  it.secondsToTrip = (wantedW, temperaturesAt, limitS, extra = {}) => {
    for (const startS = it.timeS; it.timeS - startS < limitS; ) {
      it.tick(wantedW, temperaturesAt(it.timeS - startS), extra);
      if (it.codes().length > 0) return it.timeS - startS;
    }
    return Number.POSITIVE_INFINITY;
  };
  return it;
}

const COLD = [20, 20, 20];
const NO_METER = { powerW: { lower: null, upper: null } };

describe('switching', () => {
  it('gives only leases, and renews them before they end', () => {
    const guard = rig();
    guard.secondsToTrip(LOWER, (atS) => [20, 20 + atS / 100, 30], 300);
    expect(guard.sent).toHaveLength(20);
    expect(guard.sent.every(({ action, leaseS }) => action === 'on' && leaseS <= LONGEST_LEASE_S)).toBe(true);
  });

  it('repeats the command at every tick for a device that forgets it within seconds', () => {
    const guard = rig({ heater: { renewWithinS: 5 } });
    expect([1, 2, 3].flatMap(() => guard.tick(LOWER, COLD, { stepS: 5 / 3 }))).toEqual(Array(3).fill('lower on'));
  });

  it('waits for the switch and the meter to confirm "off" before the other element goes on', () => {
    const guard = rig();
    expect(guard.tick(UPPER, COLD)).toEqual(['upper on']);
    expect(guard.tick(LOWER, COLD)).toEqual(['upper off']);
    expect(guard.tick(LOWER, COLD, { on: { upper: true } })).toEqual(['upper off']);
    expect(guard.tick(LOWER, COLD, { powerW: { upper: 4500 } })).toEqual(['upper off']);
    expect(guard.elements().upper).toBe('switching-off');
    expect(guard.tick(LOWER, COLD)).toEqual(['lower on']);
  });

  it('waits out the lease where nothing reports the switch', () => {
    const guard = rig({ heater: { metering: 'none' } });
    const mute = { ...NO_METER, on: { lower: null, upper: null } };
    while (!guard.on.upper) guard.tick(UPPER, COLD, mute);
    const offAtS = guard.timeS;
    while (!guard.on.lower && guard.timeS < 1000) guard.tick(LOWER, COLD, mute);
    expect(guard.timeS - offAtS).toBeGreaterThan(guard.sent.at(-1).leaseS);
    expect(guard.on).toEqual({ lower: true, upper: false });
  });

  it('grants both elements only where the wiring carries both', () => {
    const both = { lower: 4500, upper: 4500 };
    expect(rig().tick(both, COLD)).toEqual(['upper on']);
    expect(rig({ tank: { simultaneous: true } }).tick(both, COLD)).toEqual(['lower on', 'upper on']);
  });

  it('switches nothing on while one meter shows power that no switch explains', () => {
    const guard = rig({ heater: { metering: 'total' } });
    expect(guard.tick(UPPER, COLD, { powerW: { lower: null, upper: null, total: 4400 } })).not.toContain('upper on');
  });

  it('takes NaN and negative watts as off', () => {
    expect(rig().tick({ lower: Number.NaN, upper: -5 }, COLD)).toEqual([]);
  });

  it('does not act on a look from before the computer slept', () => {
    const config = guardConfig();
    const state = observeHeater(config, initialGuard(config, 0), { timeS: 1, reading: readingOf(COLD) });
    expect(driveElements(config, state, LOWER, 2).commands).toHaveLength(1);
    expect(driveElements(config, state, LOWER, 3600).commands).toEqual([]);
  });
});

describe('trips', () => {
  it.each([
    ['a probe stays at 85.0', [20, 85, 20], 'sensor-invalid'],
    ['every probe reads 0.0', [0, 0, 0], 'sensor-invalid'],
    ['a probe reads -127', [-127, 20, 20], 'sensor-invalid'],
    ['the top probe is unavailable', [20, 20, null], 'sensor-missing'],
    ['the link is down', null, 'link-lost'],
  ])('switches off within 40 s when %s', (_, temperaturesC, code) => {
    const guard = rig();
    guard.tick(LOWER, COLD);
    expect(guard.secondsToTrip(LOWER, () => temperaturesC, 300)).toBeLessThanOrEqual(40);
    expect(guard.codes()).toContain(code);
    expect(guard.on.lower).toBe(false);
  });

  it('never starts with a probe at 85.0', () => {
    const guard = rig();
    guard.secondsToTrip(LOWER, () => [20, 20, 85], 300);
    expect(guard.sent).toEqual([]);
  });

  it('passes over lone fault values and spikes', () => {
    const guard = rig();
    for (const upperC of [48.1, 85, 48.2, 0, 48.2, 71, 48.2, null, 48.3]) guard.tick(LOWER, [20, 30, upperC]);
    expect([guard.codes(), guard.on.lower]).toEqual([[], true]);
  });

  it('trips when the switches take no commands, although the sensors answer', () => {
    const guard = rig();
    guard.tick(LOWER, COLD);
    expect(guard.secondsToTrip(LOWER, () => COLD, 300, { commandProblem: 'timed out' })).toBe(30);
    expect(trippedAlarms(guard.state)).toEqual([{ code: 'link-lost', detail: 'timed out' }]);
  });

  it('stops at the limit, on whichever sensor is hottest', () => {
    const guard = rig();
    guard.tick(LOWER, [20, 40, 54.9]);
    expect(guard.tick(LOWER, [20, 40, 55])).toEqual(['lower off']);
    expect(trippedAlarms(guard.state)).toEqual([{ code: 'over-temperature', sensor: 'upper', temperatureC: 55 }]);
  });

  it('trips on power without a rise, sooner for a stronger element', () => {
    const toTrip = (elementW) => {
      const guard = rig({ tank: { elementW } });
      const tookS = guard.secondsToTrip(UPPER, () => COLD, 7200, { powerW: { upper: elementW } });
      expect(guard.codes()).toEqual(['no-rise']);
      return tookS;
    };
    expect(toTrip(4500)).toBeLessThan(420);
    expect(toTrip(1000)).toBeGreaterThan(1200);
  });

  it('trips when the probe sticks in mid-heating, or only flickers by a step', () => {
    const guard = rig();
    const upperAt = (atS) => Math.min(35, 20 + atS / 50) + (atS % 10 === 0 ? 5 / 9 : 0);
    expect(guard.secondsToTrip(UPPER, (atS) => [20, 20, upperAt(atS)], 3600)).toBeLessThan(750 + 420);
  });

  it('does not trip while a draw cools the middle with the element on', () => {
    const drawAt = (atS) => [Math.max(12, 30 - atS / 20), Math.max(18, 45 - atS / 60), 50];
    expect(rig().secondsToTrip(LOWER, drawAt, 1800)).toBe(Number.POSITIVE_INFINITY);
  });

  it("does not trip when the heater's own thermostat opens, with a meter or without", () => {
    const warm = () => [25, 49, 49];
    expect(rig().secondsToTrip(LOWER, warm, 7200, { powerW: { lower: 0 } })).toBe(Number.POSITIVE_INFINITY);
    const unmetered = rig({ heater: { metering: 'none' } });
    expect(unmetered.secondsToTrip(LOWER, warm, 7200, NO_METER)).toBe(Number.POSITIVE_INFINITY);
    expect(isThermostatOpen(unmetered.state.health.responses[0])).toBe(true);
  });

  it.each([
    ['power-when-off', { powerW: { lower: 4400 } }, 80],
    ['off-unconfirmed', { on: { lower: true }, powerW: { lower: 0 } }, 25],
  ])('raises %s, and keeps sending "off"', (code, lie, withinS) => {
    const guard = rig();
    guard.tick(ALL_OFF, COLD);
    expect(guard.secondsToTrip(ALL_OFF, () => COLD, 600, lie)).toBeLessThanOrEqual(withinS);
    expect(guard.codes()).toEqual([code]);
    expect(guard.tick(UPPER, COLD, lie)).toEqual(['lower off']);
  });

  it("does not take a meter's 30 W at idle for heat", () => {
    const idle = { powerW: { lower: 30, upper: 30 } };
    expect(rig().secondsToTrip(ALL_OFF, () => COLD, 600, idle)).toBe(Number.POSITIVE_INFINITY);
  });

  it('switches off at once when the other element comes on by itself', () => {
    const guard = rig();
    guard.tick(LOWER, COLD);
    expect(guard.tick(LOWER, COLD, { on: { upper: true } }).sort()).toEqual(['lower off', 'upper off']);
    expect(guard.codes()).toEqual(['both-elements-on']);
  });

  it('raises an alarm for a rise when off, but not for a bottom probe that climbs for hours', () => {
    const stuck = rig();
    expect(stuck.secondsToTrip(ALL_OFF, (atS) => [20, 30 + atS / 600, 30 + atS / 600], 7200)).toBeLessThan(3600);
    expect(stuck.codes()).toEqual(['rise-when-off']);
    expect(rig().secondsToTrip(ALL_OFF, (atS) => [20 + atS / 600, 45, 50], 4 * 3600)).toBe(Number.POSITIVE_INFINITY);
  });

  it.each([3600, -3600])('takes a jump of %d s for a gap, and asks before heating again', (stepS) => {
    const guard = rig();
    guard.tick(LOWER, COLD);
    expect(guard.tick(LOWER, COLD, { stepS })).toEqual(['lower off']);
    expect(guard.secondsToTrip(LOWER, () => COLD, 5)).toBe(5);
    guard.state = rearmGuard(guard.state);
    expect(guard.tick(LOWER, COLD)).toEqual(['lower on']);
  });

  it('clears a trip by itself in service, and never in a test', () => {
    for (const inService of [true, false]) {
      const guard = rig({ inService });
      guard.secondsToTrip(LOWER, () => [20, null, null], 300);
      for (let tick = 0; tick < 20; tick++) guard.tick(LOWER, COLD);
      expect(guard.on.lower).toBe(inService);
    }
  });
});

/** Shows the guard a log, asking for whatever the log's elements did. Gives the alarms, and the share of heat granted. */
function replay(rows, tank) {
  const config = guardConfig({ tank: { limitC: 65, simultaneous: true, ...tank } });
  let state = initialGuard(config, rows[0][0]);
  const codes = new Set();
  let withheld = 0;
  for (const [timeS, lowerC, middleC, upperC, lower, upper] of rows) {
    const on = { lower: lower > 150, upper: upper > 150 };
    state = observeHeater(config, state, {
      timeS,
      reading: readingOf([lowerC, middleC, upperC], { on, powerW: { lower, upper } }),
    });
    state = driveElements(config, state, { lower: on.lower ? lower : 0, upper: on.upper ? upper : 0 }, timeS).state;
    if (state.switches.some(({ element, commandedW }) => on[element] && commandedW === 0)) withheld++;
    for (const { code } of trippedAlarms(state)) codes.add(code);
  }
  return { alarms: [...codes], withheld };
}

const tableOf = (path) =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));

const inWholeFahrenheit = (rows) =>
  rows.map((row) => row.map((value, column) => (column >= 1 && column <= 3 ? Math.round(value * 1.8) / 1.8 : value)));

function expectQuiet(rows, tank) {
  for (const shown of [rows, inWholeFahrenheit(rows)]) expect(replay(shown, tank)).toEqual({ alarms: [], withheld: 0 });
}

describe('recorded logs never trip the guard, as logged or in whole °F', () => {
  it.each(readdirSync(fixture('simulated/logs')).filter((name) => name.endsWith('.csv')))('simulated %s', (name) => {
    expectQuiet(tableOf(fixture(`simulated/logs/${name}`)), { elementW: name.includes('4500') ? 4500 : 1130 });
  });

  it.skipIf(lacksPublicData).each(['heating', 'rest', 'rest_cold_room'])('measured ge-geospring %s', (name) => {
    expectQuiet(tableOf(publicData(`measured/ge-geospring/${name}.csv`)), { volumeL: 170.3, elementW: 4200 });
  });

  it('does trip on one of those logs with its probes frozen', () => {
    const rows = tableOf(fixture('simulated/logs/both_rest.csv')).map((row) => row.with(1, 20).with(2, 20).with(3, 20));
    expect(replay(rows, { elementW: 1130 }).alarms).toContain('no-rise');
  });
});
