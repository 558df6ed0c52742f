import { UserError } from '../../../shared/errors.ts';
import {
  type Channel,
  type ChannelValue,
  numberFrom,
  SENSOR_UNITS,
  standardValue,
} from '../../../shared/heater/channel.ts';
import { linkAddress, type ModbusLink } from '../../../shared/heater/link.ts';
import {
  effectiveMap,
  MODBUS_PRESETS,
  type ModbusMap,
  type SensorRegister,
  type SwitchRegister,
} from '../../../shared/heater/modbus-map.ts';
import { clamp, roundToDigits } from '../../../shared/numerics/basics.ts';
import {
  type Device,
  type DeviceContext,
  leaseByTimeout,
  type RemoteSimulator,
  snapshotOfStates,
  switchesThatWereOn,
} from '../device.ts';
import { objectFrom } from '../json-values.ts';
import { orClose } from '../link-errors.ts';
import { simulatorFrom } from '../simulator-mark.ts';
import { ModbusConnection } from './modbus-connection.ts';
import { readSpans, type Span } from './read-spans.ts';
import {
  decodeMark,
  decodeNumber,
  decodeText,
  float64Words,
  MARK_ADDRESS,
  MARK_TIME_ADDRESS,
  MARK_WORDS,
  wordCountOf,
} from './registers.ts';

const LARGEST_WORD = 0xffff;

interface Source extends Span {
  decode(words: number[]): ChannelValue;
}

function sensorSource({ table, address, type, lowWordFirst, scale, unit, absent }: SensorRegister): Source {
  const decode = (words: number[]): ChannelValue => {
    const raw = decodeNumber(words, type, lowWordFirst);
    const isAbsent = absent !== undefined && (raw === absent || raw === Math.fround(absent));
    return isAbsent ? null : standardValue(roundToDigits(raw * scale, 10), SENSOR_UNITS[unit]);
  };
  return { table, address, count: wordCountOf(type), decode };
}

function switchSource({ control, address, state, offValue = 0 }: SwitchRegister): Source {
  if (!state) {
    const table = control === 'coil' ? 'coil' : 'holding';
    return { table, address, count: 1, decode: ([word]) => word !== (control === 'coil' ? 0 : offValue) };
  }
  const { mask = LARGEST_WORD, above = 0 } = state;
  return { table: state.table, address: state.address, count: 1, decode: ([word]) => (word & mask) > above };
}

function channelsOf({ sensors, switches }: ModbusMap, deviceTimeoutS: number | undefined): Channel[] {
  const switchChannel = ([id, entry]: [string, SwitchRegister]): Channel => {
    const { control, meter, renewWithinS, powerSteps, leastPowerW } = entry;
    const lease: ReturnType<typeof leaseByTimeout> =
      control === 'seconds' ? { leased: true } : leaseByTimeout(deviceTimeoutS);
    const soonestS = Math.min(renewWithinS ?? Infinity, lease.renewWithinS ?? Infinity);
    const renewal = Number.isFinite(soonestS) ? { renewWithinS: soonestS } : {};
    const modulation = control === 'watts' ? { modulating: true, powerSteps, leastPowerW } : { modulating: false };
    return { id, label: id, kind: 'switch', meter, ...modulation, ...lease, ...renewal };
  };
  return [
    ...Object.entries(sensors).map(([id, { unit }]): Channel => ({ id, label: id, kind: SENSOR_UNITS[unit].kind })),
    ...Object.entries(switches).map(switchChannel),
  ];
}

/** A real device refuses these registers, or ignores the request. */
async function findSimulator(connection: ModbusConnection, timeoutMs: number): Promise<RemoteSimulator | undefined> {
  const readMark = async (): Promise<unknown> =>
    decodeMark(await connection.read('holding', MARK_ADDRESS, MARK_WORDS, timeoutMs));
  return simulatorFrom(await readMark().catch(() => undefined), async (timeMs) => {
    await connection.write(MARK_TIME_ADDRESS, float64Words(timeMs));
    return readMark();
  });
}

/** A device that will not say is taken to have no timeout. */
async function isTimeoutEnabled(connection: ModbusConnection, { timeoutFlag }: ModbusMap): Promise<boolean> {
  if (!timeoutFlag) return true;
  const [words] = await readSpans(connection, [{ ...timeoutFlag, count: 1 }]).catch(() => []);
  return ((words?.[0] ?? 0) & timeoutFlag.mask) !== 0;
}

const TIMEOUT_IS_OFF =
  'The profile states "deviceTimeoutS", but the device does not show its Modbus timeout as enabled, so it counts as having no timer. Enable the timeout on the device.';

