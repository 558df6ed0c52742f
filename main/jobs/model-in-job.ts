import { dirname } from 'node:path';
import type { ModelFile } from '../../shared/model-file/schema.ts';
import { listFits } from './fit-store.ts';
import { isJobFolder } from './job-store.ts';

/** What has changed since the fit, where the file at `path` is one of its job's own. The file cannot say so itself. */
export async function changesSinceFit(path: string, { createdAt, data }: ModelFile): Promise<string[]> {
  const folder = dirname(path);
  // A model file is whole by itself, so a job that cannot be read does not stand in its way.
  const list = isJobFolder(folder) ? await listFits(folder).catch(() => undefined) : undefined;
  return (
    list?.fits.find(({ model }) => model.createdAt === createdAt && model.data.hash === data.hash)?.staleBecause ?? []
  );
}
