import * as z from 'zod';
import { messageOf, UserError } from '../../shared/errors.ts';
import { METER_LATE_BY_S } from '../../shared/estimate/switch-response.ts';
import type { ChannelValue } from '../../shared/heater/channel.ts';
import {
  type ElementName,
  type Heater,
  type HeaterInfo,
  type HeaterSnapshot,
  LONGEST_LEASE_S,
  type Reading,
} from '../../shared/heater/heater.ts';
import { describeLayout, type Layout, placesOf, readingFrom } from '../../shared/heater/layout.ts';
import { assignmentsOf, type ChannelPlace, devicesOf, type HeaterProfile } from '../../shared/heater/profile.ts';
import { parseWith } from '../../shared/parse.ts';
import { expectedElementW } from '../../shared/tank/tank-spec.ts';
import { attemptAll } from './attempt-all.ts';
import type { Device } from './device.ts';
import type { FallbackTimer } from './fallback-timer.ts';

/** These links pass on what a device reports, which may be once a minute. */
const UNASKED_KINDS: string[] = ['esphome', 'esphome-web', 'mqtt', 'home-assistant'];

const savedDevicesSchema = z.record(
  z.string(),
  z.object({ on: z.record(z.string(), z.boolean().nullable()), settings: z.json() }),
);

function channelsByDevice(places: ChannelPlace[]): [name: string, ids: string[]][] {
  const names = new Set(places.map(({ device }) => device));
  return [...names].map((name) => [
    name,
    [...new Set(places.filter(({ device }) => device === name).map(({ channel }) => channel))],
  ]);
}

/** One heater, made of the channels that a profile picks from one or more devices. */
export class AssembledHeater implements Heater {
  readonly info: HeaterInfo;
  private readonly switchesByDevice: [name: string, ids: string[]][];
  private readonly placesByDevice: [name: string, ids: string[]][];

  /** `beforeEachCall` keeps a simulator in step with the caller's clock. */
  constructor(
    private readonly profile: HeaterProfile,
    private readonly layout: Layout,
    private readonly devices: Map<string, Device>,
    private readonly beforeEachCall: (device: Device) => Promise<void>,
    private readonly fallback?: FallbackTimer,
  ) {
    this.switchesByDevice = channelsByDevice(Object.values(layout.switches));
    this.placesByDevice = channelsByDevice(placesOf(layout));
    const owners = this.switchesByDevice.length > 0 ? this.switchesByDevice : this.placesByDevice;
    const ids = owners.map(([name, channels]) => {
      const { id, isHub } = this.named(name).identity;
      return isHub ? `${id}/${channels.toSorted().join(',')}` : id;
    });
    const isUnasked = [...devicesOf(profile).values()].some(({ kind }) => UNASKED_KINDS.includes(kind));
    const reportsWithinS = profile.reportsWithinS ?? (isUnasked ? METER_LATE_BY_S : undefined);
    this.info = {
      id: ids.sort().join('+'),
      name: profile.name ?? this.named(owners[0][0]).identity.name,
      simulated: [...devices.values()].every((device) => device.simulator),
      ...describeLayout(layout),
      assignments: this.describeAssignments(),
      ...(reportsWithinS !== undefined && { reportsWithinS }),
    };
  }

  /** A device that is down leaves its own channels empty; the call fails only when all are down. */
  async read(): Promise<Reading> {
    const values = new Map<string, Map<string, ChannelValue>>();
    const errors: unknown[] = [];
    await Promise.all(
      this.placesByDevice.map(async ([name, ids]) => {
        try {
          const read = await (await this.ready(name)).read(ids);
          values.set(name, new Map(ids.map((id, index) => [id, read[index]])));
        } catch (error) {
          errors.push(error);
        }
      }),
    );
    if (values.size === 0) throw errors[0];
    const valueAt = ({ device, channel }: ChannelPlace): ChannelValue => values.get(device)?.get(channel) ?? null;
    const silent = placesOf(this.layout).filter((place) => values.has(place.device) && valueAt(place) === null);
    const protections = Object.entries(this.layout.switches).flatMap(([element, { device, channel }]) => {
      const cause = values.has(device) && this.named(device).protectionOf?.(channel);
      return cause ? [[element, cause]] : [];
    });
    const { fallback } = this;
    if (fallback && values.has(this.layout.switches[fallback.element]?.device ?? '')) {
      await fallback.tend(protections.some(([element]) => element === fallback.element));
    }
    const faults = [
      ...errors.map(messageOf),
      ...silent.map(
        ({ device, channel }) => `"${channel}" is missing or stale on ${this.named(device).identity.name}.`,
      ),
    ];
    return {
      ...readingFrom(this.layout, valueAt),
      ...(protections.length > 0 && { protections: Object.fromEntries(protections) }),
      ...(fallback?.problem && { fallbackProblem: fallback.problem }),
      ...(faults.length > 0 && { faults }),
    };
  }

