import type { DeviceLink } from '../../shared/heater/link.ts';
import { wallClock } from '../system/clock.ts';
import type { Device, DeviceContext } from './device.ts';
import { secretsFromEnvironment } from './secrets.ts';

const DEFAULT_TIMEOUT_MS = 4000;

export type LinkOptions = Partial<DeviceContext>;

export function contextFrom({ secrets, clock, timeoutMs }: LinkOptions): DeviceContext {
  return {
    secrets: secrets ?? secretsFromEnvironment,
    clock: clock ?? wallClock(),
    timeoutMs: timeoutMs ?? DEFAULT_TIMEOUT_MS,
  };
}

/** Each link's library is loaded only when a profile names it. */
export async function connectDevice(link: DeviceLink, options: LinkOptions = {}): Promise<Device> {
  const context = contextFrom(options);
  switch (link.kind) {
    case 'shelly':
      return (await import('./shelly/shelly-device.ts')).connectShelly(link, context);
    case 'tasmota':
      return (await import('./mqtt/tasmota-device.ts')).connectTasmota(link, context);
    case 'esphome':
      return (await import('./mqtt/esphome-device.ts')).connectEsphome(link, context);
    case 'mqtt':
      return (await import('./mqtt/topic-device.ts')).connectFreeTopics(link, context);
    case 'esphome-web':
      return (await import('./esphome-web/esphome-web-device.ts')).connectEsphomeWeb(link, context);
    case 'modbus':
    case 'modbus-rtu':
      return (await import('./modbus/modbus-device.ts')).connectModbus(link, context);
    case 'home-assistant':
      return (await import('./home-assistant/home-assistant-device.ts')).connectHomeAssistant(link, context);
  }
}
