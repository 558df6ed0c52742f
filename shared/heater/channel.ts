import type { DeviceWarningCode } from '../notices/entries/wiring.ts';
import { inBaseUnit, parseUnit, type Unit } from '../tank/units.ts';

export type SensorKind = 'temperature' | 'power' | 'flow';
export type ChannelKind = SensorKind | 'switch';

/** Something on a device that can be given a role. */
export interface Channel {
  /** What a profile's `channels` block calls it. */
  id: string;
  label: string;
  kind: ChannelKind;
  /** For a switch: whether the device itself ends an on-command. */
  leased?: boolean;
  /** For a leased switch: the length of a timer that is set on the device, and not by each command. */
  fixedLeaseS?: number;
  /** For a switch: the longest that an on-command may go without being repeated. */
  renewWithinS?: number;
  /** For a switch: whether it takes a power below the rating. */
  modulating?: boolean;
  /** For a switch that modulates: as in `HeaterInfo`. */
  powerSteps?: number;
  leastPowerW?: number;
  /** For a switch: the power channel of its built-in meter. */
  meter?: string;
  /** For a power channel: it is known to follow within seconds. */
  prompt?: boolean;
}

/** °C, W or L/min; true for a switch that is on; null where there is no fresh value. */
export type ChannelValue = number | boolean | null;

export const CHANNEL_UNITS: Record<ChannelKind, string> = { temperature: '°C', power: 'W', flow: 'L/min', switch: '' };

export interface LiveChannel extends Channel {
  unit: string;
  value: ChannelValue;
}

export interface DeviceWarning {
  code: DeviceWarningCode;
  message: string;
}

/** One look at one device, for the connection screen. */
export interface Discovery {
  id: string;
  name: string;
  simulated: boolean;
  channels: LiveChannel[];
  warnings: string[];
  /** Each warning's entry in Help. */
  warningCodes: DeviceWarningCode[];
}

export interface SensorUnit extends Unit {
  kind: SensorKind;
}

/** Reads a unit as a device spells it, such as `°F` or `m³/h`. */
export function sensorUnitNamed(text: unknown): SensorUnit | undefined {
  const unit = typeof text === 'string' ? parseUnit(text) : undefined;
  const kind = unit?.quantity;
  return unit && (kind === 'temperature' || kind === 'power' || kind === 'flow') ? { ...unit, kind } : undefined;
}

/** The units that a profile may name. */
export const SENSOR_UNIT_NAMES = ['C', 'F', 'K', 'W', 'kW', 'L/min', 'L/h', 'L/s', 'm3/h', 'gpm'] as const;
export type SensorUnitName = (typeof SENSOR_UNIT_NAMES)[number];

export const SENSOR_UNITS = Object.fromEntries(
  SENSOR_UNIT_NAMES.map((name) => [name, sensorUnitNamed(name)]),
) as Record<SensorUnitName, SensorUnit>;

/** Null for `nan`, `None`, `unavailable`, empty text and all else that is not a finite decimal number. */
export function numberFrom(value: unknown): number | null {
  const isDecimal = typeof value === 'string' && /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i.test(value);
  const number = isDecimal ? Number(value) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : null;
}

export function standardValue(value: unknown, unit: SensorUnit | undefined): number | null {
  const number = numberFrom(value);
  return number === null || !unit ? null : inBaseUnit(number, unit);
}
