import { UserError } from '../errors.ts';
import { NODE_ROLES, type NodeRole } from '../log/log.ts';
import type { Channel, ChannelValue } from './channel.ts';
import { ELEMENTS, type ElementName, type HeaterInfo, type LeaseTimer, type Reading } from './heater.ts';
import { assignmentsOf, type ChannelPlace, type ChannelRole, type HeaterProfile, placeOf } from './profile.ts';

const MOST_CHANNELS_NAMED = 12;

type SwitchPlace = ChannelPlace & Omit<Channel, 'id' | 'label' | 'kind'>;

/** Where each quantity of a heater comes from, once its profile has been checked against its devices. */
export interface Layout {
  sensors: Partial<Record<NodeRole | 'ambient' | 'inlet' | 'flow', ChannelPlace>>;
  tankSensors: ChannelPlace[];
  switches: Partial<Record<ElementName, SwitchPlace>>;
  meters: Partial<Record<ElementName | 'total', ChannelPlace>>;
  hasPromptMeters: boolean;
  /** A wiring check has found that a timer does not do what its link claims. */
  unleased: boolean;
}

type Wired = Pick<HeaterProfile, 'channels' | 'contactors' | 'unleased'> & {
  tank: Pick<HeaterProfile['tank'], 'wiring'>;
};
type ChannelsOn = (device: string) => Channel[];

/** A probe that is absent is not an error here: it reads as missing, and may come back. */
export function checkAssignments({ channels }: Wired, channelsOn: ChannelsOn): void {
  for (const { role, kind, device, channel } of assignmentsOf(channels)) {
    const found = channelsOn(device).find(({ id }) => id === channel);
    if (found ? found.kind === kind : kind !== 'switch') continue;
    const fitting = channelsOn(device).filter((other) => other.kind === kind);
    const names = fitting.slice(0, MOST_CHANNELS_NAMED).map(({ id }) => `"${id}"`);
    const cause = found ? `is a ${found.kind} channel, not a ${kind} channel` : 'is not on the device';
    const remedy = names.length > 0 ? `Choose from ${names.join(', ')}` : `The device has no ${kind} channel`;
    throw new UserError('input', `The profile's "channels.${role}", "${channel}", ${cause}. ${remedy}.`);
  }
}

function withoutGaps<Key extends string, Value>(record: Record<Key, Value | undefined>): Partial<Record<Key, Value>> {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value)) as Partial<Record<Key, Value>>;
}

export function layOut({ channels, contactors, tank, unleased = false }: Wired, channelsOn: ChannelsOn): Layout {
  const at = (role: ChannelRole): ChannelPlace | undefined => (channels[role] ? placeOf(channels[role]) : undefined);
  const switchAt = (place: ChannelPlace | undefined): SwitchPlace | undefined =>
    place && { ...channelsOn(place.device).find(({ id }) => id === place.channel), ...place };
  const oneRelay = tank.wiring === 'single-relay';
  const relay = oneRelay ? (at('lowerElement') ?? at('upperElement')) : undefined;
  const switches = withoutGaps({
    lower: switchAt(relay ?? at('lowerElement')),
    upper: switchAt(relay ?? at('upperElement')),
  });
  const builtIn = (place: SwitchPlace | undefined): ChannelPlace | undefined =>
    place?.meter && !contactors ? { device: place.device, channel: place.meter } : undefined;
  const [lower, upper] = ELEMENTS.map(
    (element) => at(`${element}Power`) ?? (oneRelay || at('power') ? undefined : builtIn(switches[element])),
  );
  const elements = elementsOf(switches);
  const hasOwnMeters = elements.every((element) => ({ lower, upper })[element]);
  const total = at('power') ?? (oneRelay && !hasOwnMeters ? builtIn(switches.lower) : undefined);
  const meters = withoutGaps({ lower, upper, total });
  const isPrompt = ({ device, channel }: ChannelPlace): boolean =>
    channelsOn(device).some(({ id, prompt }) => id === channel && prompt);
  return {
    sensors: withoutGaps({
      lower: at('lower'),
      middle: at('middle'),
      upper: at('upper'),
      ambient: at('ambient'),
      inlet: at('inlet'),
      flow: at('flow'),
    }),
    tankSensors: (channels.tank ?? []).map(placeOf),
    switches,
    meters,
    hasPromptMeters: Object.values(meters).every(isPrompt),
    unleased,
  };
}

