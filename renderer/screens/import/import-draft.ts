import type { ImportOptions } from '../../../shared/log/import/options.ts';

/** The files being checked and what the user has set, until they are added or discarded. */
export interface ImportDraft {
  paths: string[];
  /** Absent until something is set. */
  options?: ImportOptions;
  /** The import under review, whose copies are the first of `paths`. */
  reviewedId?: string;
}
