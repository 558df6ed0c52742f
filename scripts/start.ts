import { buildAll } from './build/targets.ts';
import { ELECTRON_FLAGS, ensureElectron } from './setup/electron-runtime.ts';
import { run, stopWith } from './setup/run.ts';
import { ensureSystemPackages } from './setup/system-packages.ts';

ensureSystemPackages('app');
const { executablePath } = ensureElectron();
await buildAll();
if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
  stopWith('TankFit is built, but there is no screen to open it on. Without one, use: node dist/cli/tankfit.js --help');
}
run(executablePath, ['.', ...ELECTRON_FLAGS, ...process.argv.slice(2)]);
