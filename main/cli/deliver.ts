import { realpath } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { UserError } from '../../shared/errors.ts';
import { errorCode, writeFileAtomically } from '../system/files.ts';
import { printNote } from './output.ts';

const existingPath = (path: string): Promise<string | undefined> => realpath(path).catch(() => undefined);

/** Writes an export to `out`, or to standard output. It never replaces a file that it was made from. */
export async function deliver(
  text: string | AsyncIterable<string>,
  out: string | undefined,
  sourcePaths: string[],
): Promise<void> {
  if (out === undefined) {
    // A reader such as `head` may close the pipe early.
    await pipeline(typeof text === 'string' ? [text] : text, process.stdout, { end: false }).catch((error: unknown) => {
      if (errorCode(error) !== 'EPIPE') throw error;
    });
    return;
  }
  const target = await existingPath(out);
  if (target && (await Promise.all(sourcePaths.map(existingPath))).includes(target)) {
    throw new UserError(
      'input',
      `--out ${out} would replace a file that this export is made from. Choose another name.`,
    );
  }
  await writeFileAtomically(out, text);
  printNote(`Wrote ${out}`);
}
