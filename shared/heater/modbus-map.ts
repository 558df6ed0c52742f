import * as z from 'zod';
import { SENSOR_UNIT_NAMES } from './channel.ts';
import { strictObject } from './strict-object.ts';

export const REGISTER_TYPES = ['int16', 'uint16', 'int32', 'uint32', 'float32'] as const;
export type RegisterType = (typeof REGISTER_TYPES)[number];

/** The number sent on the wire: no 40001 offset. */
const addressSchema = z.number().int().min(0).max(65_535);
const wordSchema = z.number().int().min(0).max(65_535);

const sensorRegisterSchema = strictObject({
  table: z.enum(['holding', 'input']).default('holding'),
  address: addressSchema,
  type: z.enum(REGISTER_TYPES).default('int16'),
  lowWordFirst: z.boolean().optional(),
  /** The reading is the register's value times this. */
  scale: z
    .number()
    .refine((scale) => scale !== 0, 'must not be 0')
    .default(1),
  unit: z.enum(SENSOR_UNIT_NAMES),
  /** The register's value when no probe is fitted. */
  absent: z.number().optional(),
});

/** `coil` and `register` take on and off; `seconds` takes a time that the device counts down; `watts` takes a power. */
export const SWITCH_CONTROLS = ['coil', 'register', 'seconds', 'watts'] as const;

const switchRegisterSchema = strictObject({
  control: z.enum(SWITCH_CONTROLS),
  address: addressSchema,
  /** For `register`, 1 and 0 unless given. For `seconds`, `onValue` means on for good, and is 65535 unless given. */
  onValue: wordSchema.optional(),
  offValue: wordSchema.optional(),
  /** For `watts`: register counts for each watt. */
  perWatt: z.number().positive().optional(),
  /** For `watts`: how many equal steps lead up to the rating, and the least demand that gives heat. */
  powerSteps: z.number().int().min(1).max(1000).optional(),
  leastPowerW: z.number().positive().optional(),
  /** Where "on" is read, if not from `address`: on when any bit of `mask` is set and the value exceeds `above`. */
  state: strictObject({
    table: z.enum(['holding', 'input', 'coil', 'discrete']),
    address: addressSchema,
    mask: wordSchema.optional(),
    above: wordSchema.optional(),
  }).optional(),
  /** A status register, and by its value the causes for which the device has stopped heating to protect itself. */
  protection: strictObject({
    table: z.enum(['holding', 'input']),
    address: addressSchema,
    causes: z.record(z.string().regex(/^\d{1,5}$/), z.string().min(1).max(100)),
  }).optional(),
  /** The sensor that meters this switch. */
  meter: z.string().optional(),
  renewWithinS: z.number().min(1).max(120).optional(),
});

export const channelNameSchema = z.string().min(1).max(255);

export const modbusMapSchema = strictObject({
  sensors: z.record(channelNameSchema, sensorRegisterSchema).default({}),
  switches: z.record(channelNameSchema, switchRegisterSchema).default({}),
  /** Where the device says whether its timeout is enabled. Unless a bit of `mask` is set, it has no lease. */
  timeoutFlag: strictObject({
    table: z.enum(['holding', 'input']),
    address: addressSchema,
    mask: wordSchema,
  }).optional(),
  /** Holding registers with two ASCII characters each. */
  serialNumber: strictObject({ address: addressSchema, count: z.number().int().min(1).max(32) }).optional(),
});

export type SensorRegister = z.output<typeof sensorRegisterSchema>;
export type SwitchRegister = z.output<typeof switchRegisterSchema>;
export type ModbusMap = z.output<typeof modbusMapSchema>;

export const MODBUS_PRESET_NAMES = ['my-pv-elwa2', 'my-pv-ac-thor', 'askoheat', 'practice-tank'] as const;
export type ModbusPresetName = (typeof MODBUS_PRESET_NAMES)[number];

