import { randomUUID } from 'node:crypto';
import { BrowserWindow, session } from 'electron';
import { APP_URL } from './app-protocol.ts';

const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; img-src data:",
};

/** Prints a page in a hidden window that has no script, no preload and a session of its own. */
export async function printToPdf(page: string): Promise<Uint8Array> {
  const own = session.fromPartition(`print-${randomUUID()}`);
  own.setSpellCheckerEnabled(false);
  own.setSpellCheckerLanguages([]);
  own.protocol.handle(new URL(APP_URL).protocol.slice(0, -1), () => new Response(page, { headers: HEADERS }));
  const window = new BrowserWindow({
    show: false,
    webPreferences: { session: own, javascript: false, sandbox: true, contextIsolation: true, spellcheck: false },
  });
  try {
    await window.loadURL(APP_URL);
    return await window.webContents.printToPDF({
      preferCSSPageSize: true,
      printBackground: true,
      generateTaggedPDF: true,
    });
  } finally {
    window.destroy();
  }
}
