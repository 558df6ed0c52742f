import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Finding } from '../../shared/log/finding.ts';
import { baseName, listed } from '../../shared/log/import/notes.ts';
import type { ImportOptions } from '../../shared/log/import/options.ts';
import { importedPaths } from './imports.ts';
import { readJob } from './job-store.ts';

async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex');
}

async function haveSameBytes(first: string, second: string): Promise<boolean> {
  const [a, b] = await Promise.all([first, second].map((path) => stat(path).catch(() => undefined)));
  return a !== undefined && a.size === b?.size && (await digestOf(first)) === (await digestOf(second));
}

const partOf = ({ sheet, where = [] }: ImportOptions): string => JSON.stringify([sheet?.toLowerCase(), where]);

/** Says which of the files the job holds already, under any name. `exceptId` is the import that is being changed. */
export async function repeatedFiles(
  folder: string,
  paths: string[],
  options: ImportOptions,
  exceptId?: string,
): Promise<Finding[]> {
  const held = (await readJob(folder)).imports
    .filter((entry) => entry.id !== exceptId && partOf(entry.options) === partOf(options))
    .flatMap((entry) => importedPaths(folder, entry));
  const copies: string[] = [];
  for (const path of paths) {
    for (const copy of held) {
      if (!(await haveSameBytes(path, copy))) continue;
      copies.push(baseName(copy));
      break;
    }
  }
  if (copies.length === 0) return [];
  // A room's or a meter's file may serve a second test.
  const isNothingNew = copies.length === paths.length && exceptId === undefined;
  return [
    {
      code: 'already-imported',
      severity: isNothingNew ? 'fail' : 'warn',
      message: `The job already holds ${paths.length === 1 ? 'this file' : isNothingNew ? 'these files' : 'some of these files'}, as ${listed(copies)}.`,
      nextStep: isNothingNew
        ? 'To change how a log is read, discard this and choose Review beside it.'
        : 'Hours that the job already holds count once.',
    },
  ];
}
