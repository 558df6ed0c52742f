import { type OutboxView, outboxChangeSchema, type TestOutcome } from '../outbox.ts';
import { call, inJob } from './define.ts';

/** Of the job's controller. */
export const OUTBOX_CALLS = {
  outbox: call(inJob).returns<OutboxView>(),
  changeOutbox: call(inJob.extend({ change: outboxChangeSchema })).returns<OutboxView>(),
  testOutbox: call(inJob).returns<TestOutcome[]>(),
};
