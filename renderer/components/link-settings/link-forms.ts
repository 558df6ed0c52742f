import { SENSOR_UNIT_NAMES } from '../../../shared/heater/channel.ts';
import type { LinkKind } from '../../../shared/heater/link.ts';
import {
  MODBUS_PRESET_NAMES,
  MODBUS_PRESETS,
  REGISTER_TYPES,
  SWITCH_CONTROLS,
} from '../../../shared/heater/modbus-map.ts';

export interface Field {
  /** Where the value lies in the link or the row, with dots. Empty where a row is the value itself. */
  path: string;
  label: string;
  type?: 'number' | 'flag';
  choices?: readonly (string | { value: string; label: string })[];
  placeholder?: string;
  description?: string;
  /** In a table, in pixels. */
  width?: number;
}

export interface RowsForm {
  path: string;
  title: string;
  description?: string;
  /** What one row is, such as "sensor". */
  noun: string;
  nameLabel: string;
  columns: Field[];
  newRow?: Record<string, string | number>;
}

export interface LinkForm {
  /** Put before an address that is typed without one. */
  scheme?: string;
  /** What it takes to reach the device. */
  address: Field[];
  secretLabel?: string;
  tls?: Field[];
  /** The rest concerns a heater's channels. */
  channelFields?: Field[];
  channelRows?: RowsForm[];
  moreFields?: Field[];
  moreRows?: RowsForm[];
}

const url = (placeholder: string, label = 'Address'): Field => ({ path: 'url', label, placeholder });
const whole = (path: string, label: string, width = 80): Field => ({ path, label, type: 'number', width });

const USER: Field = { path: 'username', label: 'User name', placeholder: 'If one is set' };
const UNIT: Field = { path: 'unit', label: 'Unit', choices: SENSOR_UNIT_NAMES, width: 90 };
const METER: Field = { path: 'meter', label: 'Metered by' };
const JSON_PATH: Field = { path: 'path', label: 'JSON path' };

const TIMEOUT: Field = {
  path: 'deviceTimeoutS',
  label: "Device's own timeout (s)",
  type: 'number',
  description: 'Only if you have set the device to switch off by itself this long after the last on-command.',
};

const staleAfter = (usualS: number, description: string): Field => ({
  path: 'staleAfterS',
  label: 'Stale after (s)',
  type: 'number',
  placeholder: String(usualS),
  description,
});
const STALE_MESSAGE = staleAfter(
  90,
  'A sensor that has published nothing for this long counts as missing, and heating stops.',
);

const HAND_BACK: RowsForm = {
  path: 'handBackSwitches',
  title: 'Hand-back switches',
  description: 'For a switch with a timer: the switch that turns the same relay on for good after the test.',
  noun: 'hand-back switch',
  nameLabel: 'Switch with the timer',
  columns: [{ path: '', label: 'Switch without it' }],
};

const BROKER = {
  scheme: 'mqtt',
  address: [url('mqtt://192.168.1.10:1883', 'Broker address'), USER],
  secretLabel: 'Password',
  tls: [
    { path: 'caFile', label: 'Authority certificate file', placeholder: 'For mqtts:// with a private authority' },
    { path: 'certificateFile', label: 'Client certificate file' },
    { path: 'keyFile', label: 'Client key file' },
  ],
};

const UNIT_ID: Field = { path: 'unitId', label: 'Unit number', type: 'number', placeholder: '1' };

const MODBUS: Pick<LinkForm, 'channelFields' | 'channelRows'> = {
  channelFields: [
    {
      path: 'preset',
      label: 'Preset',
      choices: [
        { value: '', label: 'None' },
        ...MODBUS_PRESET_NAMES.map((value) => ({ value, label: MODBUS_PRESETS[value].label })),
      ],
      description: 'Fills in the registers below, which you can then change. The makers’ presets have one element.',
    },
    TIMEOUT,
  ],
  channelRows: [
    {
      path: 'map.sensors',
      title: 'Sensor registers',
      description: 'Addresses are the numbers sent on the wire, without a 40001 offset.',
      noun: 'sensor',
      nameLabel: 'Name',
      newRow: { table: 'holding', type: 'int16', scale: 0.1, unit: 'C' },
      columns: [
        { path: 'table', label: 'Table', choices: ['holding', 'input'], width: 100 },
        whole('address', 'Address'),
        { path: 'type', label: 'Type', choices: REGISTER_TYPES, width: 100 },
        { path: 'lowWordFirst', label: 'Low word first', type: 'flag', width: 110 },
        whole('scale', 'Scale'),
        UNIT,
        whole('absent', 'Value if absent', 120),
      ],
    },
    {
      path: 'map.switches',
      title: 'Switch registers',
      noun: 'switch',
      nameLabel: 'Name',
      newRow: { control: 'coil' },
      columns: [
        { path: 'control', label: 'Takes', choices: SWITCH_CONTROLS, width: 100 },
        whole('address', 'Address'),
        whole('onValue', 'On', 64),
        whole('offValue', 'Off', 64),
        {
          path: 'state.table',
          label: 'State table',
          choices: ['', 'holding', 'input', 'coil', 'discrete'],
          width: 100,
        },
        whole('state.address', 'State at'),
        whole('state.mask', 'Bit mask'),
        whole('state.above', 'On above'),
        METER,
        whole('renewWithinS', 'Repeat (s)', 90),
      ],
    },
  ],
};

