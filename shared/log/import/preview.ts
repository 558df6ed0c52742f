import type { FitView } from '../../identify/view/fit-view.ts';
import type { Inspection } from './inspection.ts';
import type { ImportOptions } from './options.ts';
import type { RowGroups } from './row-groups.ts';

export interface FileHeader {
  file: string;
  columns: string[];
  /** False where the file has no header, and the columns are only numbered. */
  isNamed: boolean;
  /** The columns by which rows can be chosen. */
  groups: RowGroups[];
}

/** What the Import screen shows of some files under some options. It has either `problem` or `reading`. */
export interface ImportPreview {
  /** The options that were used, remembered ones included. */
  options: ImportOptions;
  isRemembered: boolean;
  headers: FileHeader[];
  sheets: string[];
  /** `setting` names the option that settles it, if one does. */
  problem?: { message: string; setting?: keyof ImportOptions };
  reading?: Inspection & { view: FitView };
}
