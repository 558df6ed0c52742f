import * as z from 'zod';
import { UserError } from '../errors.ts';
import { METER_LATE_BY_S } from '../estimate/switch-response.ts';
import { parseWith, refuseNewerFormat } from '../parse.ts';
import { tankSpecSchema } from '../tank/tank-spec.ts';
import type { ChannelKind } from './channel.ts';
import { canFallBack, fallbackElement, fallbackSchema, isFallbackSafe } from './fallback.ts';
import { ELEMENTS, type ElementName, type JsonValue } from './heater.ts';
import { type DeviceLink, deviceLinkSchema } from './link.ts';
import { channelNameSchema } from './modbus-map.ts';
import { strictObject } from './strict-object.ts';

export const PROFILE_VERSION = 1;

/** The name of the device that a profile's `link` describes. */
export const MAIN_DEVICE = 'main';

export const MOST_DEVICES = 8;
const MOST_TANK_SENSORS = 24;

export const ROLE_KINDS = {
  upper: 'temperature',
  middle: 'temperature',
  lower: 'temperature',
  ambient: 'temperature',
  inlet: 'temperature',
  flow: 'flow',
  upperElement: 'switch',
  lowerElement: 'switch',
  upperPower: 'power',
  lowerPower: 'power',
  power: 'power',
} as const satisfies Record<string, ChannelKind>;

export type ChannelRole = keyof typeof ROLE_KINDS;
const CHANNEL_ROLES = Object.keys(ROLE_KINDS) as ChannelRole[];

const placeShape = { device: z.string().optional(), channel: channelNameSchema };
const REFERENCE_HINT = 'must be a channel\'s name, or { "device": …, "channel": … }';
const referenceSchema = z.union([channelNameSchema, strictObject(placeShape)], REFERENCE_HINT);
const tankSensorSchema = z.union(
  [channelNameSchema, strictObject({ ...placeShape, heightFraction: z.number().min(0).max(1).optional() })],
  REFERENCE_HINT,
);

const roleShape = Object.fromEntries(CHANNEL_ROLES.map((role) => [role, referenceSchema.optional()]));

const channelsSchema = strictObject({
  ...(roleShape as Record<ChannelRole, z.ZodOptional<typeof referenceSchema>>),
  /** Further probes, bottom to top. */
  tank: z.array(tankSensorSchema).max(MOST_TANK_SENSORS).optional(),
});

export type ChannelReference = z.output<typeof tankSensorSchema>;
export type ChannelMap = z.output<typeof channelsSchema>;

export interface ChannelPlace {
  device: string;
  channel: string;
  heightFraction?: number;
}

export function placeOf(reference: ChannelReference): ChannelPlace {
  if (typeof reference === 'string') return { device: MAIN_DEVICE, channel: reference };
  return { ...reference, device: reference.device ?? MAIN_DEVICE };
}

export interface Assignment extends ChannelPlace {
  role: ChannelRole | 'tank';
  kind: ChannelKind;
}

export function assignmentsOf(channels: ChannelMap): Assignment[] {
  const named = CHANNEL_ROLES.flatMap((role): Assignment[] => {
    const reference = channels[role];
    return reference === undefined ? [] : [{ ...placeOf(reference), role, kind: ROLE_KINDS[role] }];
  });
  const further = (channels.tank ?? []).map(
    (reference): Assignment => ({ ...placeOf(reference), role: 'tank', kind: 'temperature' }),
  );
  return [...named, ...further];
}

const practiceLinkSchema = strictObject({
  kind: z.literal('simulated'),
  seed: z.number().int().optional(),
  startC: z.number().min(1).max(80).optional(),
  thermostatC: z.number().min(30).max(85).optional(),
  hasFlowMeter: z.boolean().optional(),
});

const profileShapeSchema = strictObject({
  version: z.literal(PROFILE_VERSION).default(PROFILE_VERSION),
  name: z.string().min(1).max(200).optional(),
  link: z.discriminatedUnion('kind', [practiceLinkSchema, ...deviceLinkSchema.options]),
  /** Further devices of the same heater, by a name that `channels` uses. */
  devices: z.record(z.string().regex(/^[a-z][\w-]{0,39}$/i), deviceLinkSchema).optional(),
  channels: channelsSchema.default({}),
  /** The switches drive contactors, so their built-in meters see only the coils. */
  contactors: z.boolean().optional(),
  /** The installer's word on how late a meter may be, in place of what the wiring check would assume. */
  reportsWithinS: z.number().min(2).max(METER_LATE_BY_S).optional(),
  /** Written by a wiring check that saw a lease fail to renew or to end, and removed by one that sees it hold. */
  unleased: z.boolean().optional(),
  fallback: fallbackSchema.optional(),
  tank: tankSpecSchema,
});