export const LINK_FORMS: Record<LinkKind, LinkForm> = {
  shelly: { scheme: 'http', address: [url('192.168.1.20')], secretLabel: 'Password' },
  tasmota: {
    ...BROKER,
    address: [...BROKER.address, { path: 'topic', label: 'Device topic', placeholder: 'tasmota_A1B2C3' }],
    moreFields: [{ path: 'fullTopic', label: 'Full topic', placeholder: '%prefix%/%topic%/' }],
  },
  esphome: {
    ...BROKER,
    address: [...BROKER.address, { path: 'topic', label: 'Topic prefix', placeholder: 'water-heater' }],
    moreFields: [
      TIMEOUT,
      STALE_MESSAGE,
      { path: 'discoveryPrefix', label: 'Discovery prefix', placeholder: 'homeassistant' },
    ],
    moreRows: [
      {
        path: 'units',
        title: 'Units',
        description: 'For sensors whose unit the device does not announce.',
        noun: 'unit',
        nameLabel: 'Channel, such as sensor/tank_top',
        newRow: { '': 'C' },
        columns: [{ ...UNIT, path: '' }],
      },
      HAND_BACK,
    ],
  },
  'esphome-web': {
    scheme: 'http',
    address: [url('192.168.1.30'), USER],
    secretLabel: 'Password',
    moreFields: [TIMEOUT],
    moreRows: [HAND_BACK],
  },
  mqtt: {
    ...BROKER,
    channelRows: [
      {
        path: 'sensors',
        title: 'Sensor topics',
        description: 'Leave the path empty for a bare number; otherwise give one such as probes[0].value.',
        noun: 'sensor',
        nameLabel: 'Name',
        newRow: { unit: 'C' },
        columns: [{ path: 'topic', label: 'Topic' }, JSON_PATH, UNIT],
      },
      {
        path: 'switches',
        title: 'Switch topics',
        description:
          'In the on-command, {seconds} stands for the time after which the device must switch off by itself.',
        noun: 'switch',
        nameLabel: 'Name',
        columns: [
          { path: 'commandTopic', label: 'Command topic', width: 150 },
          { path: 'onPayload', label: 'On', placeholder: 'ON' },
          { path: 'offPayload', label: 'Off', placeholder: 'OFF' },
          { path: 'handBackPayload', label: 'On for good' },
          { path: 'stateTopic', label: 'State topic', width: 150 },
          JSON_PATH,
          { path: 'onState', label: 'State on', placeholder: 'ON' },
          { path: 'offState', label: 'State off', placeholder: 'OFF' },
          METER,
        ],
      },
    ],
    moreFields: [
      TIMEOUT,
      STALE_MESSAGE,
      { path: 'availability.topic', label: 'Availability topic' },
      { path: 'availability.offline', label: 'Its word for offline', placeholder: 'offline' },
    ],
  },
  modbus: { scheme: 'modbus', address: [url('192.168.1.40:502'), UNIT_ID], ...MODBUS },
  'modbus-rtu': {
    address: [
      { path: 'path', label: 'Serial port', placeholder: '/dev/ttyUSB0 or COM3' },
      UNIT_ID,
      { path: 'baudRate', label: 'Baud rate', type: 'number', placeholder: '9600' },
      { path: 'parity', label: 'Parity', choices: ['none', 'even', 'odd'] },
      { path: 'stopBits', label: 'Stop bits', type: 'number', placeholder: '1' },
    ],
    ...MODBUS,
  },
  'home-assistant': {
    scheme: 'http',
    address: [url('homeassistant.local:8123')],
    secretLabel: 'Long-lived access token',
    moreFields: [
      TIMEOUT,
      staleAfter(900, 'While heating, a probe that has not reported for this long counts as missing.'),
    ],
    moreRows: [HAND_BACK],
  },
};
