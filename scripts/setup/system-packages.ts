import { spawnSync } from 'node:child_process';
import { hasProgram, isRoot, stopWith, succeeds } from './run.ts';
import packages from './system-packages.json' with { type: 'json' };

function isInstalled(name: string): boolean {
  const { stdout } = spawnSync('dpkg-query', ['-W', '-f', `\${Status}`, name], { encoding: 'utf8' });
  return stdout.includes('install ok installed');
}

/** Newer Debian and Ubuntu releases have renamed some libraries for 64-bit time. */
function nameOnThisRelease(name: string): string {
  const { stdout } = spawnSync('apt-cache', ['show', `${name}t64`], { encoding: 'utf8' });
  return stdout.includes('Package:') ? `${name}t64` : name;
}

/** Installs the Debian packages that are missing or, without the right to, prints the one command that does. */
export function ensureSystemPackages(...groups: (keyof typeof packages)[]): void {
  if (process.platform !== 'linux' || !hasProgram('apt-get')) return;
  const missing = groups
    .flatMap((group) => packages[group])
    .filter((name) => !isInstalled(name) && !isInstalled(`${name}t64`));
  if (missing.length === 0) return;
  const install = (): string[] => ['install', '-y', '--no-install-recommends', ...missing.map(nameOnThisRelease)];
  const apt = (args: string[]): boolean => {
    const command = ['DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=300', ...args];
    return isRoot ? succeeds('env', command) : hasProgram('sudo') && succeeds('sudo', ['-n', 'env', ...command]);
  };
  console.log(`Installing ${missing.join(', ')}…`);
  // A stale or partly unreachable index need not stop the install.
  apt(['update']);
  if (!apt(install()))
    stopWith(`Some system packages are missing. Run this, then try again:\n\n  sudo apt-get ${install().join(' ')}\n`);
}
