import { createReadStream } from 'node:fs';
import { lstat, readdir } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import { type PassThrough, Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import { UserError } from '../../shared/errors.ts';
import type { Job } from '../../shared/job/job.ts';
import { APP_VERSION } from '../../shared/version.ts';
import { EVENTS_FILE, readEvents } from '../jobs/events.ts';
import { importedPaths } from '../jobs/imports.ts';
import { JOB_FILE, readJob } from '../jobs/job-store.ts';
import { liveInFolder, SAMPLES_FILE } from '../jobs/samples-file.ts';
import { fileError, writeFileAtomically } from '../system/files.ts';
import {
  type Chunks,
  hashing,
  JOB_FILE_FORMAT,
  JOB_FILE_VERSION,
  JOB_LIMITS,
  LARGEST_JOB_BYTES,
  MANIFEST_NAME,
  type Manifest,
  MOST_FILES,
} from './contents.ts';

/** Only what TankFit itself writes travels, since a job's folder may hold anything else, such as a token. */
const KEPT_FILES = [SAMPLES_FILE, 'model.json', 'household.json', 'study-everyday.json', 'study-paper.json'];
const KEPT_FOLDERS = ['fits', 'earlier-fits'];

const SECRET_WORD = '(?:password|passwd|token|secret|api_?key)';

/** TankFit stores no secret in a job, but a user may have typed one into an address. */
function withoutSecrets(_key: string, value: unknown): unknown {
  if (typeof value !== 'string') return value;
  return value
    .replace(/:\/\/[^\s/]*@/g, '://')
    .replace(new RegExp(`([?&]\\w{0,20}${SECRET_WORD}=)[^\\s&]*`, 'gi'), '$1');
}

async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

async function storedPaths(folder: string, job: Job): Promise<string[]> {
  const optional = [...KEPT_FILES.map((name) => join(folder, name)), join(liveInFolder(folder), SAMPLES_FILE)];
  for (const name of KEPT_FOLDERS) {
    const inside = await readdir(join(folder, name)).catch(() => []);
    optional.push(...inside.filter((file) => file.endsWith('.json')).map((file) => join(folder, name, file)));
  }
  const required = job.imports.flatMap((entry) => importedPaths(folder, entry));
  const paths: string[] = [];
  let bytes = 0;
  for (const path of [...optional, ...required]) {
    const found = await lstat(path).catch(() => undefined);
    if (found?.isFile()) paths.push(path);
    else if (required.includes(path)) {
      throw new UserError('input', `The job's log ${path} is missing. Put it back, or remove it on the Logs screen.`);
    }
    bytes += found?.size ?? 0;
  }
  if (bytes < LARGEST_JOB_BYTES && paths.length < MOST_FILES - 3) return paths;
  throw new UserError('input', `${folder} is past a job file's limit of ${JOB_LIMITS}. Remove some logs from the job.`);
}

/** Writes a job as one ZIP file. It streams, so it may run while a test is still recording. */
export async function packJob(folder: string, path: string): Promise<void> {
  const job = await readJob(folder);
  const stored = await storedPaths(folder, job);
  if ([join(folder, JOB_FILE), join(folder, EVENTS_FILE), ...stored].some((own) => resolve(own) === resolve(path))) {
    throw new UserError('input', `${path} is a part of the job. Choose another name.`);
  }
  const events = (await readEvents(folder)).map((event) => `${JSON.stringify(event, withoutSecrets)}\n`);
  const manifest: Manifest = {
    format: JOB_FILE_FORMAT,
    formatVersion: JOB_FILE_VERSION,
    appVersion: APP_VERSION,
    files: [],
  };
  const zip = new ZipFile();
  const output = zip.outputStream as PassThrough;
  const fail = (error: Error): void => void output.destroy(error);
  const add = (name: string, content: () => Chunks): void => {
    zip.addReadStreamLazy(name, (ready) => ready(null, Readable.from(content()).on('error', fail)));
  };
  const addListed = (name: string, chunks: Chunks): void =>
    add(name, () => hashing(chunks, (sha256) => manifest.files.push({ path: name, sha256 })));
  zip.on('error', fail);
  // A failure may come before the writer starts to read, and it then finds it in the stream's state.
  output.on('error', () => undefined);
  addListed(JOB_FILE, [Buffer.from(JSON.stringify(job, withoutSecrets, 2))]);
  addListed(EVENTS_FILE, [Buffer.from(events.join(''))]);
  for (const file of stored) addListed(relative(folder, file).split(sep).join('/'), chunksOf(file));
  add(MANIFEST_NAME, () => [Buffer.from(JSON.stringify(manifest, null, 2))]);
  zip.end();
  await writeFileAtomically(path, output);
}
