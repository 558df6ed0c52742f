export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  label: string;
  /** The work's own provisional result, for a caller that knows its shape. */
  soFar?: unknown;
}

export type ReportProgress = (progress: Progress) => void;
