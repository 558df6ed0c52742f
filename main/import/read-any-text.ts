import { readBytesUpTo } from '../system/files.ts';
import { LogDecoder } from './text-decoder.ts';

/** A small file from another program, in whichever encoding that saved it. */
export async function readAnyText(path: string, largestBytes?: number): Promise<string> {
  const bytes = await readBytesUpTo(path, largestBytes);
  return new LogDecoder(bytes).decode(bytes, true);
}
