import * as z from 'zod';
import type { DailyHistory } from '../../control/daily-history.ts';
import { modelStoreSchema } from '../../heater/model-store.ts';
import type { HouseholdLink } from '../../household/link.ts';
import type { Pairing } from '../../install/pairing.ts';
import type { InstallCandidate, InstallOutcome, InstallPreview } from '../../install/values.ts';
import { type Job, pairingSchema } from '../../job/job.ts';
import { awaySchema, configurationChangeSchema, speedSchema } from '../controller-routes.ts';
import {
  type Configuration,
  type ControllerEvent,
  type ControllerStatus,
  type Day,
  jobIdSchema,
  type ModelHistory,
} from '../controller-views.ts';
import { call, inJob } from './define.ts';

export interface ControllerView {
  status: ControllerStatus;
  day: Day;
  history: ModelHistory;
  events: ControllerEvent[];
}

/** A null store means the job's controller. */
const atTarget = inJob.extend({ store: modelStoreSchema.nullable() });

export const CONTROLLER_CALLS = {
  /** Sends nothing: it only learns the certificate, for the user to compare. */
  probeController: call(pairingSchema.pick({ url: true })).returns<Pairing>(),
  pairController: call(pairingSchema.extend({ token: z.string().trim().max(2000) })).returns<{ kept: boolean }>(),
  setJobController: call(inJob.extend({ pairing: pairingSchema.nullable() })).returns<Job>(),
  hasControllerToken: call(pairingSchema).returns<boolean>(),
  installCandidate: call(inJob).returns<InstallCandidate | null>(),
  previewInstall: call(atTarget).returns<InstallPreview>(),
  pushModel: call(atTarget.extend({ confirmed: z.boolean() })).returns<InstallOutcome>(),
  undoInstall: call(atTarget.extend({ revision: z.int() })).returns<InstallOutcome>(),
  controllerView: call(inJob).returns<ControllerView>(),
  controllerConfiguration: call(inJob).returns<Configuration>(),
  configureController: call(inJob.extend({ change: configurationChangeSchema })).returns<Configuration>(),
  controllerHistory: call(inJob).returns<DailyHistory>(),
  saveControllerHistory: call(inJob).returns<string | null>(),
  /** The name of each of the job's fits, by the id that its model has on a controller. */
  fitNamesByModel: call(inJob).returns<Record<string, string>>(),
  boostController: call(inJob).returns<ControllerStatus>(),
  setControllerAway: call(inJob.extend(awaySchema.shape)).returns<ControllerStatus>(),
  endControllerOverride: call(inJob).returns<ControllerStatus>(),
  householdLink: call(inJob).returns<{ isIssued: boolean; link: HouseholdLink | null }>(),
  issueHouseholdLink: call(inJob).returns<void>(),
  revokeHouseholdLink: call(inJob).returns<void>(),
  resumeController: call(inJob).returns<ControllerStatus>(),
  setControllerSpeed: call(inJob.extend(speedSchema.shape)).returns<ControllerStatus>(),
  stopControllerTest: call(inJob.extend({ jobId: jobIdSchema })).returns<void>(),
  fetchControllerTest: call(inJob).returns<{ rows: number }>(),
};
