import * as z from 'zod';
import { roundToDecimals } from '../../../shared/numerics/basics.ts';
import { celsiusToFahrenheit } from '../../../shared/tank/units.ts';
import type { JsonObject } from '../json-values.ts';
import type { ServedTank } from './served-tank.ts';

export const FIRST_PROBE_ID = 100;
const MOST_KEYS = 50;
const LONGEST_VALUE = 253;

export class RpcError extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

function argumentsOf<Shape extends z.ZodRawShape>(shape: Shape, params: unknown): z.output<z.ZodObject<Shape>> {
  const parsed = z.object(shape).safeParse(params ?? {});
  if (parsed.success) return parsed.data;
  throw new RpcError(-103, `Missing or bad argument '${parsed.error.issues[0].path.join('.')}'!`);
}

const switchConfigSchema = z.object({
  initial_state: z.enum(['off', 'on', 'restore_last', 'match_input']),
  auto_on: z.boolean(),
  auto_on_delay: z.number().min(1),
  auto_off: z.boolean(),
  auto_off_delay: z.number().min(1),
  power_limit: z.number().positive().nullable(),
});

export type Methods = Record<string, (params: unknown) => JsonObject>;

function kvsMethods(): Methods {
  const values = new Map<string, { value: unknown; etag: string }>();
  let rev = 0;
  const keyOf = (params: unknown): string => argumentsOf({ key: z.string().min(1).max(42) }, params).key;
  const entryOf = (params: unknown): JsonObject => {
    const entry = values.get(keyOf(params));
    if (!entry) throw new RpcError(-105, `Argument 'key', value '${keyOf(params)}' not found!`);
    return entry;
  };
  return {
    'KVS.Get': entryOf,
    'KVS.List': () => ({ keys: Object.fromEntries([...values].map(([key, { etag }]) => [key, { etag }])), rev }),
    'KVS.Set': (params) => {
      const fits = (value: unknown): boolean =>
        (typeof value === 'string' ? value : JSON.stringify(value)).length <= LONGEST_VALUE;
      const { value, etag: expected } = argumentsOf(
        { value: z.json().refine(fits), etag: z.string().optional() },
        params,
      );
      if (expected !== undefined && expected !== values.get(keyOf(params))?.etag)
        throw new RpcError(-109, 'Wrong etag!');
      if (values.size >= MOST_KEYS && !values.has(keyOf(params))) throw new RpcError(-108, 'Too many keys!');
      const etag = String(++rev);
      values.set(keyOf(params), { value, etag });
      return { etag, rev };
    },
    'KVS.Delete': (params) => {
      entryOf(params);
      values.delete(keyOf(params));
      return { rev: ++rev };
    },
  };
}

/** The part of Shelly's RPC that a tank needs. */
export function shellyMethods(tank: ServedTank, deviceInfo: () => JsonObject): Methods {
  const configs = tank.relays.map(
    (): z.output<typeof switchConfigSchema> => ({
      initial_state: 'restore_last',
      auto_on: false,
      auto_on_delay: 60,
      auto_off: false,
      auto_off_delay: 60,
      power_limit: null,
    }),
  );
  const timersS = tank.relays.map(() => Infinity);

  const indexOf = (params: unknown, first: number, count: number): number => {
    const { id } = argumentsOf({ id: z.int() }, params);
    if (id < first || id >= first + count) throw new RpcError(-105, `Argument 'id', value ${id} not found!`);
    return id - first;
  };
  const relayOf = (params: unknown): number => indexOf(params, 0, tank.relays.length);

  const switchStatus = (id: number): JsonObject => {
    const { on, powerW, flipsInS, protection } = tank.relay(id);
    const timer = { timer_started_at: tank.mark().timeMs / 1000 + flipsInS - timersS[id], timer_duration: timersS[id] };
    return {
      id,
      source: 'simulator',
      output: on,
      apower: powerW,
      voltage: 240,
      ...(flipsInS < Infinity && timer),
      ...(protection && { errors: [protection] }),
    };
  };

  const probeStatuses = (): JsonObject[] =>
    tank.temperaturesC().map((valueC, index) => ({
      id: FIRST_PROBE_ID + index,
      tC: roundToDecimals(valueC, 2),
      tF: roundToDecimals(celsiusToFahrenheit(valueC), 2),
    }));

  const set = (id: number, on: boolean, toggleAfterS?: number): JsonObject => {
    const was_on = tank.relay(id).on;
    const { auto_on, auto_on_delay, auto_off, auto_off_delay } = configs[id];
    const [isAutomatic, delayS] = on ? [auto_off, auto_off_delay] : [auto_on, auto_on_delay];
    timersS[id] = toggleAfterS ?? (isAutomatic ? delayS : Infinity);
    tank.setRelay(id, on, timersS[id], () => set(id, !on));
    return { was_on };
  };

  return {
    ...kvsMethods(),
    'Shelly.GetDeviceInfo': deviceInfo,
    'Shelly.GetStatus': () => ({
      ...Object.fromEntries(tank.relays.map((_, id) => [`switch:${id}`, switchStatus(id)])),
      ...Object.fromEntries(probeStatuses().map((status) => [`temperature:${status.id}`, status])),
      sys: { unixtime: Math.floor(tank.mark().timeMs / 1000) },
      tankfit: tank.mark(),
    }),
    'Shelly.GetConfig': () => Object.fromEntries(configs.map((config, id) => [`switch:${id}`, { id, ...config }])),
    'SensorAddon.GetPeripherals': () => ({
      ds18b20: Object.fromEntries(
        probeStatuses().map(({ id }) => [`temperature:${id}`, { addr: `40:0:0:0:0:0:0:${id}` }]),
      ),
    }),
    'Temperature.GetStatus': (params) => probeStatuses()[indexOf(params, FIRST_PROBE_ID, 4)],
    'Switch.GetStatus': (params) => switchStatus(relayOf(params)),
    'Switch.GetConfig': (params) => ({ id: relayOf(params), ...configs[relayOf(params)] }),
    'Switch.SetConfig': (params) => {
      Object.assign(configs[relayOf(params)], argumentsOf({ config: switchConfigSchema.partial() }, params).config);
      tank.limitPower(relayOf(params), configs[relayOf(params)].power_limit ?? Infinity);
      return { restart_required: false };
    },
    'Switch.Set': (params) => {
      const { on, toggle_after } = argumentsOf(
        { on: z.boolean(), toggle_after: z.number().positive().optional() },
        params,
      );
      return set(relayOf(params), on, toggle_after);
    },
    'Switch.Toggle': (params) => set(relayOf(params), !tank.relay(relayOf(params)).on),
    'TankFit.Pace': (params) => tank.pace(argumentsOf({ timeMs: z.number() }, params).timeMs),
  };
}
