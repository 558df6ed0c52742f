import type { LiveChannel } from '../../../../shared/heater/channel.ts';
import type { ChannelPlace } from '../../../../shared/heater/profile.ts';
import type { DeviceSighting } from '../../../../shared/heater/sighting.ts';
import type { DisplayUnits } from '../../../../shared/tank/display.ts';
import type { DraftDevice } from './setup-draft.ts';

export interface FoundChannel extends LiveChannel, ChannelPlace {
  /** The label, with the device's number where there are several. */
  title: string;
}

export const sightingOf = (sightings: DeviceSighting[], { attempt }: DraftDevice): DeviceSighting | undefined =>
  sightings.find((sighting) => sighting.attempt === attempt);

export function foundChannels(devices: DraftDevice[], sightings: DeviceSighting[]): FoundChannel[] {
  return devices.flatMap((device, index) =>
    (sightingOf(sightings, device)?.discovery?.channels ?? []).map((channel) => ({
      ...channel,
      device: device.name,
      channel: channel.id,
      title: devices.length > 1 ? `${channel.label} (device ${index + 1})` : channel.label,
    })),
  );
}

export function liveValue({ kind, value }: LiveChannel, units: DisplayUnits): string {
  if (value === null) return 'no reading';
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  if (kind === 'temperature') return units.temperature.format(value);
  return kind === 'flow' ? units.flow.format(value) : units.watts.format(value);
}
