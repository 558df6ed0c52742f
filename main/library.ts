import * as z from 'zod';
import { asFaultOf, checked } from '../shared/library/checks.ts';
import type { LogData, ReadOptions } from '../shared/library/types.ts';
import { importOptionsSchema } from '../shared/log/import/options.ts';
import { requireSettled } from '../shared/log/import/result.ts';
import { importLogFiles } from './import/import-files.ts';

export * from '../shared/index.ts';

const pathsSchema = z.union([z.string().transform((path) => [path]), z.array(z.string()).min(1)]);

/** Reads the files of one tank, in any format that `tankfit fit` takes. */
export async function readLogs(paths: string | string[], options: ReadOptions = {}): Promise<LogData> {
  const [files, settled] = [
    checked(pathsSchema, paths, 'paths'),
    checked(importOptionsSchema.strict(), options, 'options'),
  ];
  try {
    const { logs, findings } = requireSettled(await importLogFiles(files, settled));
    return { logs, findings };
  } catch (error) {
    throw asFaultOf('paths', error);
  }
}
