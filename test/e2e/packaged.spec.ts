import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, expect, test } from '@playwright/test';
import { ELECTRON_FLAGS } from '../../scripts/setup/electron-runtime.ts';
import { pageTools } from './support/app.ts';
import { fitPracticeTank, installOnPracticeController, onlyJobFolder, testPracticeTank } from './support/steps.ts';

function debuggerAddress(child) {
  return new Promise((resolve, reject) => {
    let said = '';
    child.stderr.on('data', (text) => {
      said += text;
      const address = /DevTools listening on (ws:\S+)/.exec(said)?.[1];
      if (address) resolve(address);
    });
    child.on('exit', () => reject(new Error(`The app ended:\n${said}`)));
  });
}

test.skip(process.platform !== 'linux', 'It starts the unpacked Linux build.');

test('the packaged app commissions the practice tank from outside the checkout', async () => {
  const outside = mkdtempSync(join(tmpdir(), 'tankfit-packaged-'));
  const home = join(outside, 'home');
  execFileSync(process.execPath, [
    '--import',
    'tsx',
    'scripts/package.ts',
    '--built',
    '--dir',
    `-c.directories.output=${outside}`,
  ]);
  // Without the fuses, these two variables would turn the app into a Node that fails at once.
  const env = { ...process.env, TANKFIT_HOME: home, ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: '--require /missing.js' };
  // The inspector's fuse is off, so Playwright's Electron launcher cannot attach; the page's debugger can.
  const flags = ['--remote-debugging-port=0', '--disable-gpu', ...ELECTRON_FLAGS];
  const child = spawn(join(outside, 'linux-unpacked', 'tankfit-desktop'), flags, {
    cwd: outside,
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const ended = once(child, 'exit');
  try {
    const [context] = (await chromium.connectOverCDP(await debuggerAddress(child), { timeout: 120_000 })).contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    const app = { ...pageTools(page), inspect: async () => undefined };
    await testPracticeTank(app);
    await fitPracticeTank(app, onlyJobFolder(home));
    await installOnPracticeController(app, onlyJobFolder(home));
    await app.button('Make a link').click();
    const link = await page.getByText(/#token=/).textContent();
    expect(await (await fetch(link)).text()).toContain('<h1>Hot water</h1>');
    expect((await fetch(new URL('page.js', link))).status).toBe(200);
    await app.go('Help');
    await expect(app.button('Architecture')).toBeVisible();
    const example = await page.evaluate(() => window.tankfit.request({ id: '1', name: 'createExampleJob', input: {} }));
    expect(example).toEqual({ result: expect.stringContaining(home) });
    expect(app.problems).toEqual([]);
  } finally {
    child.kill();
    await ended;
    rmSync(outside, { recursive: true, force: true, maxRetries: 5 });
  }
});
