import { dirname, extname, join } from 'node:path';
import { dialog, type FileFilter, type OpenDialogOptions } from 'electron';
import { writeFileAtomically } from '../system/files.ts';
import { changeSettings, settings } from './settings.ts';
import { mainWindow } from './window.ts';

async function choose(options: OpenDialogOptions): Promise<string[]> {
  const window = mainWindow();
  if (!window) return [];
  const { filePaths } = await dialog.showOpenDialog(window, { defaultPath: settings().lastFolder, ...options });
  if (filePaths.length > 0) await changeSettings({ lastFolder: dirname(filePaths[0]) });
  return filePaths;
}

/** Empty where the user cancelled. */
export function chooseFiles(title: string, filters: FileFilter[], several = false): Promise<string[]> {
  return choose({
    title,
    filters: [...filters, { name: 'All files', extensions: ['*'] }],
    properties: several ? ['openFile', 'multiSelections'] : ['openFile'],
  });
}

export async function chooseFolder(title: string): Promise<string | null> {
  return (await choose({ title, properties: ['openDirectory', 'createDirectory'] })).at(0) ?? null;
}

/** Gives the index of the answer. Closing the dialog gives the first. */
export async function askUser(message: string, detail: string, buttons: string[]): Promise<number> {
  const window = mainWindow();
  const options = { type: 'question' as const, message, detail, buttons, defaultId: 0, cancelId: 0 };
  return window ? (await dialog.showMessageBox(window, options)).response : 0;
}

/** Asks where to save. The suggested name may hold any text of the user's. Null where the user cancelled. */
export async function chooseSavePath(suggestedName: string, kind: string): Promise<string | null> {
  const window = mainWindow();
  if (!window) return null;
  const fileName = suggestedName.replace(/[<>:"/\\|?*\p{Cc}]+/gu, '-').slice(-120);
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(settings().lastFolder, fileName),
    filters: [{ name: kind, extensions: [extname(fileName).slice(1)] }],
  });
  if (canceled || !filePath) return null;
  await changeSettings({ lastFolder: dirname(filePath) });
  return filePath;
}

/** Asks where to save, then makes the content and writes it. Gives the path, or null where the user cancelled. */
export async function saveAs(
  suggestedName: string,
  kind: string,
  makeContent: () => string | Uint8Array | Promise<string | Uint8Array>,
): Promise<string | null> {
  const path = await chooseSavePath(suggestedName, kind);
  if (path) await writeFileAtomically(path, await makeContent());
  return path;
}
