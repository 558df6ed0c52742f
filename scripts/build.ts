import { chmod, rm } from 'node:fs/promises';
import { type BuildOptions, build } from 'esbuild';

const NODE_BUNDLE: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'esm',
  splitting: true,
  // modbus-serial loads a native serial driver, which cannot be bundled.
  external: ['electron', 'modbus-serial'],
  banner: {
    js: "#!/usr/bin/env node\nimport { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
  logLevel: 'warning',
};

async function buildCommandLine(): Promise<void> {
  await rm('dist/cli', { recursive: true, force: true });
  await build({
    ...NODE_BUNDLE,
    entryPoints: { tankfit: 'main/cli/tankfit.ts', worker: 'main/workers/worker.ts' },
    outdir: 'dist/cli',
  });
  await chmod('dist/cli/tankfit.js', 0o755);
}

await buildCommandLine();
