import { describe, expect, onTestFinished, test } from 'vitest';
import { serveAsTasmota } from '../../../main/heaters/simulators/tasmota-simulator.ts';
import { fitJob } from '../../../main/jobs/fit-job.ts';
import { jobLogs } from '../../../main/jobs/job-logs.ts';
import { createJob } from '../../../main/jobs/job-store.ts';
import { Station } from '../../../main/station/station.ts';
import { runTaskInline } from '../../../main/workers/tasks.ts';
import { findSegments } from '../../../shared/log/segments.ts';
import { everyAlarm } from '../../../shared/procedure/test-runner.ts';
import { kept, open, PATIENT, steppedTank } from '../../support/links/basics.ts';
import { startHomeAssistant } from '../../support/links/home-assistant.ts';
import { myPvElwa } from '../../support/links/my-pv.ts';
import { mqttPeer, startMosquitto } from '../../support/links/programs.ts';
import { SIMULATORS } from '../../support/links/simulators.ts';
import { scratchFolder } from '../../support/paths.ts';
import { EVERYTHING_CONFIRMED, into } from '../../support/station.ts';

/** A test device that does not say it is simulated is only driven by a clock that claims real speed. */
function tankInRealTime(options) {
  const bench = steppedTank(options);
  Object.defineProperty(bench.clock, 'speed', { value: 1 });
  return bench;
}

/** Runs the quick plan until `stopWhen`, or to its end. `beforeRead(status)` may disturb the devices. */
async function commission({ served, clock }, heater, { beforeRead = () => undefined, stopWhen = () => false } = {}) {
  const folder = scratchFolder();
  await createJob(folder, { name: 'Test', tank: served.spec });
  const statuses = [];
  const read = heater.read.bind(heater);
  heater.read = async () => {
    await beforeRead(statuses.at(-1));
    return read();
  };
  let stop = null;
  const stopped = new Promise((resolve) => {
    stop = resolve;
  });
  const onChange = (status) => statuses.push(status) && stopWhen(status) && stop();
  const station = await Station.open({ folder, heater, clock, onChange });
  onTestFinished(() => station.close());
  await station.start({ plan: 'quick', accuracy: 'planned', confirmed: EVERYTHING_CONFIRMED });
  await Promise.race([station.released(), stopped]);
  const status = statuses.at(-1);
  await station.close();
  return {
    status,
    statuses,
    alarms: [...new Set(statuses.flatMap(everyAlarm).map(({ code }) => code))],
    logs: await jobLogs(folder),
    fit: async () => (await fitJob(folder, { runTask: runTaskInline })).result,
  };
}

function expectTrueVolumes({ threeNode }, { physics }) {
  for (const name of ['V_m', 'V_u'])
    expect(Math.abs(threeNode.parameters[name] / physics[name] - 1), name).toBeLessThan(0.05);
}

const once = (condition, action) => {
  let done = false;
  return (status) => {
    if (done || !status || !condition(status)) return undefined;
    done = true;
    return action();
  };
};

test.each([
  ['shelly', 'independent'],
  ['tasmota', 'independent'],
  ['modbus', 'independent'],
  ['shelly', 'interlocked'],
  ['modbus', 'single-relay'],
])('a whole commissioning over %s, wired %s', async (kind, wiring) => {
  const bench = steppedTank({ tank: { wiring, elementW: 4500 } });
  const { profile } = kept(await SIMULATORS[kind](bench.served, 0));
  bench.served.setRelay(0, true);
  const { status, alarms, logs, fit } = await commission(bench, await open(profile, { clock: bench.clock }));
  expect([status.state, alarms, logs.length, logs[0].simulated]).toEqual(['finished', [], 1, true]);
  expect(bench.served.relay(0)).toMatchObject({ on: true, flipsInS: Infinity });
  expectTrueVolumes(await fit(), bench.served.now());
});

test('a Shelly that stops answering in mid-heating is not shown as off, and its timer ends the heat', async () => {
  const bench = steppedTank();
  const simulator = kept(await SIMULATORS.shelly(bench.served, 0));
  const heater = await open(simulator.profile, { clock: bench.clock });
  let lostAtMs = Infinity;
  const unplug = once(into('heat-upper', 300), () => {
    lostAtMs = bench.clock.nowMs();
    return simulator.close();
  });
  const { status, alarms } = await commission(bench, heater, {
    beforeRead: unplug,
    stopWhen: () => bench.clock.nowMs() > lostAtMs + 120_000,
  });
  expect(alarms).toEqual(expect.arrayContaining(['link-lost', 'off-unconfirmed']));
  expect(status.elements.upper).not.toBe('off');
  expect(bench.served.relay(1).on).toBe(false);
});

test('a my-PV heater that drops out after 10 s heats steadily, and the log has its measured watts', async () => {
  const bench = tankInRealTime();
  const { link, channels } = await myPvElwa(bench.served);
  const heater = await open({ link: { ...link, deviceTimeoutS: 10 }, channels }, { clock: bench.clock });
  const { status, alarms, logs, fit } = await commission(bench, heater);
  expect([status.state, alarms]).toEqual(['finished', []]);
  const { startS, endS } = status.steps.find(({ phase }) => phase === 'heat');
  const heatingW = logs[0].powerLowerW.filter(
    (_, row) => logs[0].timeS[row] > startS + 10 && logs[0].timeS[row] < endS - 10,
  );
  expect([heatingW.length > 100, logs[0].powerSource, ...new Set(heatingW)]).toEqual([
    true,
    'measured',
    expect.closeTo(3000, -1),
  ]);
  const { oneNode, threeNode } = await fit();
  expect([oneNode.parameters.V, threeNode]).toEqual([expect.closeTo(0.148, 1), null]);
});

