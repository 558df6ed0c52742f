import type { TimeSpan } from './log.ts';

/** Where a finding is marked on the plot. `logIndex` counts the logs of one fit or import. */
export interface FindingMark extends TimeSpan {
  logIndex: number;
  sensorName?: string;
}

/** Something that the user should know about the data or a fit. */
export interface Finding {
  /** Stable and kebab-case, such as `unmetered-draw`. */
  code: string;
  /** `fail` fails a model, `warn` keeps it from passing, `info` does neither. */
  severity: 'info' | 'warn' | 'fail';
  message: string;
  nextStep: string;
  marks?: FindingMark[];
  /** The one model that this concerns, where it does not concern both. */
  model?: 'oneNode' | 'threeNode';
}