  async snapshot(): Promise<HeaterSnapshot> {
    const settings: z.output<typeof savedDevicesSchema> = {};
    for (const [name, ids] of this.switchesByDevice)
      settings[name] = { ...(await (await this.ready(name)).snapshot(ids)) };
    const { switchedOn } = readingFrom(this.layout, ({ device, channel }) => settings[device]?.on[channel] ?? null);
    return { switchedOn, settings };
  }

  allowFallback(isAllowed: boolean): void {
    this.fallback?.allow(isAllowed);
  }

  noteLeases(theyHold: boolean): void {
    this.info.switching = describeLayout({ ...this.layout, unleased: !theyHold }).switching;
  }

  async takeControl(): Promise<void> {
    await this.endFallback();
    return this.onEachSwitchingDevice(async (device, ids) => {
      try {
        await device.prepare?.(ids);
      } finally {
        await attemptAll(ids.map((id) => () => device.switchOff(id)));
      }
    });
  }

  async switchOn(element: ElementName, leaseS: number, powerW?: number): Promise<void> {
    if (!(leaseS > 0 && leaseS <= LONGEST_LEASE_S)) throw new RangeError(`A lease of ${leaseS} s is not allowed.`);
    const place = this.layout.switches[element];
    if (!place) throw new UserError('refused', `No switch is assigned to the ${element} element. Switch it by hand.`);
    if (this.isFallback(place)) this.fallback?.noteSwitched(leaseS);
    else await this.fallback?.outlast(leaseS);
    const device = await this.ready(place.device);
    await device.switchOn(place.channel, leaseS, powerW ?? expectedElementW(this.profile.tank));
  }

  async switchOff(element: ElementName): Promise<void> {
    const place = this.layout.switches[element];
    if (!place) return;
    if (this.isFallback(place)) this.fallback?.noteSwitched(0);
    await (await this.ready(place.device)).switchOff(place.channel);
  }

  /** `switchedOn` decides what goes back on, so a caller can restore the settings and still leave the heater off. */
  async handBack({ switchedOn, settings }: HeaterSnapshot): Promise<void> {
    const saved = parseWith(savedDevicesSchema, settings, "The heater's saved state");
    const wanted = Object.entries(this.layout.switches).filter(([element]) => switchedOn[element as ElementName]);
    const unsaved = this.switchesByDevice.find(([name]) => !saved[name]);
    await this.endFallback();
    // Nothing goes back on until every device has taken its "off": one that is down may still be heating.
    await this.onEachSwitchingDevice((device, ids) => attemptAll(ids.map((id) => () => device.switchOff(id))));
    if (unsaved) throw new UserError('input', `The saved state has no device "${unsaved[0]}". Restore it by hand.`);
    await this.onEachSwitchingDevice((device, ids, name) => {
      const isWanted = (id: string): boolean => wanted.some(([, at]) => at.device === name && at.channel === id);
      return device.restore({ ...saved[name], on: Object.fromEntries(ids.map((id) => [id, isWanted(id)])) });
    });
  }

  close(): Promise<void> {
    return attemptAll([...this.devices.values()].map((device) => () => device.close()));
  }

  /** By each device's own id, which a new address does not change. */
  private describeAssignments(): Record<string, string> {
    const { channels, contactors } = this.profile;
    const places: Record<string, string> = contactors ? { contactors: 'yes' } : {};
    for (const { role, device, channel } of assignmentsOf(channels)) {
      places[role] = `${places[role] ?? ''} ${this.named(device).identity.id} ${channel}`.trim();
    }
    return places;
  }

  private isFallback({ device, channel }: ChannelPlace): boolean {
    const place = this.fallback && this.layout.switches[this.fallback.element];
    return place?.device === device && place.channel === channel;
  }

  private async endFallback(): Promise<void> {
    this.fallback?.allow(false);
    this.fallback?.noteSwitched(0);
    await this.fallback?.tend();
  }

  private onEachSwitchingDevice(work: (device: Device, ids: string[], name: string) => Promise<void>): Promise<void> {
    return attemptAll(
      this.switchesByDevice.map(
        ([name, ids]) =>
          async () =>
            work(await this.ready(name), ids, name),
      ),
    );
  }

  private named(name: string): Device {
    const device = this.devices.get(name);
    if (!device) throw new Error(`The device "${name}" is not open.`);
    return device;
  }

  private async ready(name: string): Promise<Device> {
    const device = this.named(name);
    await this.beforeEachCall(device);
    return device;
  }
}
