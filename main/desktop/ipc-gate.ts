import { type IpcMainInvokeEvent, ipcMain } from 'electron';
import { type CallReply, REQUEST_CHANNEL } from '../../shared/api/desktop/bridge.ts';
import { toFailure, UserError } from '../../shared/errors.ts';
import { isAppUrl } from './app-protocol.ts';
import { mainWindow } from './window.ts';

function isFromOurPage({ sender, senderFrame }: IpcMainInvokeEvent): boolean {
  return (
    sender === mainWindow()?.webContents &&
    senderFrame !== null &&
    senderFrame.parent === null &&
    isAppUrl(senderFrame.url)
  );
}

/** The one way from the window into the main process. */
export function openIpcGate(): void {
  // The handlers load while the window does.
  const dispatcher = import('./dispatch.ts');
  ipcMain.handle(REQUEST_CHANNEL, async (event, request: unknown): Promise<CallReply> => {
    try {
      if (!isFromOurPage(event)) throw new UserError('refused', "Only TankFit's own window may make this call.");
      return { result: await (await dispatcher).dispatch(request) };
    } catch (error) {
      const failure = toFailure(error);
      if (failure.kind === 'internal') console.error(error);
      return { failure };
    }
  });
}
