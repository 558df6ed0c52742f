import { createHash, randomUUID } from 'node:crypto';
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname, tmpdir, uptime } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod';
import { UserError } from '../../shared/errors.ts';
import { errorCode, fileError } from '../system/files.ts';

export const JOB_LOCK_FILE = 'job.lock';

const HEARTBEAT_MS = 10_000;
/** For a holder that cannot be looked up: one on another computer, or one whose process id may have been reused. */
const SILENT_HOLDER_MS = 120_000;
/** A lock is empty for an instant between being made and being written. */
const UNWRITTEN_MS = 2000;

const holderSchema = z.object({ pid: z.int().positive(), host: z.string(), started: z.string().nullable() });

export interface Lock {
  release(): void;
}

/** Keeps a second program from running a test in this job. */
export function lockJob(folder: string): Lock {
  return takeLock(join(folder, JOB_LOCK_FILE), `The job ${folder}`);
}

/** Keeps a second program on this computer from driving the heater that `key` identifies. */
export function lockHeater(key: string, name: string): Lock {
  const digest = createHash('sha256').update(key).digest('hex').slice(0, 24);
  return takeLock(join(tmpdir(), `tankfit-heater-${digest}.lock`), `The heater "${name}"`);
}

/** `subject` names what is locked, in the refusal. */
export function takeLock(path: string, subject: string): Lock {
  const content = JSON.stringify({
    pid: process.pid,
    host: hostname(),
    started: startOf(process.pid),
    id: randomUUID(),
  });
  if (!create(path, content)) {
    const found = readOrNull(path);
    const holder = found === null ? null : liveHolder(path, found);
    // Reading it again narrows the instant in which two programs could both clear a dead holder's lock.
    if (holder === null && readOrNull(path) === found) remove(path);
    if (holder !== null || !create(path, content)) {
      throw new UserError('refused', `${subject} is in use by ${holder ?? 'another TankFit'}. End that one first.`);
    }
  }
  const heartbeat = setInterval(() => touch(path), HEARTBEAT_MS).unref();
  return {
    release: () => {
      clearInterval(heartbeat);
      if (readOrNull(path) === content) remove(path);
    },
  };
}

function create(path: string, content: string): boolean {
  try {
    writeFileSync(path, content, { flag: 'wx' });
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw fileError('write', path, error);
  }
}

function remove(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Names the lock's holder; null where it has died. */
function liveHolder(path: string, content: string): string | null {
  const ageMs = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  const holder = parseHolder(content);
  if (!holder) return ageMs < UNWRITTEN_MS ? 'another TankFit' : null;
  if (holder.host !== hostname()) return ageMs < SILENT_HOLDER_MS ? `a TankFit on ${holder.host}` : null;
  const alive =
    holder.started === null
      ? isRunning(holder.pid) && ageMs < Math.min(SILENT_HOLDER_MS, uptime() * 1000)
      : startOf(holder.pid) === holder.started;
  return alive ? `another TankFit (process ${holder.pid})` : null;
}

function parseHolder(content: string): z.output<typeof holderSchema> | null {
  try {
    return holderSchema.parse(JSON.parse(content));
  } catch {
    return null;
  }
}

/** On Linux, tells a living process from any other that ever had its id. Null elsewhere, and for a dead one. */
function startOf(pid: number): string | null {
  const fields = readOrNull(`/proc/${pid}/stat`)?.split(') ').at(-1)?.split(' ');
  if (!fields || fields[0] === 'Z') return null;
  return `${readOrNull('/proc/sys/kernel/random/boot_id')?.trim()} ${fields[19]}`;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

function readOrNull(path: string): string | null {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return null;
  }
}

function touch(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // A disk that has gone is reported by whatever writes to it next.
  }
}
