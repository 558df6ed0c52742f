import type * as z from 'zod';
import { messageOf } from '../../../shared/errors.ts';
import type { StoredFile } from '../../system/stored-file.ts';

/** Hot water depends on none of these files, so whatever is wrong with one is reported and never thrown. */
export function readOrReport<Schema extends z.ZodType<object>>(
  file: StoredFile<Schema>,
  report: (detail: string) => void,
): Promise<z.output<Schema> | undefined> {
  return file.read(report).catch((error: unknown) => {
    report(messageOf(error));
    return undefined;
  });
}
