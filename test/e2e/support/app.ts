import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { _electron, test as base, expect } from '@playwright/test';
import { ELECTRON_FLAGS, ensureElectron } from '../../../scripts/setup/electron-runtime.ts';

export { expect };

/** What a test does with the window, however the app was started. */
export function pageTools(page) {
  const problems = [];
  page.setDefaultTimeout(90_000);
  page.on('pageerror', (error) => problems.push(String(error)));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  const button = (name) => page.getByRole('main').getByRole('button', { name, exact: true });
  const go = (screen) =>
    page.getByRole('navigation', { name: 'Screens' }).getByRole('button', { name: screen, exact: true }).click();

  /** Fails on anything serious that axe finds. With TANKFIT_SCREENSHOTS=FOLDER it also checks dark, and saves both. */
  async function inspect(name) {
    const folder = process.env.TANKFIT_SCREENSHOTS;
    for (const colorScheme of folder ? ['dark', 'light'] : ['light']) {
      await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
      await expect(page.locator('html')).toHaveAttribute('data-mantine-color-scheme', colorScheme);
      await page.evaluate(() =>
        Promise.allSettled(
          document
            .getAnimations()
            .filter((animation) => animation.effect.getTiming().iterations === 1)
            .map((animation) => animation.finished),
        ),
      );
      const { violations } = await new AxeBuilder({ page })
        .setLegacyMode()
        .exclude('.js-plotly-plot > *')
        .options({ resultTypes: ['violations'], preload: false })
        .analyze();
      if (folder) await page.screenshot({ path: join(folder, `${name}${colorScheme === 'dark' ? '-dark' : ''}.png`) });
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect
        .soft(
          serious.flatMap(({ id, nodes }) =>
            nodes.map((node) => `${id}: ${node.html.slice(0, 160)} ${node.any[0]?.message ?? ''}`),
          ),
          `axe on ${name}, ${colorScheme}`,
        )
        .toEqual([]);
    }
  }
  return { page, problems, button, go, inspect };
}

export async function launchApp(home, env = {}, { keepSize = false } = {}) {
  const electron = await _electron.launch({
    executablePath: ensureElectron().executablePath,
    args: ['.', '--disable-gpu', ...ELECTRON_FLAGS],
    env: { ...process.env, TANKFIT_HOME: home, ...env },
    timeout: 120_000,
  });
  const tools = pageTools(await electron.firstWindow({ timeout: 120_000 }));
  const resize = (width, height) =>
    electron.evaluate(({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setSize(...size), [width, height]);
  if (!keepSize) await resize(1366, 768);
  return {
    ...tools,
    electron,
    resize,
    /** Native dialogs cannot be clicked, so these answer them. */
    willOpen: (...filePaths) =>
      electron.evaluate(({ dialog }, filePaths) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
      }, filePaths),
    willSaveAs: (filePath) =>
      electron.evaluate(({ dialog }, filePath) => {
        dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      }, filePath),
    kill: async () => {
      const closed = electron.waitForEvent('close');
      process.kill(await electron.evaluate(() => process.pid), 'SIGKILL');
      await closed;
    },
    /** Quits as a user would, agreeing to any warning. */
    quit: async () => {
      await electron
        .evaluate(({ dialog }) => {
          dialog.showMessageBox = async () => ({ response: 1 });
        })
        .catch(() => undefined);
      await electron.close().catch(() => undefined);
    },
  };
}

/** `launch()` starts the real app on `home`, where jobs lie in `jobs/`. Any error in the page fails the test. */
export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  home: async ({}, use, testInfo) => {
    const home = testInfo.outputPath('home');
    mkdirSync(join(home, 'jobs'), { recursive: true });
    await use(home);
  },
  launch: async ({ home }, use, testInfo) => {
    const apps = [];
    await use(async (env, options) => {
      apps.push(await launchApp(home, env, options));
      return apps.at(-1);
    });
    if (testInfo.status !== 'passed')
      await apps
        .at(-1)
        ?.page.screenshot({ path: testInfo.outputPath('failed.png') })
        .catch(() => undefined);
    for (const app of apps) await app.quit();
    expect(
      apps.flatMap((app) => app.problems),
      'errors in the page',
    ).toEqual([]);
  },
});
