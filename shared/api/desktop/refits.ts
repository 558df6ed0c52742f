import type { Job } from '../../job/job.ts';
import type { ControllerStatus } from '../controller-views.ts';
import { liveInOptionsSchema, REFIT_ROUTES, type RefitsView, refitChoiceSchema } from '../refits.ts';
import { call, inJob } from './define.ts';

export const REFIT_CALLS = {
  refits: call(inJob).returns<RefitsView & { status: ControllerStatus }>(),
  chooseRefits: call(inJob.extend(refitChoiceSchema.shape)).returns<RefitsView>(),
  refitNow: call(inJob).returns<RefitsView>(),
  acceptRefit: call(inJob.extend(REFIT_ROUTES.acceptRefit.body.shape)).returns<RefitsView>(),
  startLiveIn: call(inJob.extend(liveInOptionsSchema.shape)).returns<Job>(),
  stopLiveIn: call(inJob).returns<Job>(),
  collectLiveIn: call(inJob).returns<Job>(),
};
