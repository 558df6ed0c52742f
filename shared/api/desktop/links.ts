import * as z from 'zod';
import { type HeaterProfile, heaterProfileSchema, MOST_DEVICES } from '../../heater/profile.ts';
import { type DeviceSighting, watchedDeviceSchema } from '../../heater/sighting.ts';
import { call, noInput } from './define.ts';

export const LINK_CALLS = {
  /** Keeps these devices open, closes all others, and resolves once those are closed. Meant to be polled. */
  lookAtDevices: call(z.object({ devices: z.array(watchedDeviceSchema).max(MOST_DEVICES) })).returns<
    DeviceSighting[]
  >(),
  loadHeaterProfile: call(noInput).returns<HeaterProfile | null>(),
  saveHeaterProfile: call(z.object({ profile: heaterProfileSchema, name: z.string() })).returns<string | null>(),
};
