import { CHANNEL_UNITS, type Discovery } from '../../shared/heater/channel.ts';
import type { DeviceLink } from '../../shared/heater/link.ts';
import { connectDevice, type LinkOptions } from './connect-device.ts';

export interface DiscoverySession {
  /** The channels that the device has now, with their values. Meant to be polled. */
  look(): Promise<Discovery>;
  close(): Promise<void>;
}

/** Opens one link to see what is on it. Nothing on the device is changed. */
export async function openDiscovery(link: DeviceLink, options: LinkOptions = {}): Promise<DiscoverySession> {
  const device = await connectDevice(link, options);
  return {
    async look() {
      const channels = await device.channels([]);
      const values = await device.read(channels.map(({ id }) => id));
      const warnings = device.warnings?.() ?? [];
      return {
        id: device.identity.id,
        name: device.identity.name,
        simulated: device.simulator !== undefined,
        channels: channels.map((channel, index) => ({
          ...channel,
          unit: CHANNEL_UNITS[channel.kind],
          value: values[index],
        })),
        warnings: warnings.map(({ message }) => message),
        warningCodes: warnings.map(({ code }) => code),
      };
    },
    close: () => device.close(),
  };
}
