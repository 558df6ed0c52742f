import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { openDiscovery } from '../../../main/heaters/discovery.ts';
import { serveAsModbus } from '../../../main/heaters/simulators/modbus-simulator.ts';
import { pushToStore, readStore, undoPush } from '../../../main/heaters/stores/push-to-store.ts';
import { modelStoreSchema } from '../../../shared/heater/model-store.ts';
import { failureOf, freePort, kept, open, PATIENT, steppedTank } from '../../support/links/basics.ts';
import { myPvElwa, serveRegisters } from '../../support/links/my-pv.ts';
import { run, startProgram } from '../../support/links/programs.ts';
import { goodModelFile } from '../../support/model-file.ts';
import { scratchFolder } from '../../support/paths.ts';

const PEER = fileURLToPath(new URL('../../support/links/modbus_peer.py', import.meta.url));
const startPeer = async (...args) => kept(await startProgram('/usr/bin/python3', [PEER, ...args], /ready/));

async function pymodbusOverTcp() {
  const port = await freePort();
  await startPeer('tcp', String(port));
  return { kind: 'modbus', url: `modbus://127.0.0.1:${port}`, unitId: 7 };
}

async function pymodbusOverRtu() {
  const folder = scratchFolder();
  const [ours, theirs] = [join(folder, 'ours'), join(folder, 'theirs')];
  const ends = [ours, theirs].map((path) => `pty,raw,echo=0,link=${path}`);
  kept(await startProgram('socat', ['-d', '-d', ...ends], /starting data transfer/));
  await startPeer('rtu', theirs);
  return { kind: 'modbus-rtu', path: ours, baudRate: 19_200, unitId: 7 };
}

describe.each([
  ['TCP', pymodbusOverTcp],
  ['RTU on a socat pair', pymodbusOverRtu],
])('pymodbus over %s', (_, startDevice) => {
  test('every register type and word order, coils, absent probes, and a stored model', async () => {
    const link = await startDevice();
    const map = {
      sensors: {
        room: { table: 'input', address: 0, type: 'int16', scale: 0.1, unit: 'C' },
        top: { table: 'input', address: 1, type: 'float32', unit: 'C' },
        swapped: { table: 'holding', address: 1, type: 'float32', lowWordFirst: true, unit: 'C' },
        milliwatts: { table: 'input', address: 3, type: 'uint32', scale: 0.001, unit: 'W' },
        unfitted: { table: 'input', address: 5, type: 'float32', unit: 'C', absent: 9999.9 },
        last: { table: 'input', address: 106, unit: 'C' },
        beyond: { table: 'input', address: 107, unit: 'C' },
      },
      switches: { coil: { control: 'coil', address: 2 }, word: { control: 'register', address: 20, onValue: 255 } },
    };
    const probes = { ambient: 'room', upper: 'top', middle: 'swapped', lower: 'unfitted', tank: ['last', 'beyond'] };
    const heater = await open({
      link: { ...link, map },
      channels: { ...probes, power: 'milliwatts', lowerElement: 'coil', upperElement: 'word' },
    });
    expect(heater.info).toMatchObject({ simulated: false, switching: 'unleased' });
    await heater.switchOn('lower', 60);
    expect(await heater.read()).toMatchObject({
      ambientC: -5.2,
      nodesC: { upper: 51.25, middle: 51.25, lower: null },
      tankC: [0, null],
      powerW: { total: 4500 },
      switchedOn: { lower: true, upper: false },
    });
    await heater.handBack({ ...(await heater.snapshot()), switchedOn: { lower: false, upper: true } });
    expect((await heater.read()).switchedOn).toEqual({ lower: false, upper: true });
    await heater.close();

    const store = modelStoreSchema.parse({ link, at: '40' });
    const { receipt } = await pushToStore(goodModelFile(), store, PATIENT);
    expect((await readStore(store, PATIENT)).oneNode).toEqual({ V: 0.156, U: 1.27 });
    expect(await undoPush(receipt, PATIENT)).toBeNull();
  });
});

test('mbpoll reads and switches the simulator, and decodes a stored model by the documented layout', async () => {
  const { served, advance } = steppedTank({ startC: 45 });
  const { url, profile } = kept(await serveAsModbus(served, 0));
  const mbpoll = async (args, ...values) => {
    const output = await run('mbpoll', [
      '-1',
      '-0',
      '-o',
      '10',
      '-p',
      new URL(url).port,
      ...args.split(' '),
      '127.0.0.1',
      ...values,
    ]);
    return [...output.matchAll(/^\[\d+\]:\s+(\S+)/gm)].map(([, value]) => Number(value));
  };
  await mbpoll('-t 4 -r 1', '30');
  advance(10);
  const [lowerC, , , roomC, ...powersW] = await mbpoll('-t 3 -r 0 -c 6');
  expect([Math.round(lowerC / 100), Math.round(roomC / 100), ...powersW]).toEqual([45, 20, 0, 3000]);
  expect(await mbpoll('-t 4 -r 0 -c 2')).toEqual([0, 20]);
  expect(Buffer.from((await mbpoll('-t 4 -r 9000 -c 9')).flatMap((word) => [word >> 8, word & 255])).toString()).toBe(
    'TANKFIT SIMULATED ',
  );
  await expect(mbpoll('-t 3 -r 5 -c 2')).rejects.toThrow(/Illegal data address/);

  await pushToStore(goodModelFile({ simulated: true }), { link: profile.link, at: '100' }, PATIENT);
  expect(await mbpoll('-t 4 -r 100 -c 3')).toEqual([0x5446, 1, 7]);
  expect(await mbpoll('-t 4:float -B -r 104 -c 4')).toEqual([0.156, 1.27, 0.0415, 0.0932]);
});

