// Apart from the options' schema, so that a command that only reads a log does not load zod.

export const ROLES = [
  'time',
  'lower',
  'middle',
  'upper',
  'tank',
  'power-lower',
  'power-upper',
  'power',
  'compressor',
  'ambient',
  'inlet',
  'flow',
] as const;
export type Role = (typeof ROLES)[number];

export const isPowerRole = (role: string): boolean => role.startsWith('power') || role === 'compressor';

/** `ignore` takes a guessed role away. */
export const MAPPED_ROLES = [...ROLES, 'ignore'] as const;
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];
export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