export type HeaterProfile = z.output<typeof profileShapeSchema>;

/** Every device by name; none for the practice tank. */
export function devicesOf({ link, devices }: Pick<HeaterProfile, 'link' | 'devices'>): Map<string, DeviceLink> {
  return new Map(link.kind === 'simulated' ? [] : [[MAIN_DEVICE, link], ...Object.entries(devices ?? {})]);
}

/** The switch that a fallback would close, where its device can do that. */
export function fallbackSwitchOf(profile: HeaterProfile): (ChannelPlace & { element: ElementName }) | undefined {
  const { channels, tank } = profile;
  const switched = ELEMENTS.filter((name) => channels[`${name}Element`]);
  const element = fallbackElement(tank, switched);
  const reference = element && channels[`${element}Element`];
  if (!element || !reference) return undefined;
  const place = placeOf(reference);
  return canFallBack(devicesOf(profile).get(place.device)) ? { ...place, element } : undefined;
}

/** A profile as it is stored, with a wiring check's finding on its leases. */
export function withLeaseFinding(profile: unknown, leasesHold: boolean): JsonValue {
  const others = Object.entries(profile ?? {}).filter(([key]) => key !== 'unleased');
  return Object.fromEntries(leasesHold ? others : [...others, ['unleased', true]]);
}

function* problemsOf(profile: HeaterProfile): Generator<[path: string[], message: string]> {
  const { link, channels, tank, fallback } = profile;
  const extraDevices = Object.keys(profile.devices ?? {});
  if (fallback && !fallbackSwitchOf(profile)) yield [['fallback'], 'needs its switch on a Shelly or a Tasmota'];
  if (fallback && !isFallbackSafe(fallback, tank)) {
    const remedy = 'Turn them down, or fit a mixing valve and set "tank.mixingValve"';
    yield [['fallback', 'thermostatsC'], `is above the limit of ${tank.limitC} °C. ${remedy}`];
  }
  if (link.kind === 'simulated') {
    if (extraDevices.length > 0) yield [['devices'], 'the practice tank cannot be joined with real devices'];
    return;
  }
  if (extraDevices.includes(MAIN_DEVICE)) yield [['devices', MAIN_DEVICE], 'this name belongs to "link"'];
  if (extraDevices.length >= MOST_DEVICES) yield [['devices'], `a heater has at most ${MOST_DEVICES} devices`];
  if (!(channels.lower || channels.middle || channels.upper)) {
    yield [['channels'], 'name at least one tank probe as "lower", "middle" or "upper"'];
  }
  const assignments = assignmentsOf(channels);
  const oneRelay = tank.wiring === 'single-relay';
  for (const assignment of assignments) {
    const { role, kind, device, channel } = assignment;
    const first = assignments.find((other) => other.device === device && other.channel === channel);
    if (!devicesOf(profile).has(device)) yield [['channels', role], `there is no device "${device}" under "devices"`];
    if (first !== assignment && !(oneRelay && kind === 'switch')) {
      yield [['channels', role], `"${channel}" is already used as "${first?.role}"`];
    }
  }
  const relays = new Set(assignments.filter(({ kind }) => kind === 'switch').map((at) => `${at.device} ${at.channel}`));
  if (oneRelay && relays.size > 1) {
    yield [['channels', 'upperElement'], '"single-relay" wiring has one switch: name it as "lowerElement" only'];
  }
}

export const heaterProfileSchema = profileShapeSchema.superRefine((profile, context) => {
  for (const [path, message] of problemsOf(profile)) context.addIssue({ code: 'custom', path, message });
});

/** `tank` may hold notes of the user's own, but a misspelt limit or wiring must not fall back to its default. */
function refuseMisspeltTankKey(profile: unknown, source: string): void {
  const given = Object.keys(z.object({ tank: z.looseObject({}) }).safeParse(profile).data?.tank ?? {});
  const known = Object.keys(tankSpecSchema.shape);
  const stemOf = (key: string): string => key.slice(0, 3).toLowerCase();
  for (const key of given.filter((key) => !known.includes(key))) {
    const meant = known.find((other) => stemOf(other) === stemOf(key));
    if (!meant || given.includes(meant)) continue;
    throw new UserError('input', `${source}: "tank.${key}" is not a known key. Write "${meant}", in that key's unit.`);
  }
}

/** `source` names the profile in errors, such as its file's path. */
export function parseHeaterProfile(value: unknown, source: string): HeaterProfile {
  refuseNewerFormat(value, { noun: 'heater profile', version: PROFILE_VERSION, versionKey: 'version' }, source);
  refuseMisspeltTankKey(value, source);
  return parseWith(heaterProfileSchema, value, source);
}
