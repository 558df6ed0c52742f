import type { Channel, ChannelValue, DeviceWarning } from '../../shared/heater/channel.ts';
import type { JsonValue } from '../../shared/heater/heater.ts';
import type { Clock } from '../system/clock.ts';
import type { SecretLookup } from './secrets.ts';

export interface DeviceIdentity {
  id: string;
  name: string;
  /** True where one address serves many heaters, so that only the channels tell them apart. */
  isHub?: boolean;
}

/** `tankfit simulate`, seen from its client. */
export interface RemoteSimulator {
  speed: number;
  startMs: number;
  /** Asks it to move to this time and wait there for a moment. Returns its time, which is later if it ran on. */
  keepPace(epochMs: number): Promise<number>;
}

export interface DeviceSnapshot {
  /** By switch: the state to return it to. */
  on: Record<string, boolean | null>;
  settings: JsonValue;
}

/** A timer on the device that closes a switch for good. `prepare` and `restore` also remove it. */
export interface DeviceFallback {
  /** Why it cannot be set up on this device. */
  obstacle(id: string): Promise<string | undefined>;
  /** Sets it up where need be and starts it afresh. A switch that is not to be closed is left open. */
  postpone(id: string, afterS: number, isClosed: boolean): Promise<void>;
  /** Leaves the switch open. */
  cancel(id: string): Promise<void>;
}

/** One box on the network, which knows nothing of tanks. Its calls fail within a few seconds, and reconnect. */
export interface Device {
  readonly identity: DeviceIdentity;
  readonly simulator?: RemoteSimulator;
  readonly fallback?: DeviceFallback;
  /** `wanted` names channels to look for, on links that cannot list all of theirs. */
  channels(wanted: string[]): Promise<Channel[]>;
  /** One value for each id; null for one that is unknown. */
  read(ids: string[]): Promise<ChannelValue[]>;
  /** As of the last `read`: why the device has opened this switch on its own protection. */
  protectionOf?(switchId: string): string | undefined;
  snapshot(switchIds: string[]): Promise<DeviceSnapshot>;
  /** Changes the settings that leases need. */
  prepare?(switchIds: string[]): Promise<void>;
  switchOn(id: string, leaseS: number, powerW: number): Promise<void>;
  switchOff(id: string): Promise<void>;
  /** Called with the switches off. Restores the settings, and closes without a lease those that were on. */
  restore(snapshot: DeviceSnapshot): Promise<void>;
  /** What the installer should know about the device's set-up. */
  warnings?(): DeviceWarning[];
  close(): Promise<void>;
}

export interface DeviceContext {
  secrets: SecretLookup;
  /** Ages readings. */
  clock: Clock;
  /** Real time that a device is given to answer. */
  timeoutMs: number;
}

/** The snapshot of a device on which no setting is changed. */
export async function snapshotOfStates(device: Pick<Device, 'read'>, switchIds: string[]): Promise<DeviceSnapshot> {
  const values = await device.read(switchIds);
  const states = values.map((value) => (typeof value === 'boolean' ? value : null));
  return { on: Object.fromEntries(switchIds.map((id, index) => [id, states[index]])), settings: null };
}

/** `untimed` names the switch to use in place of one whose timer would end the hand-back. */
export function switchesThatWereOn({ on }: DeviceSnapshot, untimed: Record<string, string> = {}): string[] {
  return Object.keys(on)
    .filter((id) => on[id] === true)
    .map((id) => untimed[id] ?? id);
}

/** What a switch can promise where the only timer is one that the installer has set up on the device. */
export function leaseByTimeout(
  deviceTimeoutS: number | undefined,
): Pick<Channel, 'leased' | 'fixedLeaseS' | 'renewWithinS'> {
  if (deviceTimeoutS === undefined) return { leased: false };
  return { leased: true, fixedLeaseS: deviceTimeoutS, renewWithinS: deviceTimeoutS / 2 };
}
