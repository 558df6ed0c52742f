import { randomUUID } from 'node:crypto';
import { copyFile, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { JobImport } from '../../shared/job/job.ts';
import { fileError } from '../system/files.ts';
import { makeFolder, updateJob } from './job-store.ts';

export const IMPORTS_FOLDER = 'imports';

export function importedFilePath(folder: string, { storedAs }: JobImport['files'][number]): string {
  return join(folder, IMPORTS_FOLDER, storedAs);
}

/** Keeps an unchanged copy of each file in the job, with the options by which they are read together. */
export async function addImport(folder: string, paths: string[], options: JobImport['options']): Promise<JobImport> {
  const id = randomUUID().slice(0, 8);
  const files = paths.map((path, index) => {
    const name = basename(path);
    return { name, storedAs: `${id}-${index + 1}-${name.replace(/[^\w.-]+/g, '_').slice(-80)}` };
  });
  const entry: JobImport = { id, at: new Date().toISOString(), files, options };
  await makeFolder(join(folder, IMPORTS_FOLDER));
  try {
    for (const [index, path] of paths.entries()) {
      await copyFile(path, importedFilePath(folder, files[index])).catch((error: unknown) => {
        throw fileError('read', path, error);
      });
    }
    await updateJob(folder, ({ imports }) => ({ imports: [...imports, entry] }));
  } catch (error) {
    await removeCopies(folder, files);
    throw error;
  }
  return entry;
}

export async function removeImport(folder: string, id: string): Promise<void> {
  let files: JobImport['files'] = [];
  await updateJob(folder, ({ imports }) => {
    files = imports.find((entry) => entry.id === id)?.files ?? [];
    return { imports: imports.filter((entry) => entry.id !== id) };
  });
  await removeCopies(folder, files);
}

async function removeCopies(folder: string, files: JobImport['files']): Promise<void> {
  for (const file of files) await rm(importedFilePath(folder, file), { force: true });
}
