import type * as z from 'zod';
import { APP_CALLS } from './app.ts';
import { CONTROLLER_CALLS } from './controller.ts';
import type { ResultOf } from './define.ts';
import { EXPORT_CALLS } from './exports.ts';
import { FIT_CALLS } from './fits.ts';
import { IMPORT_CALLS } from './imports.ts';
import { JOB_CALLS } from './jobs.ts';
import { LINK_CALLS } from './links.ts';
import { OUTBOX_CALLS } from './outbox.ts';
import { PRICE_CALLS } from './prices.ts';
import { REFIT_CALLS } from './refits.ts';
import { SAVINGS_CALLS } from './savings.ts';
import { SESSION_CALLS } from './session.ts';

/** Everything that the window may ask of the main process. */
export const DESKTOP_CALLS = {
  ...APP_CALLS,
  ...EXPORT_CALLS,
  ...IMPORT_CALLS,
  ...JOB_CALLS,
  ...LINK_CALLS,
  ...FIT_CALLS,
  ...SESSION_CALLS,
  ...CONTROLLER_CALLS,
  ...OUTBOX_CALLS,
  ...PRICE_CALLS,
  ...REFIT_CALLS,
  ...SAVINGS_CALLS,
};

export type CallName = keyof typeof DESKTOP_CALLS;
export type CallInput<Name extends CallName> = z.input<(typeof DESKTOP_CALLS)[Name]['input']>;
export type CallResult<Name extends CallName> = ResultOf<(typeof DESKTOP_CALLS)[Name]>;