test('an ON from the broker during the rest is switched off, and spoils that stretch', async () => {
  const { url } = kept(await startMosquitto());
  const bench = steppedTank();
  const { profile } = kept(await serveAsTasmota(bench.served, { kind: 'tasmota', url, topic: 'tank' }, PATIENT));
  const stranger = kept(await mqttPeer(url));
  const beforeRead = once(into('rest', 300), () => stranger.say('cmnd/tank/POWER1', 'ON', true));
  const { logs, status } = await commission(bench, await open(profile, { clock: bench.clock }), {
    beforeRead,
    stopWhen: (now) => into('rest', 600)(now) || now.state === 'paused',
  });
  const [{ timeS, powerLowerW }] = logs;
  const strayS = timeS[powerLowerW.lastIndexOf(3000)];
  expect(strayS - status.steps.find(({ phase }) => phase === 'rest').startS, 'its power is in the log').toBeGreaterThan(
    290,
  );
  expect(
    findSegments(logs[0]).filter(({ kind, startS, endS }) => kind === 'rest' && startS < strayS && endS > strayS),
  ).toEqual([]);
  expect(bench.served.relay(0).on).toBe(false);
});

describe('through Home Assistant', () => {
  const CHANNELS = { lower: 'sensor.lower', middle: 'sensor.middle', upper: 'sensor.upper', power: 'sensor.power' };
  const [FAHRENHEIT, KILOWATTS] = [{ unit_of_measurement: '°F' }, { unit_of_measurement: 'kW' }];

  /** `distort(states, status)` changes what the integration reports; an undefined state is not reported. */
  async function commissionAtHome(distort, stopWhen) {
    const bench = tankInRealTime({ tank: { elementW: 4500 } });
    const { served, clock } = bench;
    const home = kept(await startHomeAssistant({ nowMs: () => clock.nowMs() }));
    const switches = ['switch.lower', 'switch.upper'];
    const report = (status) => {
      for (const [index, id] of switches.entries()) served.setRelay(index, home.stateOf(id) === 'on');
      const [lower, middle, upper] = served.temperaturesC().map((valueC) => (valueC * 1.8 + 32).toFixed(1));
      const states = { lower, middle, upper, power: (served.relay(0).powerW + served.relay(1).powerW) / 1000 };
      for (const [name, state] of Object.entries({ ...states, ...distort(states, status) })) {
        if (state !== undefined) home.set(`sensor.${name}`, state, name === 'power' ? KILOWATTS : FAHRENHEIT);
      }
    };
    for (const id of switches) home.set(id, 'off');
    report(undefined);
    const channels = { ...CHANNELS, lowerElement: switches[0], upperElement: switches[1] };
    const heater = await open({ link: home.link, channels }, { clock, secrets: home.secrets });
    return { ...bench, ...(await commission(bench, heater, { beforeRead: report, stopWhen })) };
  }

  test('a whole commissioning in °F and kW, with a meter that shows 30 W at idle', async () => {
    const { status, alarms, logs, fit, served } = await commissionAtHome(({ power }) => ({ power: power + 0.03 }));
    expect([status.state, alarms]).toEqual(['finished', []]);
    expect(logs[0].powerLowerW.at(-2) + logs[0].powerUpperW.at(-2)).toBe(0);
    expectTrueVolumes(await fit(), served.now());
  });

  test('power that is unknown throughout is taken from the rating, and marked as assumed', async () => {
    const { status, logs } = await commissionAtHome(() => ({ power: 'unknown' }), into('heat-upper', 300));
    expect([status.state, logs[0].powerSource, Math.max(...logs[0].powerUpperW)]).toEqual(['running', 'assumed', 4500]);
  });

  test.each([
    ['the top probe turns unavailable', { upper: 'unavailable' }, 'sensor-missing', 60],
    ['the top probe falls silent', { upper: undefined }, 'sensor-missing', 960],
    ['the top probe stays at 185 °F', { upper: 185 }, 'sensor-invalid', 60],
    ['every probe reads 32 °F', { lower: 32, middle: 32, upper: 32 }, 'sensor-invalid', 60],
  ])('%s in mid-heating', async (_, fault, alarm, withinS) => {
    let faultS = null;
    const distort = (__, status) => {
      if (status && into('heat-lower', 300)(status)) faultS ??= status.progress.elapsedS;
      return faultS === null ? {} : fault;
    };
    const isStopped = ({ state, elements }) => state === 'paused' && elements.lower === 'off';
    const { status, alarms, logs } = await commissionAtHome(distort, isStopped);
    expect([isStopped(status), alarms]).toEqual([true, [alarm]]);
    expect(status.progress.elapsedS - faultS).toBeLessThanOrEqual(withinS);
    const lastTopC = logs
      .at(-1)
      .sensors.find(({ role }) => role === 'upper')
      .temperatureC.at(-1);
    expect(Number.isNaN(lastTopC), 'a missing reading is a gap, and a false one is kept as it came').toBe(
      alarm === 'sensor-missing',
    );
  });
});
