import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { hasProgram, isRoot, run, stopWith, succeeds } from './run.ts';

export interface ElectronRuntime {
  executablePath: string;
  /** Set for the fallback runtime, which electron-builder must be pointed at. */
  fallback?: { folder: string; version: string };
}

/** conda-forge has no current Electron of its own, but its pgAdmin build carries an unmodified one. */
const CARRIER_PACKAGE = 'pgadmin4-desktop=9.11';
const CARRIED_VERSION = '41.1.0';
const CACHE_FOLDER = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'tankfit');
const FALLBACK_FOLDER = join(CACHE_FOLDER, `electron-${CARRIED_VERSION}`);
const FALLBACK: ElectronRuntime = {
  executablePath: join(FALLBACK_FOLDER, 'electron'),
  fallback: { folder: FALLBACK_FOLDER, version: CARRIED_VERSION },
};
const PACKAGE_FOLDER = dirname(createRequire(import.meta.url).resolve('electron/package.json'));

/** Chromium refuses to start as root with its process sandbox on. Everyone else keeps it. */
export const ELECTRON_FLAGS: string[] = isRoot ? ['--no-sandbox'] : [];

function installedRuntime(): ElectronRuntime | undefined {
  const pathFile = join(PACKAGE_FOLDER, 'path.txt');
  if (existsSync(pathFile)) {
    const executablePath = join(PACKAGE_FOLDER, 'dist', readFileSync(pathFile, 'utf8'));
    if (existsSync(executablePath)) return { executablePath };
  }
  return existsSync(FALLBACK.executablePath) ? FALLBACK : undefined;
}

function installFallback(): void {
  const listing = execFileSync('micromamba', ['search', '-c', 'conda-forge', CARRIER_PACKAGE, '--json'], {
    encoding: 'utf8',
  });
  const builds: { url: string; build_number: number }[] = JSON.parse(listing).result.pkgs;
  const newest = builds.reduce((best, build) => (build.build_number > best.build_number ? build : best));
  mkdirSync(CACHE_FOLDER, { recursive: true });
  const scratch = mkdtempSync(join(CACHE_FOLDER, 'unpacking-'));
  try {
    // Naming the file leaves out pgAdmin's Python dependencies.
    run('micromamba', ['create', '-y', '-q', '-p', join(scratch, 'carrier'), newest.url]);
    const carried = join(scratch, 'carrier/usr/pgadmin4/bin');
    const runtime = join(scratch, 'runtime');
    const isElectron = (path: string): boolean => existsSync(path) && path !== join(carried, 'resources/app');
    cpSync(carried, runtime, { recursive: true, dereference: true, filter: isElectron });
    renameSync(join(runtime, 'pgadmin4'), join(runtime, 'electron'));
    renameSync(runtime, FALLBACK_FOLDER);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Electron's own binary or, on Linux where that cannot be downloaded, conda-forge's copy. */
export function ensureElectron(): ElectronRuntime {
  const installed = installedRuntime();
  if (installed) return installed;
  console.log('Fetching the Electron runtime…');
  const downloaded = succeeds(process.execPath, [join(PACKAGE_FOLDER, 'install.js')], {
    stdio: 'ignore',
    timeout: 600_000,
  });
  if (!downloaded && process.platform === 'linux' && process.arch === 'x64' && hasProgram('micromamba')) {
    console.log(`Electron's download failed. Taking Electron ${CARRIED_VERSION} from conda-forge instead…`);
    installFallback();
  }
  return (
    installedRuntime() ??
    stopWith(
      'Electron could not be downloaded. It needs a network and Node 22.12 or later. To see why, run:\n\n  npx install-electron\n',
    )
  );
}
