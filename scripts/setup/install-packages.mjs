// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** @typedef {{ version?: string, optional?: boolean }} LockedPackage */

/** @returns {boolean} whether every package of the lock file is there, at its version */
function packagesAreInstalled() {
  /** @type {{ packages: Record<string, LockedPackage> }} */
  const lock = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  return Object.entries(lock.packages).every(([folder, { version, optional }]) => {
    if (folder === '' || optional) return true;
    const manifest = `${folder}/package.json`;
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version;
  });
}

if (!packagesAreInstalled()) {
  console.log('Installing the npm packages…');
  // No package needs its install script: the native ones ship their binaries.
  const { status } = spawnSync(
    'npm ci --global=false --dry-run=false --include=dev --ignore-scripts --loglevel=error',
    {
      stdio: 'inherit',
      shell: true,
    },
  );
  if (status !== 0) {
    console.error('The npm packages could not be installed. Check the network, then run: npm ci');
    process.exit(1);
  }
}
