import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { buildAll } from './build/targets.ts';
import { ensureElectron } from './setup/electron-runtime.ts';
import { runOnVirtualScreen, stopWith } from './setup/run.ts';
import { ensureSystemPackages } from './setup/system-packages.ts';

const SUFFIX = '.bench.ts';
/** The ones that have a speed or memory target. The studies of accuracy and savings take much longer. */
const SPEED_BENCHMARKS = ['import', 'mpc', 'start-up', 'window'];

// `npm run bench` runs the speed benchmarks; `npm run bench -- NAME [OPTION...]` runs any one.
const [chosen, ...options] = process.argv.slice(2);
const known = readdirSync('test/bench').flatMap((file) => (file.endsWith(SUFFIX) ? file.slice(0, -SUFFIX.length) : []));
if (chosen && !known.includes(chosen))
  stopWith(`There is no benchmark named "${chosen}". Choose from: ${known.join(', ')}.`);

ensureSystemPackages('app', 'benchmarks');
ensureElectron();
await buildAll();
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}`);
for (const name of chosen ? [chosen] : SPEED_BENCHMARKS) {
  console.log(`\n== ${name} ==`);
  runOnVirtualScreen(process.execPath, ['--expose-gc', '--import', 'tsx', `test/bench/${name}${SUFFIX}`, ...options]);
}
