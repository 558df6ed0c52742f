import { UserError } from '../../shared/errors.ts';
import { fitView } from '../../shared/identify/view/fit-view.ts';
import { importTables } from '../../shared/log/import/import-tables.ts';
import { inspect } from '../../shared/log/import/inspection.ts';
import type { ImportOptions } from '../../shared/log/import/options.ts';
import type { ImportPreview } from '../../shared/log/import/preview.ts';
import { ImportQuestion } from '../../shared/log/import/result.ts';
import { choosableGroups } from '../../shared/log/import/row-groups.ts';
import type { Table } from '../../shared/log/import/table.ts';
import type { ReportProgress } from '../../shared/progress.ts';
import { holdSimulatedSamples, readTables } from './import-files.ts';
import { recallOptions } from './remembered-options.ts';

export interface PreviewInput {
  paths: string[];
  options: ImportOptions;
  /** The store of remembered options, where they are to be tried first. */
  recallFrom?: string;
}

function problemOf(error: unknown): Pick<ImportPreview, 'problem'> {
  if (!(error instanceof UserError)) throw error;
  return { problem: { message: error.message, setting: error instanceof ImportQuestion ? error.setting : undefined } };
}

function outcomeOf(tables: Table[], options: ImportOptions): Pick<ImportPreview, 'problem' | 'reading'> {
  try {
    const result = importTables(tables, options);
    return { reading: { ...inspect(result), view: fitView(result.logs) } };
  } catch (error) {
    return problemOf(error);
  }
}

/** Reads files for the Import screen. A question or a fault in them is part of the answer, so that it can be settled there. */
export async function previewImport(
  { paths, options: given, recallFrom }: PreviewInput,
  report?: ReportProgress,
): Promise<ImportPreview> {
  const options = (await holdSimulatedSamples(paths)) ? { ...given, simulated: true } : given;
  let tables: Table[];
  try {
    tables = await readTables(paths, options.sheet, report);
  } catch (error) {
    return {
      options,
      isRemembered: false,
      headers: [],
      sheets: error instanceof ImportQuestion ? error.choices : [],
      ...problemOf(error),
    };
  }
  const headers = tables.map((table) => ({
    file: table.file,
    columns: table.columns.map(({ heading }) => heading.name),
    isNamed: table.hasHeader,
    groups: choosableGroups(table),
  }));
  const known = { headers, sheets: [...new Set(tables.flatMap(({ sheets = [] }) => sheets))] };
  const recalled = recallFrom === undefined ? undefined : await recallOptions(recallFrom, headers);
  const remembered = recalled && outcomeOf(tables, { ...recalled, ...options });
  if (remembered?.reading) return { ...known, ...remembered, options: { ...recalled, ...options }, isRemembered: true };
  return { ...known, ...outcomeOf(tables, options), options, isRemembered: false };
}
