import type { FallbackChoice } from '../../../../shared/heater/fallback.ts';
import type { DeviceLink } from '../../../../shared/heater/link.ts';
import {
  type Assignment,
  assignmentsOf,
  type ChannelMap,
  type ChannelPlace,
  type ChannelReference,
  devicesOf,
  type HeaterProfile,
  MAIN_DEVICE,
  PROFILE_VERSION,
  ROLE_KINDS,
} from '../../../../shared/heater/profile.ts';
import type { WatchedDevice } from '../../../../shared/heater/sighting.ts';
import type { TankSpec } from '../../../../shared/tank/tank-spec.ts';

export interface DraftDevice extends WatchedDevice {
  name: string;
}

/** A heater profile while it is being put together. */
export interface SetupDraft {
  name?: string;
  devices: DraftDevice[];
  assignments: Assignment[];
  contactors: boolean;
  reportsWithinS?: number;
  unleased?: boolean;
  fallback?: Partial<FallbackChoice>;
}

export const ROLE_LABELS: Record<Assignment['role'], string> = {
  upper: 'Upper probe',
  upperElement: 'Upper element',
  middle: 'Middle probe',
  lowerElement: 'Lower element',
  lower: 'Lower probe',
  power: 'Meter for the whole heater',
  upperPower: 'Meter for the upper element',
  lowerPower: 'Meter for the lower element',
  ambient: 'Room probe',
  inlet: 'Cold inlet probe',
  flow: 'Flow meter',
  tank: 'Further tank probe',
};

// Differs after a reload of the window too, so that an old failure is not served again.
let lastAttempt = Date.now();

export const samePlace = (first: ChannelPlace, second: ChannelPlace): boolean =>
  first.device === second.device && first.channel === second.channel;

export function draftOfProfile(profile: HeaterProfile | undefined, { wiring }: TankSpec): SetupDraft {
  if (!profile) return { devices: [], assignments: [], contactors: false };
  const devices = [...devicesOf(profile)].map(([name, link]) => ({ name, link, attempt: ++lastAttempt }));
  const { upperElement, ...others } = profile.channels;
  const channels = wiring === 'single-relay' ? { lowerElement: upperElement, ...others } : profile.channels;
  const { name, contactors = false, reportsWithinS, unleased, fallback } = profile;
  return { name, devices, assignments: assignmentsOf(channels), contactors, reportsWithinS, unleased, fallback };
}

/** Adds a device, or with `name` changes one or tries it again. */
export function withDevice(draft: SetupDraft, link: DeviceLink, name?: string): SetupDraft {
  const attempt = ++lastAttempt;
  if (name !== undefined) {
    return {
      ...draft,
      devices: draft.devices.map((device) => (device.name === name ? { name, link, attempt } : device)),
    };
  }
  let number = draft.devices.length + 1;
  while (draft.devices.some((device) => device.name === `device${number}`)) number++;
  return { ...draft, devices: [...draft.devices, { name: `device${number}`, link, attempt }] };
}

export function withoutDevice(draft: SetupDraft, name: string): SetupDraft {
  return {
    ...draft,
    devices: draft.devices.filter((device) => device.name !== name),
    assignments: draft.assignments.filter(({ device }) => device !== name),
  };
}

/** A channel has one role, so it leaves the one that it had. Further probes are given bottom to top. */
export function withRole(draft: SetupDraft, role: Assignment['role'], places: ChannelPlace[]): SetupDraft {
  const kind = role === 'tank' ? 'temperature' : ROLE_KINDS[role];
  const kept = draft.assignments.filter((old) => old.role !== role && !places.some((place) => samePlace(place, old)));
  const heightOf = (place: ChannelPlace): number | undefined =>
    draft.assignments.find((old) => old.role === role && samePlace(place, old))?.heightFraction;
  return {
    ...draft,
    assignments: [...kept, ...places.map((place) => ({ ...place, heightFraction: heightOf(place), role, kind }))],
  };
}

/** The first device becomes the profile's `link`. */
export function profileNameOf({ devices }: SetupDraft, device: string): string {
  return device === devices.at(0)?.name ? MAIN_DEVICE : device;
}

/** Not yet checked against the schema. Undefined without a device. */
export function profileOfDraft(draft: SetupDraft, tank: TankSpec): HeaterProfile | undefined {
  const [first, ...others] = draft.devices;
  if (!first) return undefined;
  const referenceTo = ({ device, channel, heightFraction }: ChannelPlace): ChannelReference => {
    const extras = {
      ...(device !== first.name && { device }),
      ...(heightFraction !== undefined && { heightFraction }),
    };
    return Object.keys(extras).length === 0 ? channel : { ...extras, channel };
  };
  const channels: ChannelMap = {};
  for (const assignment of draft.assignments) {
    if (assignment.role === 'tank') channels.tank = [...(channels.tank ?? []), referenceTo(assignment)];
    else channels[assignment.role] = referenceTo(assignment);
  }
  return {
    version: PROFILE_VERSION,
    name: draft.name,
    link: first.link,
    devices: others.length > 0 ? Object.fromEntries(others.map(({ name, link }) => [name, link])) : undefined,
    channels,
    contactors: draft.contactors || undefined,
    reportsWithinS: draft.reportsWithinS,
    unleased: draft.unleased,
    fallback: draft.fallback && { ...draft.fallback, thermostatsC: draft.fallback.thermostatsC ?? Number.NaN },
    tank,
  };
}
