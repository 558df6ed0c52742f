import { buildAll } from './build/targets.ts';
import { ensureElectron } from './setup/electron-runtime.ts';
import { run, runOnVirtualScreen } from './setup/run.ts';
import { ensureSystemPackages } from './setup/system-packages.ts';

// `npm test` runs both parts. `npm test -- unit|window [FILTER...]` runs one.
const [part, ...filters] = process.argv.slice(2);

ensureSystemPackages('app', 'tests');
if (part !== 'window') run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', ...filters]);
if (part !== 'unit') {
  ensureElectron();
  await buildAll();
  runOnVirtualScreen(process.execPath, ['node_modules/@playwright/test/cli.js', 'test', ...filters]);
}
