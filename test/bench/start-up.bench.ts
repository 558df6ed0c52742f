// Time from starting the process to a usable window, against an empty Electron window. Run: npm run bench -- start-up
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createJob } from '../../main/jobs/job-store.ts';
import { ELECTRON_FLAGS, ensureElectron } from '../../scripts/setup/electron-runtime.ts';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import { median } from '../../shared/numerics/basics.ts';
import { scratchFolder } from '../support/paths.ts';

const ROUNDS = Number(process.argv[2] ?? 11);
const scratch = scratchFolder();

/** An app that says "usable" on the frame after `selector` is in its page. Both sides are timed by this same code. */
function appWatchedFor(name, selector, body) {
  const painted = `new Promise((done) => {
    const look = () => requestAnimationFrame(document.querySelector('${selector}') ? () => setTimeout(done) : look);
    look();
  })`;
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name, type: 'module', main: 'main.js' }));
  writeFileSync(join(folder, 'index.html'), '<!doctype html><title>Empty</title><body></body>');
  writeFileSync(
    join(folder, 'main.js'),
    `import { app, BrowserWindow } from 'electron';
    app.on('browser-window-created', (_, { webContents }) => webContents.once('dom-ready', async () => {
      await webContents.mainFrame.executeJavaScript(${JSON.stringify(painted)});
      console.log('usable');
      setTimeout(() => app.exit(), 300);
    }));
    ${body}`,
  );
  return folder;
}

async function msToUsable(folder) {
  const startMs = performance.now();
  const env = { ...process.env, TANKFIT_HOME: scratch };
  const child = spawn(ensureElectron().executablePath, [folder, '--disable-gpu', ...ELECTRON_FLAGS], {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(child, 'exit');
  await Promise.race([
    once(child.stdout, 'data'),
    ended.then(() => Promise.reject(new Error(`${folder} ended early.`))),
  ]);
  const tookMs = performance.now() - startMs;
  await ended;
  return tookMs;
}

for (let job = 1; job <= 10; job++)
  await createJob(join(scratch, 'jobs', `${job}`), { name: `Job ${job}`, tank: PRACTICE_TANK_SPEC });
const empty = appWatchedFor(
  'empty',
  'body',
  `app.setPath('userData', ${JSON.stringify(join(scratch, 'empty-settings'))});
  app.whenReady().then(() => new BrowserWindow({ width: 1366, height: 860, webPreferences: { spellcheck: false } }).loadFile('index.html'));`,
);
const ours = appWatchedFor(
  'ours',
  'tbody button',
  `await import('${pathToFileURL(resolve('dist/desktop/main.js'))}');`,
);

const times = { empty: [], ours: [] };
// The first round fills the disk and code caches, and is not counted.
for (let round = 0; round <= ROUNDS; round++) {
  const [emptyMs, oursMs] = [await msToUsable(empty), await msToUsable(ours)];
  if (round === 0) continue;
  times.empty.push(emptyMs);
  times.ours.push(oursMs);
}
rmSync(scratch, { recursive: true, force: true });
const [emptyMs, oursMs] = [median(times.empty), median(times.ours)];
console.log(
  `Empty window ${emptyMs.toFixed(0)} ms; TankFit with ten jobs listed ${oursMs.toFixed(0)} ms (medians of ${ROUNDS})`,
);
console.log(
  `Start to a usable window: ${(oursMs / emptyMs).toFixed(2)} times the empty window's time (target: 2 or less)`,
);
