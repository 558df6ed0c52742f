import * as z from 'zod';
import { deviceLinkSchema } from '../../heater/link.ts';
import { importOptionsSchema } from '../../log/import/options.ts';
import type { ImportPreview } from '../../log/import/preview.ts';
import { call, inJob, noInput } from './define.ts';

const importId = z.string().max(100);
const files = inJob.extend({
  paths: z.array(z.string().min(1).max(4096)).min(1).max(200),
  options: importOptionsSchema,
  /** The import under review. */
  reviewedId: importId.optional(),
});
const server = z.object({ link: deviceLinkSchema });

export const IMPORT_CALLS = {
  chooseLogs: call(noInput).returns<string[]>(),
  /** With `recall`, the options remembered for these headers are tried first. */
  previewImport: call(files.extend({ recall: z.boolean() })).returns<ImportPreview>(),
  /** Copies the files into the job, or changes the import under review, and remembers their mapping or says why not. */
  addImport: call(files).returns<{ notRemembered?: string }>(),
  /** The job's own copies of an import's files. */
  importedPaths: call(inJob.extend({ id: importId })).returns<string[]>(),
  removeImport: call(inJob.extend({ id: importId })).returns<null>(),
  listHistoryEntities: call(server).returns<{ id: string; name: string; unit?: string }[]>(),
  /** Saves Home Assistant's history as a temporary file, and gives its path. */
  fetchHistory: call(
    server.extend({ entities: z.array(z.string().max(255)).max(100), startMs: z.number(), endMs: z.number() }),
  ).returns<string>(),
};
