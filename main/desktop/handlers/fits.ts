import type { FIT_CALLS } from '../../../shared/api/desktop/fits.ts';
import { chooseFit, listFits, removeFit, restoreFit } from '../../jobs/fit-store.ts';
import type { KnownReference } from '../../jobs/fit-views.ts';
import { updateJob } from '../../jobs/job-store.ts';
import { runTaskInWorker } from '../../workers/run-in-worker.ts';
import type { Handlers } from './handler.ts';

/** Every action on Compare asks for the scores again, and a worker forgets. */
let lastReference: KnownReference | undefined;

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
  compareFits: async ({ folder }, context) => {
    const { reference, ...comparison } = await runTaskInWorker(
      'compareFits',
      { folder, known: lastReference },
      context,
    );
    lastReference = reference;
    return comparison;
  },
  setSpans: async ({ folder, exclusions, heldOut }) => {
    await updateJob(folder, () => ({ exclusions, heldOut }));
  },
};
