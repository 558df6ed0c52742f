import {
  type Channel,
  type ChannelValue,
  numberFrom,
  sensorUnitNamed,
  standardValue,
} from '../../../shared/heater/channel.ts';
import { type JsonObject, objectFrom, textFrom } from '../json-values.ts';

export type ChannelWithValue = Channel & { value: ChannelValue };

const LAST_TENTHS_VALUE = 111;
const SECONDS_OFFSET = 100;

/** `PulseTime` counts tenths of a second up to 111, and seconds plus 100 above. Never longer than asked, never 0. */
export function pulseTimeFor(leaseS: number): number {
  if (leaseS >= 12) return Math.floor(leaseS) + SECONDS_OFFSET;
  return Math.min(LAST_TENTHS_VALUE, Math.max(1, Math.floor(leaseS * 10)));
}

export function secondsOfPulseTime(pulseTime: number): number {
  return pulseTime <= LAST_TENTHS_VALUE ? pulseTime / 10 : pulseTime - SECONDS_OFFSET;
}

/** Probes go by their `Id`, because the number in `DS18B20-n` shifts when one comes or goes. */
function probesIn(sensors: JsonObject): ChannelWithValue[] {
  const unit = sensorUnitNamed(sensors.TempUnit ?? 'C');
  return Object.entries(sensors).flatMap(([name, entry]): ChannelWithValue[] => {
    const fields = objectFrom(entry);
    // One entry may hold several, as `ANALOG` does an ESP32's thermistors.
    return Object.entries(fields).flatMap(([field, value]): ChannelWithValue[] => {
      const number = /^Temperature(\d*)$/.exec(field)?.[1];
      if (number === undefined) return [];
      const serial = number === '' ? textFrom(fields.Id) : undefined;
      const label = serial ? `Probe ${serial}` : `${name} ${number}`.trim();
      return [{ id: serial ?? `${name}.${field}`, label, kind: 'temperature', value: standardValue(value, unit) }];
    });
  });
}

function metersIn(sensors: JsonObject): ChannelWithValue[] {
  const { Power } = objectFrom(sensors.ENERGY);
  if (Power === undefined) return [];
  if (!Array.isArray(Power)) return [{ id: 'ENERGY.Power', label: 'Power', kind: 'power', value: numberFrom(Power) }];
  return Power.map((value, index) => ({
    id: `ENERGY.Power[${index}]`,
    label: `Power ${index + 1}`,
    kind: 'power',
    value: numberFrom(value),
  }));
}

/** A lone relay reports as plain `POWER`. */
export function relaysIn(state: JsonObject): ChannelWithValue[] {
  return Object.entries(state).flatMap(([key, value]): ChannelWithValue[] => {
    const match = /^POWER(\d*)$/.exec(key);
    if (!match) return [];
    const number = match[1] || '1';
    const on = value === 'ON' || value === 'OFF' ? value === 'ON' : null;
    return [{ id: `POWER${number}`, label: `Relay ${number}`, kind: 'switch', leased: true, value: on }];
  });
}

const PROTECTIONS = {
  MaxPowerReached: 'over MaxPower',
  MaxPowerReachedRetry: 'over MaxPower',
  MaxEnergyReached: 'over MaxEnergy',
};

/** Tasmota opens all its relays at these limits, and says so only once, on `stat/…/WARNING`. */
export function protectionIn(message: JsonObject): string | undefined {
  return Object.entries(PROTECTIONS).find(([key]) => key in message)?.[1];
}

/** From the replies to `Status 10` and `Status 11`. */
export function tasmotaChannels(sensors: JsonObject, state: JsonObject): ChannelWithValue[] {
  const meters = metersIn(sensors);
  const relays = relaysIn(state);
  const meterOf = (index: number): string | undefined =>
    meters.length === relays.length ? meters[index].id : undefined;
  return [...probesIn(sensors), ...relays.map((relay, index) => ({ ...relay, meter: meterOf(index) })), ...meters];
}