const celsius = (table: SensorRegister['table'], address: number, scale: number): SensorRegister => ({
  table,
  address,
  type: 'int16',
  scale,
  unit: 'C',
});

const watts = (table: SensorRegister['table'], address: number): SensorRegister => ({
  table,
  address,
  type: 'uint16',
  scale: 1,
  unit: 'W',
});

const askoheatProbe = (index: number): [string, SensorRegister] => [
  `temperature${index}`,
  { ...celsius('input', 325 + 2 * index, 1), type: 'float32', absent: 9999.9 },
];

/** Register 1000 reads back the present power, not the demand, and up to 10 W is standby. */
const MY_PV_HEATER: SwitchRegister = {
  control: 'watts',
  address: 1000,
  state: { table: 'holding', address: 1000, above: 10 },
  meter: 'power',
  renewWithinS: 5,
};

const ELWA_2_PROTECTION: SwitchRegister['protection'] = {
  table: 'holding',
  address: 1003,
  causes: {
    201: 'safety limiter tripped',
    202: 'power stage too hot',
    203: 'probe fault',
    204: 'hardware fault',
    205: 'probe fault',
    209: 'main board fault',
  },
};

const MY_PV_SENSORS: ModbusMap['sensors'] = {
  temperature1: celsius('holding', 1001, 0.1),
  temperature2: celsius('holding', 1030, 0.1),
  power: watts('holding', 1000),
};

export const MODBUS_PRESETS: Record<ModbusPresetName, { label: string; map: ModbusMap }> = {
  'my-pv-elwa2': {
    label: 'my-PV AC ELWA 2',
    map: {
      sensors: MY_PV_SENSORS,
      switches: { heater: { ...MY_PV_HEATER, protection: ELWA_2_PROTECTION } },
      serialNumber: { address: 1018, count: 8 },
    },
  },
  'my-pv-ac-thor': {
    label: 'my-PV AC THOR',
    map: {
      sensors: { ...MY_PV_SENSORS, temperature3: celsius('holding', 1031, 0.1) },
      switches: { heater: MY_PV_HEATER },
    },
  },
  askoheat: {
    label: 'Askoheat+',
    map: {
      sensors: { ...Object.fromEntries([0, 1, 2, 3, 4].map(askoheatProbe)), power: watts('input', 317) },
      switches: {
        heater: {
          control: 'watts',
          address: 319,
          powerSteps: 7,
          leastPowerW: 250,
          state: { table: 'input', address: 316, mask: 0b111 },
          meter: 'power',
          renewWithinS: 15,
        },
      },
      timeoutFlag: { table: 'holding', address: 504, mask: 0b1 },
    },
  },
  'practice-tank': {
    label: 'TankFit practice tank',
    map: {
      sensors: {
        lower: { ...celsius('input', 0, 0.01), absent: -32_768 },
        middle: { ...celsius('input', 1, 0.01), absent: -32_768 },
        upper: { ...celsius('input', 2, 0.01), absent: -32_768 },
        ambient: { ...celsius('input', 3, 0.01), absent: -32_768 },
        lowerPower: watts('input', 4),
        upperPower: watts('input', 5),
      },
      switches: {
        lowerElement: { control: 'seconds', address: 0, meter: 'lowerPower' },
        upperElement: { control: 'seconds', address: 1, meter: 'upperPower' },
      },
    },
  },
};

/** The preset's entries, with the link's own laid over them. */
export function effectiveMap({ preset, map }: { preset?: ModbusPresetName; map?: ModbusMap }): ModbusMap {
  const base = preset && MODBUS_PRESETS[preset].map;
  return {
    sensors: { ...base?.sensors, ...map?.sensors },
    switches: { ...base?.switches, ...map?.switches },
    timeoutFlag: map?.timeoutFlag ?? base?.timeoutFlag,
    serialNumber: map?.serialNumber ?? base?.serialNumber,
  };
}
