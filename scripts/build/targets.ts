import { chmod, copyFile, rm } from 'node:fs/promises';
import { type BuildOptions, build } from 'esbuild';
import { writeDeclarations } from './declarations.ts';
import { buildHelp } from './help.ts';
import { buildHouseholdPage } from './household-page.ts';
import { writeNotices } from './notices.ts';

const REQUIRE_SHIM =
  "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);";

const NODE_BUNDLE: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'esm',
  splitting: true,
  // The native serial driver cannot be bundled. Only Modbus RTU needs it.
  external: ['electron', 'serialport'],
  banner: { js: `#!/usr/bin/env node\n${REQUIRE_SHIM}` },
  logLevel: 'warning',
};

const PLOTLY_BUNDLE = 'node_modules/plotly.js/dist/plotly-cartesian.min.js';
const WORKER = { worker: 'main/workers/worker.ts' };

async function bundleInto(outdir: string, options: BuildOptions, copiedPaths: string[] = []): Promise<void> {
  await rm(outdir, { recursive: true, force: true });
  const { metafile } = await build({ ...options, outdir, metafile: true });
  await writeNotices(outdir, [...Object.keys(metafile.inputs), ...copiedPaths]);
}

export async function buildCommandLine(): Promise<void> {
  await bundleInto('dist/cli', { ...NODE_BUNDLE, entryPoints: { tankfit: 'main/cli/tankfit.ts', ...WORKER } });
  await buildHouseholdPage('dist/cli/household');
  await chmod('dist/cli/tankfit.js', 0o755);
}

export async function buildLibrary(): Promise<void> {
  const entry = 'main/library.ts';
  await bundleInto('dist/library', { ...NODE_BUNDLE, banner: { js: REQUIRE_SHIM }, entryPoints: { index: entry } });
  await writeDeclarations(entry, 'dist/library/types');
}

async function buildDesktop(): Promise<void> {
  await bundleInto('dist/desktop', { ...NODE_BUNDLE, entryPoints: { main: 'main/desktop/main.ts', ...WORKER } });
  // A sandboxed preload must be one CommonJS file.
  await build({
    entryPoints: ['main/desktop/preload.ts'],
    outfile: 'dist/desktop/preload.cjs',
    bundle: true,
    format: 'cjs',
    external: ['electron'],
  });
}

async function buildRenderer(): Promise<void> {
  await bundleInto(
    'dist/renderer',
    {
      entryPoints: ['renderer/index.tsx', 'renderer/styles.css'],
      bundle: true,
      format: 'esm',
      splitting: true,
      minify: true,
      target: 'chrome140',
      jsx: 'automatic',
      loader: { '.woff2': 'file' },
      logLevel: 'warning',
    },
    [PLOTLY_BUNDLE],
  );
  await copyFile('renderer/index.html', 'dist/renderer/index.html');
  await copyFile('assets/icon.svg', 'dist/renderer/icon.svg');
  await copyFile(PLOTLY_BUNDLE, 'dist/renderer/plotly.js');
  await copyFile('node_modules/plotly.js/dist/plotly.css', 'dist/renderer/plotly.css');
  await buildHelp('dist/renderer/help');
}

/** The app and the command line. */
export async function buildAll(): Promise<void> {
  await Promise.all([buildCommandLine(), buildDesktop(), buildRenderer()]);
}
