import { useEffect, useEffectEvent, useState } from 'react';
import type { Failure } from '../../../shared/errors.ts';
import type { JobFit, JobFitSettings, JobFits } from '../../../shared/job/saved-fit.ts';
import type { Progress } from '../../../shared/progress.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob } from '../../app/workspace.ts';
import { notifyFailure } from '../../components/notify.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useQuery } from '../../hooks/use-query.ts';

export interface Fits {
  list?: JobFits;
  chosen?: JobFit;
  failure?: Failure;
  /** True from the start of a fit until the list holds it. */
  fitting: boolean;
  progress?: Progress;
  /** Changes whenever a fit or its inputs do. */
  revision: string;
  /** Makes these fits in turn, and stops at one that fails. */
  fit(settings: JobFitSettings[]): Promise<void>;
  cancel(): void;
  change(action: 'chooseFit' | 'removeFit', id: string): Promise<void>;
  reload(): void;
}

/** The open job's fits. `wanted` names those to make on arrival. */
export function useFits(wanted: (list: JobFits) => JobFitSettings[]): Fits {
  const { folder, job } = useJob();
  const { data: list, failure, reload } = useQuery('listFits', { folder });
  const run = useAction('runFit');
  const [runningCount, setRunningCount] = useState(0);
  const [arrived, setArrived] = useState(false);

  const fit = async (settings: JobFitSettings[]): Promise<void> => {
    setRunningCount((count) => count + 1);
    for (const each of settings) if (!(await run.run({ folder, settings: each }))) break;
    await reload();
    setRunningCount((count) => count - 1);
  };
  const arrive = useEffectEvent((found: JobFits) => {
    setArrived(true);
    const settings = found.hasData ? wanted(found) : [];
    if (settings.length > 0) void fit(settings);
  });
  useEffect(() => {
    if (list && !arrived) arrive(list);
  }, [list, arrived]);

  return {
    list,
    chosen: list?.fits.find(({ id }) => id === list.chosenId),
    failure: failure ?? run.failure,
    fitting: list !== undefined && (!arrived || runningCount > 0),
    progress: run.progress,
    revision: JSON.stringify([
      list?.chosenId,
      list?.fits.map(({ model }) => model.createdAt),
      job.exclusions,
      job.heldOut,
    ]),
    fit,
    cancel: run.cancel,
    change: async (action, id) => {
      await callMain(action, { folder, id }).catch(notifyFailure);
    },
    reload,
  };
}