test('my-PV: one element, measured watts, standby as off, and writes to the demand register alone', async () => {
  const { served, advance } = steppedTank();
  const { link, channels, writes } = await myPvElwa(served);
  expect((await open({ link, channels })).info).toMatchObject({ switching: 'unleased', renewWithinS: 5 });
  const heater = await open({ link: { ...link, deviceTimeoutS: 10 }, channels });
  expect(heater.info).toMatchObject({
    id: '1601',
    switching: 'leased',
    renewWithinS: 5,
    modulating: true,
    elements: ['lower'],
  });
  await heater.switchOn('lower', 60, 1500);
  expect(await heater.read()).toMatchObject({ powerW: { lower: 1503 }, switchedOn: { lower: true, upper: null } });
  const snapshot = await heater.snapshot();
  advance(10);
  expect(await heater.read()).toMatchObject({ powerW: { lower: 3 }, switchedOn: { lower: false } });
  await heater.handBack(snapshot);
  expect(writes).toEqual([
    [1000, 1500],
    [1000, 0],
  ]);
});

test('Askoheat: input registers only, float probes, and 9999.9 as no probe', async () => {
  const inputs = { 316: 0b0100_0000_0011, 317: 1500, 325: 0x424d, 326: 0, 327: 0x461c, 328: 0x3f9a };
  const writes = [];
  const url = await serveRegisters({
    read: (table, address, count) =>
      table === 'input' ? Array.from({ length: count }, (_, offset) => inputs[address + offset] ?? 0) : undefined,
    write: (...written) => writes.push(written),
  });
  const channels = { middle: 'temperature0', upper: 'temperature1', lowerElement: 'heater' };
  const heater = await open({ link: { kind: 'modbus', url, preset: 'askoheat' }, channels });
  expect(await heater.read()).toMatchObject({
    nodesC: { middle: 51.25, upper: null },
    powerW: { lower: 1500 },
    switchedOn: { lower: true },
  });
  expect(heater.info).toMatchObject({ modulating: true, powerSteps: 7, leastPowerW: 250 });
  await heater.switchOn('lower', 60);
  expect(writes).toEqual([[319, [3000]]]);
  inputs[316] = 0b0100_0000_1000;
  expect((await heater.read()).switchedOn.lower).toBe(false);
});

test('an Askoheat found resting at its temperature limit gets its demand back', async () => {
  let demandW = 2000;
  const url = await serveRegisters({
    read: (table, address, count) => (table === 'holding' ? address === 319 && [demandW] : Array(count).fill(0)),
    write(_, words) {
      [demandW] = words;
      return true;
    },
  });
  const channels = { middle: 'temperature0', lowerElement: 'heater' };
  const heater = await open({ link: { kind: 'modbus', url, preset: 'askoheat' }, channels });
  const snapshot = await heater.snapshot();
  await heater.takeControl();
  expect(demandW).toBe(0);
  await heater.handBack(snapshot);
  expect(demandW).toBe(2000);
});

test('a missing serial port says what to check', async () => {
  const link = { kind: 'modbus-rtu', path: join(scratchFolder(), 'ttyUSB0'), preset: 'askoheat' };
  const failure = await failureOf(open({ link, channels: { upper: 'temperature0' } }));
  expect(failure).toMatchObject({
    kind: 'unreachable',
    message: expect.stringMatching(/Cannot open the serial port.*dialout/),
  });
});

test("an ELWA 2's status names its own protection", async () => {
  const words = { 1003: 3 };
  const url = await serveRegisters({
    read: (_, address, count) => Array.from({ length: count }, (_, offset) => words[address + offset] ?? 0),
  });
  const channels = { middle: 'temperature1', lowerElement: 'heater' };
  const heater = await open({ link: { kind: 'modbus', url, preset: 'my-pv-elwa2' }, channels });
  expect((await heater.read()).protections).toBeUndefined();
  words[1003] = 201;
  expect((await heater.read()).protections).toEqual({ lower: 'safety limiter tripped' });
});

test.each([
  [[0b1111_0001], 'leased', []],
  [[0b1111_0000], 'unleased', [expect.stringContaining('Enable the timeout')]],
  [undefined, 'unleased', [expect.stringContaining('Enable the timeout')]],
])("an Askoheat's stated timeout, with its flags at %j, leaves it %s", async (flags, switching, warnings) => {
  const url = await serveRegisters({
    read: (table, address, count) => (table === 'input' ? Array(count).fill(0) : address === 504 && flags),
  });
  const link = { kind: 'modbus', url, preset: 'askoheat', deviceTimeoutS: 60 };
  const channels = { middle: 'temperature0', lowerElement: 'heater' };
  expect((await open({ link, channels })).info.switching).toBe(switching);
  expect((await kept(await openDiscovery({ ...link, unitId: 1 }, PATIENT)).look()).warnings).toEqual(warnings);
});
