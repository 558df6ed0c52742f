import * as z from 'zod';
import { DATA_TABLES } from '../../data-export/data-tables.ts';
import { EXPORT_FORMATS } from '../../model-file/export/export-model.ts';
import { MODEL_KEYS } from '../../model-file/schema.ts';
import { PAPER_SIZES } from '../../report/style.ts';
import { call, inJob, noInput } from './define.ts';

const LONGEST_IMAGE_URL = 2 ** 24;

const exportRequestSchema = z.object({
  format: z.enum(EXPORT_FORMATS),
  model: z.enum(MODEL_KEYS).optional(),
  diagnostic: z.boolean().optional(),
});

const reportPlotSchema = z.object({
  title: z.string().max(200),
  image: z.string().max(LONGEST_IMAGE_URL).startsWith('data:image/svg+xml,'),
});

/** Each call that saves or opens asks where, and gives the path, or null where the user cancelled. */
export const EXPORT_CALLS = {
  saveModelExport: call(inJob.extend({ request: exportRequestSchema })).returns<string | null>(),
  saveJobData: call(inJob.extend({ table: z.enum(DATA_TABLES) })).returns<string | null>(),
  saveReport: call(
    inJob.extend({
      paper: z.enum(PAPER_SIZES),
      plots: z.array(reportPlotSchema).max(2),
      handOver: z.boolean().optional(),
    }),
  ).returns<string | null>(),
  saveJobFile: call(inJob).returns<string | null>(),
  /** Gives the new job's folder. */
  openJobFile: call(noInput).returns<string | null>(),
};
