import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app } from 'electron';

const besideBundle = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export const PRELOAD_PATH = besideBundle('preload.cjs');
export const RENDERER_FOLDER = besideBundle('../renderer');
export const CLI_BUNDLE_PATH = besideBundle('../cli/tankfit.js');
export const ICON_PATH = besideBundle('../../assets/window-icon.png');
export const EXAMPLES_FOLDER = besideBundle('../../examples');

/** `TANKFIT_HOME` keeps jobs and settings together in one folder, such as on a memory stick. */
export const PORTABLE_HOME: string | undefined = process.env.TANKFIT_HOME
  ? resolve(process.env.TANKFIT_HOME)
  : undefined;

export const jobsFolder = (): string =>
  PORTABLE_HOME ? join(PORTABLE_HOME, 'jobs') : join(app.getPath('documents'), 'TankFit');

export const settingsPath = (fileName: string): string => join(app.getPath('userData'), fileName);
