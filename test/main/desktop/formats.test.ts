import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { APP_VERSION } from '../../../shared/version.ts';
import { fixture, scratchFolder } from '../../support/paths.ts';

const ACCOUNT = 'http://127.0.0.1:8080';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** The app's modules as at a new start, with a version 1 file in its folder and a stand-in for the keyring. */
async function startWith(name, change = {}) {
  const folder = scratchFolder();
  const path = join(folder, `${name}.json`);
  const stored = { ...readJson(fixture(`formats/${name}-v1.json`)), ...change };
  writeFileSync(path, JSON.stringify(stored));
  vi.resetModules();
  vi.doMock('electron', () => ({
    app: { getPath: () => folder, getLocaleCountryCode: () => 'NL' },
    safeStorage: {
      isEncryptionAvailable: () => true,
      getSelectedStorageBackend: () => 'gnome_libsecret',
      encryptString: (text) => Buffer.from(`sealed:${text}`),
      decryptString: (bytes) => bytes.toString().slice('sealed:'.length),
    },
  }));
  const settings = await import('../../../main/desktop/settings.ts');
  const keyring = await import('../../../main/desktop/keyring.ts');
  const drafts = await import('../../../main/desktop/drafts.ts');
  return { path, stored, ...settings, ...keyring, ...drafts };
}

test('settings of version 1 open, and survive a change', async () => {
  const { path, stored, settings, changeSettings } = await startWith('settings');
  expect(settings()).toEqual(stored);
  await changeSettings({ units: 'metric' });
  expect(readJson(path)).toEqual({ ...stored, units: 'metric' });
});

test('newer settings are left alone, and a change lasts until the app quits', async () => {
  const { path, stored, settings, changeSettings } = await startWith('settings', { formatVersion: 2, language: 'nl' });
  await changeSettings({ units: 'metric' });
  expect(settings().units).toBe('metric');
  expect(readJson(path)).toEqual(stored);
});

test('secrets of version 1 open, and survive the saving of another', async () => {
  const { path, getSecret, setSecret } = await startWith('secrets');
  expect(await setSecret('other', 'attic')).toBe(true);
  expect(await getSecret(ACCOUNT)).toBe('cellar');
  expect(Object.keys(readJson(path).encrypted)).toEqual([ACCOUNT, 'other']);
});

test('newer secrets are neither read nor replaced', async () => {
  const { path, stored, getSecret, setSecret } = await startWith('secrets', { formatVersion: 2 });
  expect(await getSecret(ACCOUNT)).toBeUndefined();
  await expect(setSecret('other', 'attic')).rejects.toThrow(/secrets\.json has format version 2.*Update TankFit/);
  expect(readJson(path)).toEqual(stored);
});

test('drafts of version 1 open, and survive the keeping of another', async () => {
  const { path, stored, readDrafts, keepDraft } = await startWith('drafts', { appVersion: APP_VERSION });
  expect(await readDrafts()).toEqual(stored.drafts);
  await keepDraft('other', '"typed"');
  await expect.poll(() => readJson(path).drafts, { timeout: 30_000 }).toEqual({ ...stored.drafts, other: '"typed"' });
});

test("another release's drafts are not put into this one's forms", async () => {
  const { readDrafts } = await startWith('drafts', { appVersion: '0.0.1' });
  expect(await readDrafts()).toEqual({});
});
