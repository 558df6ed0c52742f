import { UserError } from '../../shared/errors.ts';
import type { Channel } from '../../shared/heater/channel.ts';
import { DEFAULT_FALLBACK_AFTER_S } from '../../shared/heater/fallback.ts';
import type { Heater } from '../../shared/heater/heater.ts';
import { checkAssignments, layOut } from '../../shared/heater/layout.ts';
import { assignmentsOf, devicesOf, fallbackSwitchOf, type HeaterProfile } from '../../shared/heater/profile.ts';
import type { TankSpec } from '../../shared/tank/tank-spec.ts';
import { type Clock, SteppedClock, wallClock } from '../system/clock.ts';
import { AssembledHeater } from './assembled-heater.ts';
import { attemptAll } from './attempt-all.ts';
import { connectDevice, type LinkOptions } from './connect-device.ts';
import type { Device } from './device.ts';
import { type FallbackSwitch, FallbackTimer } from './fallback-timer.ts';
import { LockstepClock } from './lockstep-clock.ts';
import { createPracticeHeater, type PracticeHeaterOptions } from './practice-heater.ts';
import { loadHeaterProfile } from './profile-file.ts';

export interface OpenHeaterOptions extends LinkOptions {
  /** Unless given: no waiting for the practice tank, a simulator's own speed, and real time for a real heater. */
  speed?: number;
  /** Used in place of a clock made for `speed`, such as one that is shared with a simulator in this process. */
  clock?: Clock;
  /** Laid over the profile's options where the heater is the practice tank. */
  practice?: PracticeHeaterOptions;
}

export interface OpenedHeater {
  heater: Heater;
  profile: HeaterProfile;
  tank: TankSpec;
  clock: Clock;
  /** What the installer should know about the devices' set-up. */
  warnings?: string[];
}

interface Timing {
  clock: Clock;
  keepInStep(device: Device): Promise<void>;
}

/** Connects, and changes nothing. `source` is the word `simulated`, a profile's path or a parsed profile. */
export async function openHeater(
  source: string | HeaterProfile,
  options: OpenHeaterOptions = {},
): Promise<OpenedHeater> {
  const profile = typeof source === 'string' ? await loadHeaterProfile(source) : source;
  const { link, tank } = profile;
  if (link.kind === 'simulated') {
    const clock = options.clock ?? new SteppedClock(options.speed);
    return { heater: createPracticeHeater(clock, { ...link, tank, ...options.practice }), profile, tank, clock };
  }
  const devices = new Map<string, Device>();
  try {
    const channels = new Map<string, Channel[]>();
    for (const [name, deviceLink] of devicesOf(profile)) {
      const wanted = assignmentsOf(profile.channels).flatMap(({ device, channel }) => (device === name ? channel : []));
      if (wanted.length === 0) continue;
      const device = await connectDevice(deviceLink, options);
      devices.set(name, device);
      channels.set(name, await device.channels(wanted));
    }
    const channelsOn = (name: string): Channel[] => channels.get(name) ?? [];
    checkAssignments(profile, channelsOn);
    const timing = await timingFor([...devices.values()], options);
    const { clock, keepInStep } = timing;
    const warnings = [...devices.values()].flatMap((device) => device.warnings?.() ?? []).map(({ message }) => message);
    const fallback = await fallbackFor(profile, devices, timing, (warning) => warnings.push(warning));
    return {
      heater: new AssembledHeater(profile, layOut(profile, channelsOn), devices, keepInStep, fallback),
      profile,
      tank,
      clock,
      warnings,
    };
  } catch (error) {
    await attemptAll([...devices.values()].map((device) => () => device.close())).catch(() => undefined);
    throw error;
  }
}

/** A fallback that cannot be set up must not keep the heater from being controlled. */
async function fallbackFor(
  profile: HeaterProfile,
  devices: Map<string, Device>,
  { clock, keepInStep }: Timing,
  warn: (warning: string) => void,
): Promise<FallbackTimer | undefined> {
  const place = profile.fallback && fallbackSwitchOf(profile);
  const device = place && devices.get(place.device);
  if (!place || !device?.fallback) return undefined;
  const { fallback } = device;
  const obstacle = await fallback.obstacle(place.channel);
  if (obstacle) {
    warn(`The heater will not return to its own thermostats if the controller dies. ${obstacle}`);
    return undefined;
  }
  const timer: FallbackSwitch = {
    postpone: (afterS, isClosed) => keepInStep(device).then(() => fallback.postpone(place.channel, afterS, isClosed)),
    cancel: () => keepInStep(device).then(() => fallback.cancel(place.channel)),
  };
  return new FallbackTimer(place.element, profile.fallback?.afterS ?? DEFAULT_FALLBACK_AFTER_S, timer, clock);
}

async function timingFor(devices: Device[], options: OpenHeaterOptions): Promise<Timing> {
  const askedSpeed = options.clock?.speed ?? options.speed ?? 1;
  const simulators = devices.flatMap(({ simulator }) => simulator ?? []);
  const real = devices.find(({ simulator }) => !simulator)?.identity.name;
  if (real !== undefined && simulators.length > 0) {
    throw new UserError('input', `The profile joins a simulator with a real device, ${real}. Use one sort only.`);
  }
  if (real !== undefined && askedSpeed !== 1) {
    throw new UserError(
      'input',
      `${real} does not say that it is simulated, so it runs in real time. Leave out --speed.`,
    );
  }
  const speed = askedSpeed === 1 ? Math.max(1, ...simulators.map((simulator) => simulator.speed)) : askedSpeed;
  if (options.clock || speed === 1) return { clock: options.clock ?? wallClock(), keepInStep: async () => undefined };
  const clock = await LockstepClock.start(speed, simulators);
  return { clock, keepInStep: async ({ simulator }) => simulator && clock.keepInStep(simulator) };
}
