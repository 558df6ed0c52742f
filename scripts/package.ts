import { execFileSync } from 'node:child_process';
import { buildAll } from './build/targets.ts';
import { type ElectronRuntime, ensureElectron } from './setup/electron-runtime.ts';
import { hasProgram, run } from './setup/run.ts';

/**
 * A machine that could not download Electron cannot download electron-builder's tools either. It gets the unpacked
 * app and, with 7-Zip installed, an archive of it.
 */
function offlineOptions(
  { folder, version }: NonNullable<ElectronRuntime['fallback']>,
  unpackedOnly: boolean,
): string[] {
  const sevenZip = unpackedOnly ? undefined : ['7zz', '7za'].find(hasProgram);
  if (sevenZip) process.env.ELECTRON_BUILDER_7ZIP_PATH = execFileSync('which', [sevenZip], { encoding: 'utf8' }).trim();
  return ['--linux', sevenZip ? 'tar.gz' : 'dir', `-c.electronDist=${folder}`, `-c.electronVersion=${version}`];
}

// 7-Zip's highest level takes many minutes to save a few per cent.
process.env.ELECTRON_BUILDER_COMPRESSION_LEVEL ??= '3';

// `--built` packages dist/ as it is. Further arguments go to electron-builder; `--dir` makes the unpacked app alone.
const given = process.argv.slice(2).filter((flag) => flag !== '--built');
const { fallback } = ensureElectron();
if (!process.argv.includes('--built')) await buildAll();
const options = fallback
  ? [...offlineOptions(fallback, given.includes('--dir')), ...given.filter((flag) => flag !== '--dir')]
  : given;
run(process.execPath, ['node_modules/electron-builder/cli.js', '--publish', 'never', ...options]);
