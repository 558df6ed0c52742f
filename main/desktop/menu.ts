import { app, Menu, type MenuItemConstructorOptions, nativeTheme } from 'electron';
import type { MenuCommand } from '../../shared/api/desktop/bridge.ts';
import { JOB_SCREEN_NAMES, JOB_SCREENS, type ScreenName } from '../../shared/api/desktop/screens.ts';
import { changeSettings, type Settings, settings } from './settings.ts';
import { tellWindow } from './window.ts';

const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };
const isMac = process.platform === 'darwin';

function item(label: string, command: MenuCommand, accelerator?: string): MenuItemConstructorOptions {
  // A lone ampersand would become a shortcut mark.
  return { label: label.replaceAll('&', '&&'), accelerator, click: () => tellWindow({ kind: 'menu', ...command }) };
}

const screenItem = (label: string, screen: ScreenName, accelerator?: string): MenuItemConstructorOptions =>
  item(label, { command: 'show-screen', screen }, accelerator);

function fileMenu(): MenuItemConstructorOptions[] {
  const recent = settings().recentJobs.map(({ folder, name }) => item(name, { command: 'open-job', folder }));
  return [
    screenItem('New job…', 'new-job', 'CmdOrCtrl+N'),
    screenItem('New job from logs…', 'new-job-from-logs', 'CmdOrCtrl+Shift+N'),
    item('Open job folder…', { command: 'open-job-folder' }, 'CmdOrCtrl+O'),
    item('Open job file…', { command: 'open-job-file' }, 'CmdOrCtrl+Shift+O'),
    { label: 'Recent jobs', enabled: recent.length > 0, submenu: recent },
    SEPARATOR,
    { role: isMac ? 'close' : 'quit' },
  ];
}

function viewMenu(): MenuItemConstructorOptions[] {
  const scheme = (label: string, colorScheme: Settings['colorScheme']): MenuItemConstructorOptions => ({
    label,
    type: 'radio',
    checked: settings().colorScheme === colorScheme,
    click: () => void applyPreferences({ colorScheme }),
  });
  return [
    scheme('Follow the system', 'system'),
    scheme('Light', 'light'),
    scheme('Dark', 'dark'),
    SEPARATOR,
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'resetZoom' },
    { role: 'togglefullscreen' },
    { role: 'reload' },
  ];
}

function goMenu(): MenuItemConstructorOptions[] {
  return [
    screenItem('All jobs', 'jobs', 'CmdOrCtrl+J'),
    SEPARATOR,
    ...JOB_SCREEN_NAMES.map((screen, index) =>
      screenItem(JOB_SCREENS[screen], screen, `CmdOrCtrl+${(index + 1) % 10}`),
    ),
  ];
}

export function applyTheme(): void {
  nativeTheme.themeSource = settings().colorScheme;
}

export function showMenu(): void {
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ role: 'appMenu' } as const] : []),
      { label: '&File', submenu: fileMenu() },
      { role: 'editMenu' },
      { label: '&View', submenu: viewMenu() },
      { label: '&Go', submenu: goMenu() },
      { label: '&Test', submenu: [item('Stop the test', { command: 'stop-test' }, 'CmdOrCtrl+.')] },
      {
        role: 'help',
        submenu: [
          screenItem('TankFit help', 'help', 'F1'),
          item('Open an example job', { command: 'open-example' }),
          { label: 'About TankFit', click: () => app.showAboutPanel() },
        ],
      },
    ]),
  );
}

export async function applyPreferences(change: Partial<Settings>): Promise<void> {
  await changeSettings(change);
  applyTheme();
  showMenu();
  tellWindow({ kind: 'preferences-changed' });
}
