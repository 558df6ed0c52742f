import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, rm, rmdir, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { type Entry, openPromise, type ZipFile } from 'yauzl';
import { messageOf, UserError } from '../../shared/errors.ts';
import { type Job, parseJob } from '../../shared/job/job.ts';
import { portableName } from '../../shared/log/portable-name.ts';
import { parseJson, parseWith, refuseNewerFormat } from '../../shared/parse.ts';
import { endTest } from '../../shared/procedure/guided/state.ts';
import { appendEvent } from '../jobs/events.ts';
import { importedPaths } from '../jobs/imports.ts';
import { JOB_FILE, makeFolder } from '../jobs/job-store.ts';
import { progressOf } from '../station/job-writer.ts';
import { fileError, readTextFile, renameWhenFree, writeJsonFile } from '../system/files.ts';
import {
  hashing,
  JOB_FILE_VERSION,
  JOB_LIMITS,
  LARGEST_JOB_BYTES,
  MANIFEST_NAME,
  type Manifest,
  MOST_FILES,
  manifestSchema,
} from './contents.ts';

const PROFILE_FILE = 'heater-profile.json';
const LARGEST_MANIFEST_BYTES = 2 ** 22;

const isFileSystemError = (error: unknown): boolean => error instanceof Error && 'syscall' in error;

function isPlainPath(path: string): boolean {
  const isPlain = (part: string): boolean => !/^\.{0,2}$|[\\\p{Cc}]/u.test(part);
  return path.split('/').every(isPlain) && !path.endsWith('.lock');
}

/** Checks every name and size before anything is written. The ZIP reader then holds each entry to its size. */
async function listEntries(zip: ZipFile, source: string): Promise<Map<string, Entry>> {
  const tooLarge = new UserError('input', `${source} is past the limit of ${JOB_LIMITS}. Check that it is a job file.`);
  if (zip.entryCount > MOST_FILES) throw tooLarge;
  const entries = new Map<string, Entry>();
  let bytes = 0;
  for await (const entry of zip.eachEntry()) {
    bytes += entry.uncompressedSize;
    if (bytes > LARGEST_JOB_BYTES) throw tooLarge;
    entries.set(entry.fileName, entry);
  }
  return entries;
}

async function readManifest(zip: ZipFile, entry: Entry | undefined, source: string): Promise<Manifest> {
  if (!entry || entry.uncompressedSize > LARGEST_MANIFEST_BYTES) throw new Error(`it has no ${MANIFEST_NAME}`);
  const name = `${source}, ${MANIFEST_NAME}`;
  const value = parseJson(await text(await zip.openReadStreamPromise(entry)), name);
  refuseNewerFormat(value, { noun: 'job file', version: JOB_FILE_VERSION }, source);
  return parseWith(manifestSchema, value, name);
}

async function extract(zip: ZipFile, source: string, folder: string): Promise<void> {
  const entries = await listEntries(zip, source);
  const { files } = await readManifest(zip, entries.get(MANIFEST_NAME), source);
  if (!files.some(({ path }) => path === JOB_FILE)) throw new Error(`it has no ${JOB_FILE}`);
  for (const { path, sha256 } of files) {
    const entry = entries.get(path);
    if (!entry || !isPlainPath(path)) throw new Error(`"${path}" is missing or is no plain path`);
    const target = join(folder, ...path.split('/').map(portableName));
    await mkdir(dirname(target), { recursive: true });
    const checked = hashing(await zip.openReadStreamPromise(entry), (found) => {
      if (found !== sha256) throw new Error(`"${path}" has changed`);
    });
    await writeFile(target, checked, { flag: 'wx' });
  }
}

async function extractFile(source: string, folder: string): Promise<void> {
  let zip: ZipFile | undefined;
  try {
    zip = await openPromise(source, { autoClose: false, strictFileNames: true });
    await extract(zip, source, folder);
  } catch (error) {
    if (error instanceof UserError) throw error;
    if (isFileSystemError(error))
      throw zip ? fileError('write', dirname(folder), error) : fileError('read', source, error);
    const cause = zip ? messageOf(error) : 'it is no complete ZIP file';
    throw new UserError('input', `${source} is damaged or is not a TankFit job file: ${cause}. Ask for it again.`);
  } finally {
    zip?.close();
  }
}

/** A copy must never reach for the sender's heater by itself, so it arrives unconnected and with no test to resume. */
async function detach(folder: string, source: string): Promise<Job> {
  const name = `${source}, ${JOB_FILE}`;
  const sent = parseJob(parseJson(await readTextFile(join(folder, JOB_FILE)), name), name);
  const { connection, test, takenOver } = sent;
  if (!sent.imports.flatMap((entry) => importedPaths(folder, entry)).every((path) => existsSync(path))) {
    throw new UserError('input', `${source} lacks a log that its job lists. Ask for it again.`);
  }
  const job: Job = {
    ...sent,
    id: randomUUID(),
    copyOf: { id: sent.copyOf?.id ?? sent.id, updatedAt: sent.updatedAt },
    archived: undefined,
    connection: connection?.kind === 'practice' ? connection : null,
    controller: null,
    takenOver: null,
    test: test?.outcome === 'unfinished' ? { ...test, ...progressOf(endTest(test.checkpoint, 'stopped')) } : test,
  };
  await writeJsonFile(join(folder, JOB_FILE), job);
  if (connection?.kind === 'profile') await writeJsonFile(join(folder, PROFILE_FILE), connection.profile);
  const warning = takenOver ? ' When it was saved, the heater had not been handed back yet.' : '';
  appendEvent(folder, {
    at: new Date().toISOString(),
    code: 'opened-from-file',
    message: `Opened from ${basename(source)}.${warning}`,
  });
  return job;
}

/** Opens a job file into `folder`, which must be new or empty. After a failure nothing is left behind. */
export async function unpackJob(source: string, folder: string): Promise<Job> {
  const staging = join(dirname(resolve(folder)), `.opening-${randomUUID()}`);
  await makeFolder(staging);
  try {
    await extractFile(source, staging);
    const job = await detach(staging, source);
    await rmdir(folder).catch(() => undefined);
    if (existsSync(folder))
      throw new UserError('input', `${folder} already exists and is not empty. Name a new folder.`);
    await renameWhenFree(staging, folder);
    return job;
  } catch (error) {
    await rm(staging, { recursive: true, force: true });
    throw fileError('write', folder, error);
  }
}