export async function connectModbus(link: ModbusLink, context: DeviceContext): Promise<Device> {
  const map = effectiveMap(link);
  const sources = new Map([
    ...Object.entries(map.sensors).map(([id, sensor]): [string, Source] => [id, sensorSource(sensor)]),
    ...Object.entries(map.switches).map(([id, entry]): [string, Source] => [id, switchSource(entry)]),
  ]);
  const twice = Object.keys(map.switches).find((id) => Object.hasOwn(map.sensors, id));
  if (twice) throw new UserError('input', `The register map has a sensor and a switch named "${twice}". Rename one.`);
  const connection = new ModbusConnection(link, context.timeoutMs);
  const protections = new Map<string, string | undefined>();

  const read: Device['read'] = async (ids) => {
    const known = ids.flatMap((id) => sources.get(id) ?? []);
    const statuses = Object.entries(map.switches).flatMap(([id, { protection }]) =>
      protection && ids.includes(id) ? { ...protection, count: 1, id } : [],
    );
    const words = await readSpans(connection, [...known, ...statuses]);
    for (const [index, { id, causes }] of statuses.entries()) {
      protections.set(id, causes[String(words[known.length + index]?.[0])]);
    }
    const values = new Map(known.map((source, index) => [source, words[index] && source.decode(words[index])]));
    return ids.map((id) => values.get(sources.get(id) as Source) ?? null);
  };

  return orClose(connection, async () => {
    await read([...sources.keys()].slice(0, 1));
    const [serialWords] = map.serialNumber
      ? await readSpans(connection, [{ table: 'holding', ...map.serialNumber }])
      : [];
    const isMisstated = link.deviceTimeoutS !== undefined && !(await isTimeoutEnabled(connection, map));
    const deviceTimeoutS = isMisstated ? undefined : link.deviceTimeoutS;
    const label = link.preset ? MODBUS_PRESETS[link.preset].label : 'Modbus device';
    return {
      identity: {
        id: decodeText(serialWords ?? []) || `${linkAddress(link)}/${link.unitId}`,
        name: `${label} at ${linkAddress(link)}`,
      },
      simulator: await findSimulator(connection, context.timeoutMs),
      channels: async () => channelsOf(map, deviceTimeoutS),
      read,
      protectionOf: (id) => protections.get(id),
      ...switchCalls(connection, map.switches, deviceTimeoutS !== undefined, read),
      warnings: () => (isMisstated ? [{ code: 'timeout-disabled', message: TIMEOUT_IS_OFF }] : []),
      close: () => connection.close(),
    };
  });
}

function switchCalls(
  connection: ModbusConnection,
  switches: ModbusMap['switches'],
  timesOut: boolean,
  read: Device['read'],
): Pick<Device, 'snapshot' | 'switchOn' | 'switchOff' | 'restore'> {
  const write = (id: string, word: number): Promise<void> => {
    const { control, address } = switches[id];
    if (control === 'coil') return connection.writeCoil(address, word !== 0);
    return connection.write(address, [clamp(Math.round(word), 0, LARGEST_WORD)]);
  };

  const onWord = (id: string, leaseS: number, powerW: number): number => {
    const { control, onValue = 1, perWatt = 1 } = switches[id];
    return { coil: 1, register: onValue, seconds: Math.max(1, Math.floor(leaseS)), watts: powerW * perWatt }[control];
  };

  const foreverWord = (id: string): number => {
    const { control, onValue } = switches[id];
    return control === 'seconds' ? (onValue ?? LARGEST_WORD) : onWord(id, 0, 0);
  };

  return {
    async snapshot(switchIds) {
      const { on } = await snapshotOfStates({ read }, switchIds);
      const settings: Record<string, number> = {};
      for (const id of switchIds) {
        const { control, address, state, offValue = 0 } = switches[id];
        const [words] = await readSpans(connection, [
          { table: control === 'coil' ? 'coil' : 'holding', address, count: 1 },
        ]);
        if (!words) continue;
        settings[id] = words[0];
        // A heater resting at its own limit shows as off while its command stands, and the command is what to put back.
        if (state && state.address !== address) on[id] = words[0] !== offValue;
        // Heat that was about to run out by itself is not brought back for good.
        if (on[id] && (control === 'seconds' ? words[0] !== foreverWord(id) : timesOut)) on[id] = false;
      }
      return { on, settings };
    },
    switchOn: (id, leaseS, powerW) => write(id, onWord(id, leaseS, powerW)),
    switchOff: (id) => write(id, switches[id].control === 'coil' ? 0 : (switches[id].offValue ?? 0)),
    async restore(snapshot) {
      const saved = objectFrom(snapshot.settings);
      for (const id of switchesThatWereOn(snapshot)) {
        const demand = switches[id].control === 'watts' ? numberFrom(saved[id]) : null;
        await write(id, demand ?? foreverWord(id));
      }
    },
  };
}
