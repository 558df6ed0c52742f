import { randomUUID } from 'node:crypto';
import { open, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { messageOf, UserError } from '../../shared/errors.ts';
import { parseJson } from '../../shared/parse.ts';

const LARGEST_JSON_BYTES = 16 * 2 ** 20;
const PAUSES_BEFORE_RENAMING_MS = [10, 30, 100, 300, 600];
const HELD_OPEN_CODES = ['EPERM', 'EACCES', 'EBUSY'];

const ADVICE_BY_CODE: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'part of the path is a file, not a folder. Check the path',
  EISDIR: 'it is a folder. Name a file',
  EEXIST: 'a file of that name is in the way. Choose another name',
  EACCES: 'permission is denied. Choose another place, or change its permissions',
  EPERM: 'permission is denied. Close any program that has it open, or choose another place',
  EROFS: 'the disk is read-only. Choose another place',
  ENOSPC: 'the disk is full. Free some space',
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** Words a file system error for the user. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): UserError {
  if (error instanceof UserError) return error;
  const advice = ADVICE_BY_CODE[errorCode(error) ?? ''] ?? messageOf(error);
  return new UserError('input', `Cannot ${action} ${path}: ${advice}.`, { cause: error });
}

export async function readBytesUpTo(path: string, largestBytes: number = LARGEST_JSON_BYTES): Promise<Buffer> {
  try {
    if ((await stat(path)).size > largestBytes) {
      const limit = `${Math.round(largestBytes / 2 ** 20)} MB`;
      throw new UserError('input', `${path} is larger than the limit of ${limit}. Check that it is the right file.`);
    }
    return await readFile(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

export async function readTextFile(path: string, largestBytes?: number): Promise<string> {
  return (await readBytesUpTo(path, largestBytes)).toString('utf8');
}

export async function readJsonFile(path: string): Promise<unknown> {
  return parseJson(await readTextFile(path), path);
}

type Content = string | Uint8Array | AsyncIterable<string | Uint8Array>;

/** After a crash or a power cut the file holds the old content or the new, never a part. */
export async function writeFileAtomically(path: string, content: Content, mode?: number): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    // A device or a pipe is written to, and a link is followed: neither is replaced.
    if (existing && !existing.isFile()) await writeFile(path, content);
    else await replaceFile(existing ? await realpath(path) : path, content, mode);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Windows refuses a rename while anything has the file open: a virus scanner, a sync client, or our own reader. */
export async function renameWhenFree(from: string, to: string): Promise<void> {
  for (const pauseMs of PAUSES_BEFORE_RENAMING_MS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!HELD_OPEN_CODES.includes(errorCode(error) ?? '')) throw error;
      await delay(pauseMs);
    }
  }
  await rename(from, to);
}

async function replaceFile(path: string, content: Content, mode?: number): Promise<void> {
  const temporaryPath = `${path}.${randomUUID()}.tmp`;
  try {
    const file = await open(temporaryPath, 'wx', mode);
    try {
      await writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    await renameWhenFree(temporaryPath, path);
    await syncFolder(dirname(path));
  } catch (error) {
    await rm(temporaryPath, { force: true }).catch(() => undefined);
    throw error;
  }
}

export function writeJsonFile(path: string, value: unknown, mode?: number): Promise<void> {
  return writeFileAtomically(path, `${JSON.stringify(value, null, 2)}\n`, mode);
}

/** Makes a rename durable. Windows and some network disks cannot, and the rename has happened either way. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r').catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}
