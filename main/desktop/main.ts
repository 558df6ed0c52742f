import { join } from 'node:path';
import { app, Menu } from 'electron';
import { APP_VERSION } from '../../shared/version.ts';
import { registerAppScheme, serveApp } from './app-protocol.ts';
import { openIpcGate } from './ipc-gate.ts';
import { applyTheme, showMenu } from './menu.ts';
import { ICON_PATH, PORTABLE_HOME } from './paths.ts';
import { quitThrough } from './quitting.ts';
import { confinePages, mainWindow, openMainWindow } from './window.ts';

function start(): void {
  confinePages();
  serveApp();
  applyTheme();
  quitThrough(openMainWindow());
  openIpcGate();
  showMenu();
  app.setAboutPanelOptions({ applicationName: 'TankFit', applicationVersion: APP_VERSION, iconPath: ICON_PATH });
}

if (PORTABLE_HOME) app.setPath('userData', join(PORTABLE_HOME, 'settings'));
registerAppScheme();
// Saves Electron from building its default menu first.
Menu.setApplicationMenu(null);

if (app.requestSingleInstanceLock()) {
  app.on('second-instance', () => mainWindow()?.show());
  // Not awaited: Electron becomes ready only after this module has been evaluated.
  void app.whenReady().then(start);
} else {
  app.exit();
}
