import { realpath, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import {
  devicesOf,
  type HeaterProfile,
  PROFILE_VERSION,
  parseHeaterProfile,
  withLeaseFinding,
} from '../../shared/heater/profile.ts';
import { readJsonFile, writeJsonFile } from '../system/files.ts';

export const PRACTICE_PROFILE: HeaterProfile = {
  version: PROFILE_VERSION,
  link: { kind: 'simulated' },
  channels: {},
  tank: PRACTICE_TANK_SPEC,
};

/** `heater` is the word `simulated` or a profile's path. Files that the profile names are found from its folder. */
export async function loadHeaterProfile(heater: string): Promise<HeaterProfile> {
  if (heater === 'simulated') return PRACTICE_PROFILE;
  const profile = parseHeaterProfile(await readJsonFile(heater), heater);
  for (const link of devicesOf(profile).values()) {
    if (link.kind !== 'tasmota' && link.kind !== 'esphome' && link.kind !== 'mqtt') continue;
    for (const key of ['caFile', 'certificateFile', 'keyFile'] as const) {
      if (link[key]) link[key] = resolve(dirname(heater), link[key]);
    }
  }
  return profile;
}

/** Keeps a wiring check's finding with the profile, so that every later command and the controller go by it. */
export async function recordLeaseFinding(path: string, leasesHold: boolean): Promise<void> {
  const target = await realpath(path);
  const profile = withLeaseFinding(await readJsonFile(target), leasesHold);
  await writeJsonFile(target, profile, (await stat(target)).mode & 0o777);
}
