import * as z from 'zod';
import { connectionSchema, type JobConnection } from '../../job/job.ts';
import type { SampleTable } from '../../job/samples.ts';
import {
  checkOptionsSchema,
  startOptionsSchema,
  type TestStatus,
  testCommandSchema,
} from '../../procedure/test-runner.ts';
import type { WiringCheck } from '../../procedure/vocabulary.ts';
import { call, inJob, noInput } from './define.ts';

/** The one heater or controller that the app is connected to. */
export interface SessionView {
  folder: string;
  jobName: string;
  kind: JobConnection['kind'];
  /** The last that is known. */
  status: TestStatus;
  /** Why `status` is out of date, while it is. */
  problem?: string;
  /** The built-in practice tank's speed. */
  speed?: number;
}

export const SESSION_CALLS = {
  viewSession: call(noInput).returns<SessionView | null>(),
  /** Connects as given and keeps that with the job or, without `connection`, as the job says. */
  connect: call(inJob.extend({ connection: connectionSchema.optional() })).returns<SessionView>(),
  disconnect: call(noInput).returns<void>(),
  checkWiring: call(inJob.extend(checkOptionsSchema.shape)).returns<WiringCheck>(),
  /** With `afresh`, what the job has recorded so far is left out of its fits. */
  startTest: call(
    inJob.extend({ ...startOptionsSchema.shape, afresh: z.boolean().default(false) }),
  ).returns<SessionView>(),
  commandTest: call(inJob.extend({ command: testCommandSchema })).returns<SessionView>(),
  /** Forgets alarms that have passed, and a stuck relay. The heater need not be connected. */
  dismissFaults: call(inJob).returns<void>(),
  testSamples: call(inJob.extend({ fromRow: z.int().min(0) })).returns<SampleTable>(),
  /** Copies what a controller has recorded into the job. A test that ran here is there already. */
  collectTest: call(inJob).returns<boolean>(),
  setPracticeSpeed: call(inJob.extend({ speed: z.number().min(1).max(10_000) })).returns<void>(),
  runPracticeTap: call(inJob.extend({ litres: z.number().min(1).max(10_000) })).returns<void>(),
};
