import type { DESKTOP_CALLS } from '../../../shared/api/desktop/calls.ts';
import { appHandlers } from './app.ts';
import { controllerHandlers } from './controller.ts';
import { exportHandlers } from './exports.ts';
import { fitHandlers } from './fits.ts';
import type { Handlers } from './handler.ts';
import { importHandlers } from './imports.ts';
import { jobHandlers } from './jobs.ts';
import { linkHandlers } from './links.ts';
import { outboxHandlers } from './outbox.ts';
import { priceHandlers } from './prices.ts';
import { refitHandlers } from './refits.ts';
import { savingsHandlers } from './savings.ts';
import { sessionHandlers } from './session.ts';

export const HANDLERS: Handlers<typeof DESKTOP_CALLS> = {
  ...appHandlers,
  ...exportHandlers,
  ...importHandlers,
  ...jobHandlers,
  ...linkHandlers,
  ...fitHandlers,
  ...sessionHandlers,
  ...controllerHandlers,
  ...outboxHandlers,
  ...priceHandlers,
  ...refitHandlers,
  ...savingsHandlers,
};
