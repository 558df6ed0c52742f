import { UserError } from '../../shared/errors.ts';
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
  if (link.kind === 'shelly') return (await import('./shelly/shelly-device.ts')).connectShelly(link, context);
  throw new UserError('input', `This build has no "${link.kind}" link.`);
}
