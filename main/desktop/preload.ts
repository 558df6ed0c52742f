import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { type Bridge, type DesktopEvent, EVENT_CHANNEL, REQUEST_CHANNEL } from '../../shared/api/desktop/bridge.ts';

const bridge: Bridge<Parameters<typeof webUtils.getPathForFile>[0]> = {
  request: (request) => ipcRenderer.invoke(REQUEST_CHANNEL, request),
  listen: (listener) => {
    const withoutSender = (_sender: unknown, event: DesktopEvent): void => listener(event);
    ipcRenderer.on(EVENT_CHANNEL, withoutSender);
    return () => void ipcRenderer.off(EVENT_CHANNEL, withoutSender);
  },
  pathOf: (file) => webUtils.getPathForFile(file),
};

contextBridge.exposeInMainWorld('tankfit', bridge);
