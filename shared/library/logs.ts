import * as z from 'zod';
import { DelimitedReader } from '../log/import/delimited.ts';
import { importTables } from '../log/import/import-tables.ts';
import { checkLimit } from '../log/import/limits.ts';
import { importOptionsSchema } from '../log/import/options.ts';
import { requireSettled } from '../log/import/result.ts';
import { blaming, checked } from './checks.ts';
import type { LogData, ReadOptions } from './types.ts';

const NAME = 'log';

/** Reads a logger's delimited text. A doubt that only the caller can settle is thrown, with the option that settles it. */
export function parseLog(text: string, options: ReadOptions = {}): LogData {
  checked(z.string(), text, 'text');
  const settled = checked(importOptionsSchema.strict(), options, 'options');
  return blaming('text', () => {
    checkLimit(NAME, 'bytes', text.length);
    const reader = new DelimitedReader(NAME);
    reader.write(text.replace(/^\uFEFF/, ''));
    const { logs, findings } = requireSettled(importTables([reader.finish('text')], settled));
    return { logs, findings };
  });
}
