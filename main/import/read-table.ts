import { type FileHandle, open } from 'node:fs/promises';
import { UserError } from '../../shared/errors.ts';
import { DelimitedReader } from '../../shared/log/import/delimited.ts';
import { checkLimit, LIMITS } from '../../shared/log/import/limits.ts';
import type { Table } from '../../shared/log/import/table.ts';
import { errorCode, fileError } from '../system/files.ts';
import { LogDecoder } from './text-decoder.ts';

/** Long enough to reach past any title rows. */
const HEAD_BYTES = 2 ** 18;
/** Small enough that a piece's cells are garbage before the collector has to move them. */
const PIECE_BYTES = 2 ** 15;
const READ_BYTES = 2 ** 20;

const OTHER_FORMATS: [signature: RegExp, what: string, remedy: string][] = [
  [/^\xd0\xcf.\xe0/, 'an old or password-protected Excel workbook', 'Save it as .xlsx or CSV, without a password.'],
  [/^(\p{Cc}\x8b|7z\xbc|Rar!)/u, 'a compressed archive', 'Unpack it first.'],
  [/^(%PDF|\x89PNG|\xff\xd8\xff|GIF8)/, 'a picture or a PDF', 'Export the readings as CSV.'],
  [/^SQLite format/, 'a database', 'Export the readings as CSV.'],
  [/^(\xef\xbb\xbf)?\s*(\{\s*"|\[\s*[[{])/, 'JSON, not a table', 'Export the readings as CSV.'],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i, 'a web page or XML, not a table', 'Export the readings as CSV.'],
];

async function readBytes(file: FileHandle, count: number, position: number | null = null): Promise<Buffer> {
  const buffer = Buffer.allocUnsafe(count);
  let filled = 0;
  while (filled < count) {
    const { bytesRead } = await file.read(buffer, filled, count - filled, position === null ? null : position + filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return buffer.subarray(0, filled);
}

function countLines(bytes: Buffer): number {
  const lineEnd = bytes.includes(10) ? 10 : 13;
  let count = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === lineEnd) count++;
  return count;
}

/** Sizes the columns in advance, and refuses a file with too many rows before any is parsed. */
async function expectedRows(file: FileHandle, path: string, head: Buffer, size: number): Promise<number> {
  const estimate = Math.ceil((countLines(head) * size) / Math.max(1, head.length));
  if (estimate < LIMITS.rows / 2) return Math.ceil(estimate * 1.05);
  let lines = 0;
  for (let position = 0; position < size; position += READ_BYTES) {
    lines += countLines(await readBytes(file, READ_BYTES, position));
    checkLimit(path, 'rows', lines - 1000);
  }
  return Math.min(lines + 1, LIMITS.rows);
}

function refuseOtherFormats(path: string, head: Buffer, text: string): void {
  const opening = head.toString('latin1', 0, 200);
  const [, what, remedy] = OTHER_FORMATS.find(([signature]) => signature.test(opening)) ?? [];
  if (what) throw new UserError('input', `${path} is ${what}. ${remedy}`);
  const controls = text.slice(0, 4000).replace(/[\P{Cc}\s\0]/gu, '').length;
  if (controls > 20 && controls > Math.min(text.length, 4000) / 20) {
    throw new UserError('input', `${path} is not text. Export the readings from the logger's own program as CSV.`);
  }
}

async function readText(
  file: FileHandle,
  path: string,
  head: Buffer,
  size: number,
  onRead: (fraction: number) => void,
): Promise<Table> {
  const decoder = new LogDecoder(head);
  const opening = decoder.decode(head, head.length < HEAD_BYTES);
  refuseOtherFormats(path, head, opening);
  const reader = new DelimitedReader(path, await expectedRows(file, path, head, size));
  reader.write(opening);
  for (let total = head.length, isLast = total < HEAD_BYTES; !isLast; ) {
    const bytes = await readBytes(file, READ_BYTES);
    total += bytes.length;
    isLast = bytes.length < READ_BYTES;
    checkLimit(path, 'bytes', total);
    for (let at = 0, end = 0; at < bytes.length; at = end) {
      // A piece that ends with a line is parsed without being copied again.
      end = Math.min(bytes.indexOf(10, at + PIECE_BYTES) + 1 || bytes.length, at + 2 * PIECE_BYTES);
      reader.write(decoder.decode(bytes.subarray(at, end), false));
    }
    onRead(total / Math.max(size, total));
  }
  reader.write(decoder.decode(Buffer.alloc(0), true));
  return reader.finish(decoder.encoding);
}

/** Reads a text file or a workbook, told apart by their content. */
export async function readTable(
  path: string,
  sheet: string | undefined,
  onRead: (fraction: number) => void,
): Promise<Table> {
  let file: FileHandle | undefined;
  try {
    file = await open(path, 'r');
    const { size } = await file.stat();
    checkLimit(path, 'bytes', size);
    const head = await readBytes(file, HEAD_BYTES);
    if (head.toString('latin1', 0, 4) !== 'PK\x03\x04') return await readText(file, path, head, size, onRead);
    const { readWorkbook } = await import('./workbook.ts');
    return await readWorkbook(path, await readBytes(file, size, 0), sheet);
  } catch (error) {
    throw errorCode(error) ? fileError('read', path, error) : error;
  } finally {
    await file?.close();
  }
}
