import { expect, test } from './support/app.ts';

const chooseInMenu = ({ electron }, ...labels) =>
  electron.evaluate(({ Menu }, labels) => {
    const find = (parent, label) => parent.submenu.items.find((item) => item.label.replace('&', '') === label);
    labels.reduce(find, { submenu: Menu.getApplicationMenu() }).click();
  }, labels);

const windowSize = ({ electron }) =>
  electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize());

/** Tabs on until the control has the focus, and presses the key there. */
async function press(page, control, key = 'Enter') {
  await expect(control).toBeEnabled();
  for (let tabs = 0; tabs < 40 && !(await control.evaluate((node) => node === document.activeElement)); tabs++)
    await page.keyboard.press('Tab');
  await expect(control).toBeFocused();
  await page.keyboard.press(key);
}

test('runs a test by menu and keyboard, notifies of a new phase, and remembers the window, units and jobs', async ({
  launch,
}) => {
  const first = await launch();
  const { page, button, electron } = first;
  await button('Open an example job').waitFor();
  await chooseInMenu(first, 'File', 'New job…');
  await press(page, button('Fill in the practice tank'));
  await press(page, page.getByRole('radio', { name: 'Metric' }), 'ArrowRight');
  await press(page, page.getByLabel('Tank volume'));
  await press(page, button('Connect to the practice tank'));
  await button('Check the wiring').waitFor();
  await chooseInMenu(first, 'Go', 'Test');
  await button('Start the test').waitFor();
  for (const box of await page.getByRole('checkbox').all()) await press(page, box, 'Space');

  await electron.evaluate(({ BrowserWindow, Notification }) => {
    globalThis.notified = [];
    BrowserWindow.getAllWindows()[0].isFocused = () => false;
    Notification.isSupported = () => true;
    Notification.prototype.show = function () {
      globalThis.notified.push(`${this.title}. ${this.body}`);
    };
  });
  await press(page, button('Start the test'));
  await page.getByRole('heading', { name: 'Keep every hot tap closed' }).waitFor();
  await press(page, page.getByRole('radio', { name: '60×' }), 'ArrowRight');
  await page.getByRole('heading', { name: 'Heating with the upper element' }).waitFor();
  await page.keyboard.press('ArrowLeft');
  expect(await electron.evaluate(() => globalThis.notified)).toContain(
    'Practice: Heating with the upper element. The aim is 122 °F. Keep every hot tap closed.',
  );

  await button('Go on to the next step').dblclick({ delay: 150 });
  await expect(page.getByText('A heating step was ended early.')).toBeVisible();
  await chooseInMenu(first, 'Test', 'Stop the test');
  await expect(page.getByText('The heater is back as it was found')).toBeVisible();
  await expect(page.getByRole('listitem').filter({ hasText: /^Rest/ }), 'a double click skips one step').toContainText(
    'skipped',
  );
  await first.resize(1100, 700);
  await expect.poll(() => windowSize(first)).toEqual([1100, 700]);
  await first.quit();

  const second = await launch({}, { keepSize: true });
  expect(await windowSize(second)).toEqual([1100, 700]);
  await expect(second.page.getByRole('radio', { name: 'US' })).toBeChecked();
  await second.button('Practice').waitFor();
  await chooseInMenu(second, 'Help', 'Open an example job');
  await expect(second.page.getByRole('banner')).toContainText('Example');
  await expect(second.page.getByRole('heading', { name: 'Fit', exact: true })).toBeVisible();
  await chooseInMenu(second, 'File', 'Recent jobs', 'Practice');
  await expect(second.page.getByRole('banner')).toContainText('Practice');
});