/** A heater that is switched by hand is taken to have both elements. */
function elementsOf(switches: Layout['switches']): ElementName[] {
  const switched = ELEMENTS.filter((element) => switches[element]);
  return switched.length > 0 ? switched : [...ELEMENTS];
}

export function placesOf({ sensors, tankSensors, switches, meters }: Layout): ChannelPlace[] {
  return [...Object.values(sensors), ...tankSensors, ...new Set(Object.values(switches)), ...Object.values(meters)];
}

/** A device has one way of timing its commands, but a timer that someone set up by hand belongs to one switch. */
function leaseTimersOf({ switches }: Layout): HeaterInfo['leaseTimers'] {
  const timers = new Map<string, [string, LeaseTimer]>();
  for (const [element, { device, channel, fixedLeaseS }] of Object.entries(switches)) {
    const key = fixedLeaseS === undefined ? device : `${device} ${channel}`;
    if (!timers.has(key)) timers.set(key, [element, fixedLeaseS === undefined ? {} : { fixedS: fixedLeaseS }]);
  }
  return Object.fromEntries(timers.values());
}

export function describeLayout(layout: Layout): Omit<HeaterInfo, 'id' | 'name' | 'simulated'> {
  const { sensors, meters } = layout;
  const switches = Object.values(layout.switches);
  const elements = elementsOf(layout.switches);
  const renewalsS = switches.flatMap(({ renewWithinS }) => renewWithinS ?? []);
  const steps = switches.flatMap(({ powerSteps }) => powerSteps ?? []);
  const leastPowersW = switches.flatMap(({ leastPowerW }) => leastPowerW ?? []);
  const claimsLeases = switches.length > 0 && switches.every(({ leased }) => leased);
  const leasing = claimsLeases && !layout.unleased ? 'leased' : 'unleased';
  const sharedMetering = meters.total ? 'total' : 'none';
  return {
    switching: switches.length === 0 ? 'manual' : leasing,
    ...(claimsLeases && { leaseTimers: leaseTimersOf(layout) }),
    ...(renewalsS.length > 0 && { renewWithinS: Math.min(...renewalsS) }),
    modulating: switches.length > 0 && switches.every(({ modulating }) => modulating),
    ...(steps.length > 0 && { powerSteps: Math.min(...steps) }),
    ...(leastPowersW.length > 0 && { leastPowerW: Math.max(...leastPowersW) }),
    elements,
    metering: elements.every((element) => meters[element]) ? 'per-element' : sharedMetering,
    hasPromptMeters: layout.hasPromptMeters,
    nodeSensors: NODE_ROLES.filter((role) => sensors[role]),
    tankSensors: layout.tankSensors.map(({ channel, heightFraction }) => ({ name: channel, heightFraction })),
    hasAmbient: 'ambient' in sensors,
    hasInlet: 'inlet' in sensors,
    hasFlow: 'flow' in sensors,
  };
}

export function readingFrom(layout: Layout, valueAt: (place: ChannelPlace) => ChannelValue): Reading {
  const { sensors, switches, meters } = layout;
  const numberAt = (place: ChannelPlace | undefined): number | null => {
    const value = place && valueAt(place);
    return typeof value === 'number' ? value : null;
  };
  const stateAt = (place: ChannelPlace | undefined): boolean | null => {
    const value = place && valueAt(place);
    return typeof value === 'boolean' ? value : null;
  };
  // A clamp that is fitted the wrong way round reads negative, and a heater never generates.
  const powerAt = (place: ChannelPlace | undefined): number | null => {
    const powerW = numberAt(place);
    return powerW === null ? null : Math.abs(powerW);
  };
  return {
    nodesC: { lower: numberAt(sensors.lower), middle: numberAt(sensors.middle), upper: numberAt(sensors.upper) },
    tankC: layout.tankSensors.map(numberAt),
    ambientC: numberAt(sensors.ambient),
    inletC: numberAt(sensors.inlet),
    flowLMin: numberAt(sensors.flow),
    powerW: { lower: powerAt(meters.lower), upper: powerAt(meters.upper), total: powerAt(meters.total) },
    switchedOn: { lower: stateAt(switches.lower), upper: stateAt(switches.upper) },
  };
}
