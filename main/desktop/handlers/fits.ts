import type { FIT_CALLS } from '../../../shared/api/desktop/fits.ts';
import { chooseFit, listFits, removeFit, restoreFit } from '../../jobs/fit-store.ts';
import { updateJob } from '../../jobs/job-store.ts';
import { runTaskInWorker } from '../../workers/run-in-worker.ts';
import type { Handlers } from './handler.ts';

export const fitHandlers: Handlers<typeof FIT_CALLS> = {
  listFits: ({ folder }) => listFits(folder),
  runFit: async ({ folder, settings }, context) => {
    const { fitJob } = await import('../../jobs/fit-job.ts');
    return (await fitJob(folder, { ...context, runTask: runTaskInWorker, settings, choose: false })).fit;
  },
  chooseFit: ({ folder, id }) => chooseFit(folder, id),
  removeFit: ({ folder, id }) => removeFit(folder, id),
  restoreFit: ({ folder, id }) => restoreFit(folder, id),
  fitView: (input, context) => runTaskInWorker('fitView', input, context),
  compareFits: (input, context) => runTaskInWorker('compareFits', input, context),
  setSpans: async ({ folder, exclusions, heldOut }) => {
    await updateJob(folder, () => ({ exclusions, heldOut }));
  },
};
