import * as z from 'zod';
import type { Failure } from '../errors.ts';
import type { Discovery } from './channel.ts';
import { deviceLinkSchema } from './link.ts';

/** A device that could not be opened is tried again only under a new `attempt`: repeated wrong passwords get locked out. */
export const watchedDeviceSchema = z.object({ link: deviceLinkSchema, attempt: z.int() });

export type WatchedDevice = z.output<typeof watchedDeviceSchema>;

export interface DeviceSighting {
  attempt: number;
  discovery?: Discovery;
  failure?: Failure;
}
