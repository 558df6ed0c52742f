import type { Finding } from '../finding.ts';
import type { Log } from '../log.ts';

export interface ImportResult {
  /** One for each separate stretch. Files that hold different channels of the same hours give one. */
  logs: Log[];
  findings: Finding[];
}
