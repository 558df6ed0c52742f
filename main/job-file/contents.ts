import { createHash } from 'node:crypto';
import * as z from 'zod';

export const JOB_FILE_EXTENSION = 'tankfit';
export const JOB_FILE_FORMAT = 'tankfit-job';
export const JOB_FILE_VERSION = 1;
export const MANIFEST_NAME = 'manifest.json';

export const MOST_FILES = 2000;
export const LARGEST_JOB_BYTES = 2 * 2 ** 30;
export const JOB_LIMITS = `${MOST_FILES} files and ${LARGEST_JOB_BYTES / 2 ** 30} GB`;

export const manifestSchema = z.object({
  format: z.literal(JOB_FILE_FORMAT),
  formatVersion: z.number(),
  appVersion: z.string(),
  files: z.array(z.object({ path: z.string(), sha256: z.string() })),
});
export type Manifest = z.output<typeof manifestSchema>;

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Passes the chunks on, and gives their SHA-256 to `onEnd`. */
export async function* hashing(chunks: Chunks, onEnd: (sha256: string) => void): AsyncGenerator<Uint8Array> {
  const hash = createHash('sha256');
  for await (const chunk of chunks) {
    hash.update(chunk);
    yield chunk;
  }
  onEnd(hash.digest('hex'));
}
