import * as z from 'zod';
import { DAY_S } from '../time.ts';
import { SENSOR_UNIT_NAMES } from './channel.ts';
import { LONGEST_LEASE_S } from './heater.ts';
import { channelNameSchema, MODBUS_PRESET_NAMES, modbusMapSchema } from './modbus-map.ts';
import { strictObject } from './strict-object.ts';

function urlSchema(schemes: string[], example: string): z.ZodType<string, string> {
  const shape = new RegExp(`^(${schemes.join('|')})://[^\\s/]`);
  return z
    .string()
    .max(500)
    .refine((url) => !/[@?#]/.test(url), {
      error: 'must hold no user name, password or query, because a profile holds no secrets',
      abort: true,
    })
    .refine((url) => shape.test(url) && z.url().safeParse(url).success, `must be an address such as ${example}`);
}

/** The prefix keeps a profile from sending any other variable of the user's to a device. */
const secretVariable = z
  .string()
  .regex(
    /^TANKFIT_(?!TOKEN$)[A-Z0-9_]+$/,
    'must be a name in capitals that starts with TANKFIT_, other than TANKFIT_TOKEN',
  )
  .optional();

/** The installer states that the device turns its output off this long after the last on-command. */
const deviceTimeoutS = z.number().min(2).max(LONGEST_LEASE_S).optional();
/** For each switch that has such a timer: the switch that turns the same relay on for good. */
const handBackSwitches = z.record(channelNameSchema, channelNameSchema).optional();
const staleAfterS = z.number().min(1).max(DAY_S).optional();
const username = z.string().min(1).max(200).optional();

