import { UserError } from '../../errors.ts';

export const LIMITS = {
  bytes: 500e6,
  rows: 10e6,
  columns: 1000,
  cells: 150e6,
  'characters in a line': 1e6,
} as const;

export function checkLimit(file: string, what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  const limit = what === 'bytes' ? `${LIMITS.bytes / 1e6} MB` : `${LIMITS[what].toLocaleString('en-US')} ${what}`;
  throw new UserError(
    'input',
    `${file} is over the limit of ${limit}. Check that it is a log, and export only the hours and channels of the test.`,
  );
}
