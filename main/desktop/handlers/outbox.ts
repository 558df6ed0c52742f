import type { OUTBOX_CALLS } from '../../../shared/api/desktop/outbox.ts';
import { clientOf } from './controller.ts';
import type { Handlers } from './handler.ts';

export const outboxHandlers: Handlers<typeof OUTBOX_CALLS> = {
  outbox: async ({ folder }) => (await clientOf(folder)).call('outbox', {}),
  changeOutbox: async ({ folder, change }) => (await clientOf(folder)).call('changeOutbox', { body: change }),
  testOutbox: async ({ folder }) => (await clientOf(folder)).call('testOutbox', {}),
};