export const topicSchema = z
  .string()
  .min(1)
  .max(255)
  .regex(/^[^#+\p{Cc}]+$/u, 'must be one topic, without the wildcards + and #');

const broker = {
  url: urlSchema(['mqtt', 'mqtts', 'ws', 'wss'], 'mqtt://192.168.1.10:1883'),
  username,
  secretVariable,
  /** PEM files: the authority that signed the broker's certificate, and our own certificate and key. */
  caFile: z.string().min(1).optional(),
  certificateFile: z.string().min(1).optional(),
  keyFile: z.string().min(1).optional(),
};

const jsonPath = z.string().min(1).max(255).optional();
const payload = z.string().min(1).max(1000);

const topicSensorSchema = strictObject({ topic: topicSchema, path: jsonPath, unit: z.enum(SENSOR_UNIT_NAMES) });

const topicSwitchSchema = strictObject({
  commandTopic: topicSchema,
  /** `{seconds}` in it stands for the lease, and `{watts}` for the power. */
  onPayload: payload.default('ON'),
  offPayload: payload.default('OFF'),
  /** On without a lease. */
  handBackPayload: payload.optional(),
  stateTopic: topicSchema,
  path: jsonPath,
  onState: payload.default('ON'),
  offState: payload.default('OFF'),
  meter: z.string().optional(),
}).refine(({ onPayload, handBackPayload }) => handBackPayload !== undefined || !onPayload.includes('{seconds}'), {
  path: ['handBackPayload'],
  error: 'is needed where "onPayload" holds {seconds}: it switches on for good when the heater is handed back',
});

const shellySchema = strictObject({
  kind: z.literal('shelly'),
  url: urlSchema(['http', 'https'], 'http://192.168.1.20'),
  secretVariable,
});

const tasmotaSchema = strictObject({
  kind: z.literal('tasmota'),
  ...broker,
  topic: topicSchema,
  fullTopic: topicSchema.regex(/%prefix%/, 'must hold %prefix%').optional(),
});

const esphomeSchema = strictObject({
  kind: z.literal('esphome'),
  ...broker,
  /** The device's `topic_prefix`. */
  topic: topicSchema,
  discoveryPrefix: topicSchema.optional(),
  /** By channel, for sensors whose unit the device does not announce. */
  units: z.record(channelNameSchema, z.enum(SENSOR_UNIT_NAMES)).optional(),
  staleAfterS,
  deviceTimeoutS,
  handBackSwitches,
});

const freeTopicsSchema = strictObject({
  kind: z.literal('mqtt'),
  ...broker,
  sensors: z.record(channelNameSchema, topicSensorSchema).default({}),
  switches: z.record(channelNameSchema, topicSwitchSchema).default({}),
  availability: strictObject({ topic: topicSchema, offline: payload.default('offline') }).optional(),
  staleAfterS,
  deviceTimeoutS,
});

const esphomeWebSchema = strictObject({
  kind: z.literal('esphome-web'),
  url: urlSchema(['http', 'https'], 'http://192.168.1.30'),
  username,
  secretVariable,
  deviceTimeoutS,
  handBackSwitches,
});

const modbus = {
  unitId: z.number().int().min(0).max(255).default(1),
  preset: z.enum(MODBUS_PRESET_NAMES).optional(),
  /** Laid over the preset, entry by entry. */
  map: modbusMapSchema.optional(),
  deviceTimeoutS,
};

const modbusTcpSchema = strictObject({
  kind: z.literal('modbus'),
  url: urlSchema(['modbus', 'tcp'], 'modbus://192.168.1.40:502'),
  ...modbus,
});

const modbusRtuSchema = strictObject({
  kind: z.literal('modbus-rtu'),
  /** Such as /dev/ttyUSB0 or COM3. */
  path: z.string().min(1).max(255),
  baudRate: z.number().int().min(300).max(1_000_000).default(9600),
  parity: z.enum(['none', 'even', 'odd']).default('none'),
  stopBits: z.literal([1, 2]).default(1),
  ...modbus,
});

const homeAssistantSchema = strictObject({
  kind: z.literal('home-assistant'),
  url: urlSchema(['http', 'https'], 'http://homeassistant.local:8123'),
  secretVariable,
  staleAfterS,
  deviceTimeoutS,
  handBackSwitches,
});

export const deviceLinkSchema = z.discriminatedUnion('kind', [
  shellySchema,
  tasmotaSchema,
  esphomeSchema,
  esphomeWebSchema,
  freeTopicsSchema,
  modbusTcpSchema,
  modbusRtuSchema,
  homeAssistantSchema,
]);

/** How one real device, or one simulator in another process, is reached. */
export type DeviceLink = z.output<typeof deviceLinkSchema>;
export type LinkKind = DeviceLink['kind'];
export type LinkOf<Kind extends LinkKind> = Extract<DeviceLink, { kind: Kind }>;
export type BrokerLink = LinkOf<'tasmota' | 'esphome' | 'mqtt'>;
export type ModbusLink = LinkOf<'modbus' | 'modbus-rtu'>;
export type TopicSwitch = z.output<typeof topicSwitchSchema>;

export const LINK_LABELS: Record<LinkKind, string> = {
  shelly: 'Shelly Gen2 or later',
  tasmota: 'Tasmota over MQTT',
  esphome: 'ESPHome over MQTT',
  'esphome-web': 'ESPHome web server',
  mqtt: 'MQTT with your own topics',
  modbus: 'Modbus TCP',
  'modbus-rtu': 'Modbus RTU (serial)',
  'home-assistant': 'Home Assistant',
};

export function linkAddress(link: DeviceLink): string {
  return link.kind === 'modbus-rtu' ? link.path : link.url.replace(/\/+$/, '');
}

/** Names one secret without holding it. */
export interface SecretRequest {
  /** The environment variable that holds it. */
  variable: string;
  /** Its key in a keyring: the user name and address, so that it only ever goes to the device that it was typed for. */
  account: string;
}

const DEFAULT_SECRET_VARIABLES: Record<Exclude<LinkKind, ModbusLink['kind']>, string> = {
  shelly: 'TANKFIT_SHELLY_PASSWORD',
  tasmota: 'TANKFIT_MQTT_PASSWORD',
  esphome: 'TANKFIT_MQTT_PASSWORD',
  mqtt: 'TANKFIT_MQTT_PASSWORD',
  'esphome-web': 'TANKFIT_ESPHOME_PASSWORD',
  'home-assistant': 'TANKFIT_HOME_ASSISTANT_TOKEN',
};

export function secretRequestFor(link: Exclude<DeviceLink, ModbusLink>): SecretRequest {
  const user = 'username' in link && link.username ? `${link.username} at ` : '';
  return {
    variable: link.secretVariable ?? DEFAULT_SECRET_VARIABLES[link.kind],
    account: `${user}${linkAddress(link)}`,
  };
}
