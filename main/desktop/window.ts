import { app, BrowserWindow, nativeTheme, screen, session } from 'electron';
import { type DesktopEvent, EVENT_CHANNEL } from '../../shared/api/desktop/bridge.ts';
import { APP_URL } from './app-protocol.ts';
import { ICON_PATH, PRELOAD_PATH } from './paths.ts';
import { changeSettings, settings, type WindowPlace } from './settings.ts';

let shown: BrowserWindow | undefined;

export const mainWindow = (): BrowserWindow | undefined => (shown?.isDestroyed() ? undefined : shown);

export function tellWindow(event: DesktopEvent): void {
  mainWindow()?.webContents.send(EVENT_CHANNEL, event);
}

/** No page gets a permission, leaves its address, opens a window or reaches the network. */
export function confinePages(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_page, _permission, answer) => answer(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.webRequest.onBeforeRequest(
    { urls: ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*'] },
    (_request, answer) => answer({ cancel: true }),
  );
  app.on('web-contents-created', (_event, page) => {
    page.setWindowOpenHandler(() => ({ action: 'deny' }));
    page.on('will-navigate', (event) => event.preventDefault());
    page.on('will-attach-webview', (event) => event.preventDefault());
  });
}

/** The remembered place, less its position if that screen has since been unplugged. */
function placeOnScreen({ x, y, width, height }: WindowPlace): Partial<WindowPlace> {
  if (x === undefined || y === undefined) return { width, height };
  const area = screen.getDisplayMatching({ x, y, width, height }).workArea;
  const visible = x + width > area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
  return visible ? { x, y, width, height } : { width, height };
}

export function openMainWindow(): BrowserWindow {
  const place = settings().window;
  const window = new BrowserWindow({
    ...placeOnScreen(place),
    minWidth: 1024,
    minHeight: 640,
    title: 'TankFit',
    icon: ICON_PATH,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1f1f1f' : '#f5f7f9',
    webPreferences: {
      preload: PRELOAD_PATH,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (place.maximized) window.maximize();
  window.on(
    'close',
    () => void changeSettings({ window: { ...window.getNormalBounds(), maximized: window.isMaximized() } }),
  );
  // The test lives in this process, so a crashed page only needs loading again.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit' && reason !== 'launch-failed') window.reload();
  });
  void window.loadURL(APP_URL);
  shown = window;
  return window;
}
