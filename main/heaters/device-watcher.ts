import { toFailure } from '../../shared/errors.ts';
import type { DeviceLink } from '../../shared/heater/link.ts';
import type { DeviceSighting, WatchedDevice } from '../../shared/heater/sighting.ts';
import type { LinkOptions } from './connect-device.ts';
import { type DiscoverySession, openDiscovery } from './discovery.ts';
import { orClose } from './link-errors.ts';

/** A window that was reloaded or closed never says that it has stopped looking. */
const IDLE_MS = 15_000;

/** Holds devices open between the polls of the connection screen. */
export class DeviceWatcher {
  private readonly sessions = new Map<string, Promise<DiscoverySession>>();
  private closing: Promise<unknown> = Promise.resolve();
  private idle?: NodeJS.Timeout;

  constructor(private readonly options: LinkOptions) {}

  async look(devices: WatchedDevice[]): Promise<DeviceSighting[]> {
    clearTimeout(this.idle);
    const keys = devices.map((device) => JSON.stringify(device));
    for (const [key, session] of this.sessions) {
      if (keys.includes(key)) continue;
      this.sessions.delete(key);
      this.closing = Promise.allSettled([this.closing, session.then((opened) => opened.close())]).then(() => undefined);
    }
    const sightings = await Promise.all(devices.map((device, index) => this.lookAt(device, keys[index])));
    await this.closing;
    clearTimeout(this.idle);
    if (this.sessions.size > 0) this.idle = setTimeout(() => void this.look([]), IDLE_MS).unref();
    return sightings;
  }

  private async lookAt({ link, attempt }: WatchedDevice, key: string): Promise<DeviceSighting> {
    // A serial port takes one user at a time, so the session before must be gone.
    const session = this.sessions.get(key) ?? this.closing.then(() => this.open(link));
    this.sessions.set(key, session);
    try {
      return { attempt, discovery: await (await session).look() };
    } catch (error) {
      return { attempt, failure: toFailure(error) };
    }
  }

  /** Some devices ask for their password only at the first look, so that is part of opening. */
  private async open(link: DeviceLink): Promise<DiscoverySession> {
    const session = await openDiscovery(link, this.options);
    await orClose(session, () => session.look());
    return session;
  }
}
