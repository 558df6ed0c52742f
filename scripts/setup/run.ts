import { type SpawnSyncOptions, spawnSync } from 'node:child_process';

export const isRoot = process.getuid?.() === 0;

export function hasProgram(name: string): boolean {
  return (
    spawnSync(
      process.platform === 'win32' ? 'where' : 'sh',
      process.platform === 'win32' ? [name] : ['-c', `command -v ${name}`],
    ).status === 0
  );
}

export function succeeds(program: string, args: string[], options: SpawnSyncOptions = {}): boolean {
  return spawnSync(program, args, { stdio: 'inherit', ...options }).status === 0;
}

export function stopWith(message: string): never {
  console.error(message);
  process.exit(1);
}

/** Runs a program, and ends this script if it fails. */
export function run(program: string, args: string[], options: SpawnSyncOptions = {}): void {
  const { status, error } = spawnSync(program, args, { stdio: 'inherit', ...options });
  if (error) stopWith(`Cannot run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs a program that opens windows, on a virtual screen where Linux has one. */
export function runOnVirtualScreen(program: string, args: string[], options: SpawnSyncOptions = {}): void {
  if (process.platform !== 'linux') run(program, args, options);
  else run('xvfb-run', ['-a', '-s', '-screen 0 1920x1200x24', program, ...args], options);
}
