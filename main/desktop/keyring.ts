import { safeStorage } from 'electron';
import * as z from 'zod';
import { refuseNewerFormat } from '../../shared/parse.ts';
import { type SecretLookup, secretsFromEnvironment } from '../heaters/secrets.ts';
import { readJsonFile, writeJsonFile } from '../system/files.ts';
import { oneAtATime } from '../system/one-at-a-time.ts';
import { settingsPath } from './paths.ts';

const FILE_NAME = 'secrets.json';
const FORMAT = { noun: 'password file', version: 1 };
const fileSchema = z.object({ formatVersion: z.literal(FORMAT.version), encrypted: z.record(z.string(), z.string()) });

const typedSinceStart = new Map<string, string>();
const inTurn = oneAtATime();

/** Without a keyring, Linux "encrypts" with a fixed key, which protects nothing. */
function hasKeyring(): boolean {
  if (!safeStorage.isEncryptionAvailable()) return false;
  return process.platform !== 'linux' || !['basic_text', 'unknown'].includes(safeStorage.getSelectedStorageBackend());
}

async function readEncrypted(): Promise<Map<string, string>> {
  const stored = await readJsonFile(settingsPath(FILE_NAME)).catch(() => null);
  refuseNewerFormat(stored, FORMAT, settingsPath(FILE_NAME));
  return new Map(Object.entries(fileSchema.safeParse(stored).data?.encrypted ?? {}));
}

// Electron 41 has only the blocking methods, which later versions deprecate.
async function encrypt(value: string): Promise<Buffer> {
  return typeof safeStorage.encryptStringAsync === 'function'
    ? safeStorage.encryptStringAsync(value)
    : safeStorage.encryptString(value);
}

async function decrypt(name: string, encrypted: Buffer): Promise<string> {
  if (typeof safeStorage.decryptStringAsync !== 'function') return safeStorage.decryptString(encrypted);
  const { result, shouldReEncrypt } = await safeStorage.decryptStringAsync(encrypted);
  if (shouldReEncrypt) await setSecret(name, result);
  return result;
}

/** Gives false where there is no keyring, so that the secret lasts only until the app quits. */
export async function setSecret(name: string, value: string): Promise<boolean> {
  typedSinceStart.set(name, value);
  if (!hasKeyring()) return false;
  await inTurn(async () => {
    const all = (await readEncrypted()).set(name, (await encrypt(value)).toString('base64'));
    await writeJsonFile(
      settingsPath(FILE_NAME),
      { formatVersion: FORMAT.version, encrypted: Object.fromEntries(all) },
      0o600,
    );
  });
  return true;
}

/** Undefined where the user has to type it, which includes a keyring that can no longer read it. */
export async function getSecret(name: string): Promise<string | undefined> {
  if (typedSinceStart.has(name)) return typedSinceStart.get(name);
  const encrypted = (await readEncrypted().catch(() => undefined))?.get(name);
  if (encrypted === undefined || !hasKeyring()) return undefined;
  return decrypt(name, Buffer.from(encrypted, 'base64')).catch(() => undefined);
}

/** What the user typed in the app or, failing that, the environment variable. */
export const secretsFromKeyring: SecretLookup = async (request) =>
  (await getSecret(request.account)) || secretsFromEnvironment(request);
