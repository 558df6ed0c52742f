import type { APP_CALLS, Preferences } from '../../../shared/api/desktop/app.ts';
import { saveAs } from '../dialogs.ts';
import { keepDraft, readDrafts } from '../drafts.ts';
import { setSecret } from '../keyring.ts';
import { applyPreferences } from '../menu.ts';
import { settings } from '../settings.ts';
import type { Handlers } from './handler.ts';

function getPreferences(): Preferences {
  const { units, technician, colorScheme } = settings();
  return { units, technician, colorScheme };
}

export const appHandlers: Handlers<typeof APP_CALLS> = {
  getPreferences,
  setPreferences: async (change) => {
    await applyPreferences(change);
    return getPreferences();
  },
  readDrafts,
  keepDraft: ({ key, json }) => keepDraft(key, json),
  saveImage: ({ name, format, bytes }) => saveAs(`${name}.${format}`, `${format.toUpperCase()} image`, () => bytes),
  setSecret: async ({ name, value }) => ({ kept: await setSecret(name, value) }),
};
