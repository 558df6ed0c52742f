import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { copyFile, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { UserError } from '../../shared/errors.ts';
import type { JobImport, JobSpan } from '../../shared/job/job.ts';
import { baseName } from '../../shared/log/import/notes.ts';
import type { ImportOptions } from '../../shared/log/import/options.ts';
import { portableName } from '../../shared/log/portable-name.ts';
import { fileError } from '../system/files.ts';
import { makeFolder, readJob, updateJob } from './job-store.ts';

const IMPORTS_FOLDER = 'imports';

/** Each copy has a folder of its own, so that it keeps its name even beside another file of that name. */
export function importedPaths(folder: string, { id, files }: JobImport): string[] {
  return files.map((name, index) => {
    const [asNamed, portable] = [name, portableName(name)].map((file) =>
      join(folder, IMPORTS_FOLDER, id, String(index + 1), file),
    );
    // An earlier TankFit kept even a name that Windows forbids.
    return asNamed !== portable && existsSync(asNamed) ? asNamed : portable;
  });
}

async function keepCopies(folder: string, entry: JobImport, paths: string[]): Promise<void> {
  for (const [index, kept] of importedPaths(folder, entry).entries()) {
    if (kept === paths[index]) continue;
    await makeFolder(dirname(kept));
    await copyFile(paths[index], kept).catch((error: unknown) => {
      throw fileError('read', paths[index], error);
    });
  }
}

/** Keeps an unchanged copy of each file in the job, with the options by which they are read together. */
export async function addImport(folder: string, paths: string[], options: ImportOptions): Promise<JobImport> {
  const files = paths.map(baseName);
  const namesakes = (await readJob(folder)).imports.filter((other) => other.files.some((name) => files.includes(name)));
  const copy = 1 + Math.max(0, ...namesakes.map((other) => other.copy));
  const entry: JobImport = { id: randomUUID().slice(0, 8), at: new Date().toISOString(), files, options, copy };
  try {
    await keepCopies(folder, entry, paths);
    await updateJob(folder, ({ imports }) => ({ imports: [...imports, entry] }));
  } catch (error) {
    await removeCopies(folder, entry);
    throw error;
  }
  return entry;
}

export async function findImport(folder: string, id: string): Promise<JobImport> {
  const entry = (await readJob(folder)).imports.find((other) => other.id === id);
  if (entry) return entry;
  throw new UserError('input', 'That log is no longer in the job. Discard this, and add its files again.');
}

/** Reads an import's files under other options. `paths` are its own copies, then any further files. */
export async function changeImport(folder: string, id: string, paths: string[], options: ImportOptions): Promise<void> {
  const before = await findImport(folder, id);
  if (importedPaths(folder, before).some((kept, index) => kept !== paths[index])) {
    throw new UserError(
      'input',
      'The job has changed or moved since this review began. Discard it, and choose Review again.',
    );
  }
  const entry = { ...before, files: paths.map(baseName), options };
  await keepCopies(folder, entry, paths);
  await updateJob(folder, ({ imports }) => ({ imports: imports.map((other) => (other.id === id ? entry : other)) }));
}

/** A log is named after its files, then its part, then its copy. */
function holdsLog({ files, copy }: JobImport, logName: string): boolean {
  const ending = copy === 1 ? '' : ` (${copy})`;
  if (!logName.endsWith(ending)) return false;
  const name = logName.slice(0, logName.length - ending.length).replace(/, part \d+$/, '');
  return files.includes(name) || name.split(' + ').every((file) => files.includes(file));
}

/** Its spans go with it, or they would be laid over the next file of that name. */
export async function removeImport(folder: string, id: string): Promise<void> {
  let removed: JobImport | undefined;
  await updateJob(folder, ({ imports, exclusions, heldOut }) => {
    removed = imports.find((entry) => entry.id === id);
    const stays = ({ logName }: JobSpan): boolean => !(removed && holdsLog(removed, logName));
    return {
      imports: imports.filter((entry) => entry !== removed),
      exclusions: exclusions.filter(stays),
      heldOut: heldOut.filter(stays),
    };
  });
  if (removed) await removeCopies(folder, removed);
}

function removeCopies(folder: string, { id }: JobImport): Promise<void> {
  return rm(join(folder, IMPORTS_FOLDER, id), { recursive: true, force: true });
}
