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
  /** The last fit made here, where it failed and so left the one in use in its place. */
  notTaken?: JobFit;
  failure?: Failure;
  /** True from the start of a fit until the list holds it. */
  fitting: boolean;
  progress?: Progress;
  /** Makes these fits in turn, and stops at one that cannot be made. Tells whether all were. */
  fit(settings: JobFitSettings[]): Promise<boolean>;
  cancel(): void;
  change(action: 'chooseFit' | 'removeFit' | 'restoreFit', id: string): Promise<void>;
  reload(): void;
}

/** The open job's fits. `wanted` names those to make on arrival. */
export function useFits(wanted: (list: JobFits) => JobFitSettings[]): Fits {
  const { folder } = useJob();
  const { data: list, failure, reload } = useQuery('listFits', { folder });
  const run = useAction('runFit');
  const [runningCount, setRunningCount] = useState(0);
  const [arrived, setArrived] = useState(false);
  const [madeIds, setMadeIds] = useState<string[]>([]);

  const fit = async (settings: JobFitSettings[]): Promise<boolean> => {
    setRunningCount((count) => count + 1);
    const made: JobFit[] = [];
    for (const each of settings) {
      const result = await run.run({ folder, settings: each });
      if (!result) break;
      made.push(result);
    }
    await reload();
    setMadeIds(made.map(({ id }) => id));
    setRunningCount((count) => count - 1);
    return made.length === settings.length;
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
    notTaken: list?.earlier.find(({ id }) => madeIds.includes(id)),
    failure: failure ?? run.failure,
    fitting: list !== undefined && (!arrived || runningCount > 0),
    progress: run.progress,
    fit,
    cancel: run.cancel,
    change: async (action, id) => {
      setMadeIds([]);
      await callMain(action, { folder, id }).catch(notifyFailure);
    },
    reload,
  };
}
