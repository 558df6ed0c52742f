import { UserError } from '../../errors.ts';
import type { Finding } from '../finding.ts';
import type { Log } from '../log.ts';
import type { Role } from './choices.ts';
import type { ImportOptions } from './options.ts';

/** What a guess rests on: the user's word, the column's name, or its readings. */
export type Basis = 'given' | 'name' | 'data';

export interface ChannelReport {
  file: string;
  column: string;
  /** The text by which a mapping names this column and no other. */
  key: string;
  role: Role | null;
  /** The role that it would have, if its readings in this unit made sense. */
  refusedRole?: Role;
  /** The unit in the file. */
  unit: string | null;
  count: number;
  /** In °C, W, L/min or s wherever the unit is known. */
  min: number | null;
  max: number | null;
  roleBasis: Basis | null;
  unitBasis: Basis | null;
  /** Why the column is left out. */
  note?: string;
}

export interface FileReport {
  file: string;
  /** Such as "UTF-8, semicolons". */
  format: string;
  layout: 'wide' | 'long';
  rows: number;
  /** How the times were read, in words. */
  time: string;
  /** The files that hold other channels of the same hours. */
  joinedWith: string[];
  columns: string[];
  /** Every sheet, where the file is a workbook. */
  sheets?: string[];
}

export interface ImportResult {
  /** One for each separate stretch. Files that hold different channels of the same hours give one. */
  logs: Log[];
  /** A `fail` among them is an open question: the logs can be shown, but not fitted. */
  findings: Finding[];
  files: FileReport[];
  channels: ChannelReport[];
  /** The instants at which the files hold a row. */
  rows: number;
}

/** A file that can be read in more than one way. The option named by `setting` settles it. */
export class ImportQuestion extends UserError {
  constructor(
    readonly setting: keyof ImportOptions,
    message: string,
    readonly choices: string[] = [],
  ) {
    super('input', message);
  }
}

/** Stops a fit that would rest on an open question. */
export function requireSettled<Result extends { findings: Finding[] }>(result: Result): Result {
  const open = result.findings.find(({ severity }) => severity === 'fail');
  if (open) throw new UserError('input', `${open.message} ${open.nextStep}`);
  return result;
}
