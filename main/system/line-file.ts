import { appendFileSync, closeSync, fstatSync, ftruncateSync, openSync, readSync } from 'node:fs';
import { fileError } from './files.ts';

const LONGEST_LINE_BYTES = 65_536;
const NEWLINE = 0x0a;

/** Opens a file of lines for appending, without the torn last line that a crash or a full disk may have left. */
export function openLineFile(path: string): number {
  const descriptor = openSync(path, 'a+');
  try {
    const { size } = fstatSync(descriptor);
    const tail = Buffer.alloc(Math.min(size, LONGEST_LINE_BYTES));
    readSync(descriptor, tail, 0, tail.length, size - tail.length);
    const wholeBytes = size - tail.length + tail.lastIndexOf(NEWLINE) + 1;
    if (wholeBytes < size) truncate(path, wholeBytes);
    return descriptor;
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}

/** Windows cannot shorten a file through a handle that was opened for appending. */
function truncate(path: string, bytes: number): void {
  const descriptor = openSync(path, 'r+');
  try {
    ftruncateSync(descriptor, bytes);
  } finally {
    closeSync(descriptor);
  }
}

export function appendLine(path: string, line: string): void {
  try {
    const descriptor = openLineFile(path);
    try {
      appendFileSync(descriptor, `${line}\n`);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw fileError('write', path, error);
  }
}
