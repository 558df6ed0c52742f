import { readFileSync } from 'node:fs';
import { app } from 'electron';
import type { Preferences } from '../../shared/api/desktop/app.ts';
import { newerVersion } from '../../shared/parse.ts';
import { writeJsonFile } from '../system/files.ts';
import { oneAtATime } from '../system/one-at-a-time.ts';
import { settingsPath } from './paths.ts';

export interface WindowPlace {
  x?: number;
  y?: number;
  width: number;
  height: number;
  maximized: boolean;
}

export interface Settings extends Preferences {
  formatVersion: number;
  window: WindowPlace;
  recentJobs: { folder: string; name: string }[];
  lastFolder: string;
}

const FILE_NAME = 'settings.json';
const FORMAT = { noun: 'settings file', version: 1 };

let current: Settings | undefined;
const inTurn = oneAtATime();

const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const textOr = (value: unknown, otherwise: string): string => (typeof value === 'string' ? value : otherwise);
const numberIn = (value: unknown): number | undefined => (Number.isInteger(value) ? Number(value) : undefined);

function storedSettings(): Record<string, unknown> {
  try {
    const stored: unknown = JSON.parse(readFileSync(settingsPath(FILE_NAME), 'utf8'));
    return isRecord(stored) ? stored : {};
  } catch {
    return {};
  }
}

/** Settings are conveniences: a damaged value falls back to its default. Read without zod, as the window waits for this. */
function load(): Settings {
  const stored = storedSettings();
  const place = isRecord(stored.window) ? stored.window : {};
  const localUnits = app.getLocaleCountryCode() === 'US' ? 'us' : 'metric';
  return {
    formatVersion: newerVersion(stored, FORMAT) ?? FORMAT.version,
    units: stored.units === 'us' || stored.units === 'metric' ? stored.units : localUnits,
    technician: textOr(stored.technician, ''),
    colorScheme: stored.colorScheme === 'light' || stored.colorScheme === 'dark' ? stored.colorScheme : 'system',
    window: {
      x: numberIn(place.x),
      y: numberIn(place.y),
      width: numberIn(place.width) ?? 1366,
      height: numberIn(place.height) ?? 860,
      maximized: place.maximized === true,
    },
    recentJobs: (Array.isArray(stored.recentJobs) ? stored.recentJobs : [])
      .filter(isRecord)
      .map(({ folder, name }) => ({ folder: textOr(folder, ''), name: textOr(name, '') }))
      .filter(({ folder }) => folder !== ''),
    lastFolder: textOr(stored.lastFolder, app.getPath('documents')),
  };
}

export function settings(): Settings {
  current ??= load();
  return current;
}

/** Never rejects: a full disk must not stop a job from opening. A newer TankFit's file is left alone. */
export function changeSettings(change: Partial<Settings>): Promise<void> {
  current = { ...settings(), ...change };
  if (newerVersion(current, FORMAT)) return Promise.resolve();
  return inTurn(() => writeJsonFile(settingsPath(FILE_NAME), current)).catch((error) => console.error(error));
}
