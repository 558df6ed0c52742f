import { useWindowEvent } from '@mantine/hooks';
import { useCallback, useEffect, useMemo, useState } from 'react';
import { isJobScreen, type ScreenName } from '../../shared/api/desktop/screens.ts';
import type { Job } from '../../shared/job/job.ts';
import { isRelayStuck } from '../../shared/procedure/hand-back.ts';
import { notifyFailure } from '../components/notify.tsx';
import { useQuery } from '../hooks/use-query.ts';
import { useDraftsLoaded } from './draft-store.ts';
import { askMain, listenToMain } from './main-process.ts';
import { queryClient, rereadJobs } from './query-client.ts';
import type { Workspace } from './workspace.ts';

interface Place {
  screen: ScreenName;
  folder?: string;
}

const PLACE_KEY = 'place';

const placeBeforeReload = (): Place => JSON.parse(sessionStorage.getItem(PLACE_KEY) ?? 'null') ?? { screen: 'jobs' };

/** Where a job is picked up again. */
function nextScreen({ takenOver, handBack, test, liveIn, imports, connection }: Job): ScreenName {
  if (handBack && isRelayStuck(handBack.outcome)) return 'test';
  if (takenOver || test?.outcome === 'unfinished' || liveIn?.test.state === 'running') return 'test';
  if (test || liveIn || imports.length > 0) return 'fit';
  return connection ? 'test' : 'connect';
}

/** Undefined until the preferences and drafts have arrived. The place is kept across a reload of the window. */
export function useWorkspaceState(): Workspace | undefined {
  const [{ screen, folder }, setPlace] = useState(placeBeforeReload);
  const { data: preferences, reload: reloadPreferences } = useQuery('getPreferences', {});
  const { data: job, failure, reload: reloadJob } = useQuery('readJob', folder ? { folder } : null);
  const draftsLoaded = useDraftsLoaded();

  const openJob = useCallback(async (folder: string, screen?: ScreenName) => {
    try {
      const job = await askMain('openJob', { folder });
      // The folder and its job must reach the screen together.
      queryClient.setQueryData(['readJob', { folder }], { data: job });
      setPlace({ folder, screen: screen ?? nextScreen(job) });
    } catch (error) {
      notifyFailure(error);
      rereadJobs();
    }
  }, []);

  const show = useCallback((screen: ScreenName) => {
    setPlace((last) => (isJobScreen(screen) && !last.folder ? last : { ...last, screen }));
  }, []);

  const closeJob = useCallback(() => setPlace({ screen: 'jobs' }), []);

  // A folder may have been moved or changed from outside.
  useWindowEvent('focus', rereadJobs);

  useEffect(
    () => listenToMain(({ kind }) => kind === 'preferences-changed' && reloadPreferences()),
    [reloadPreferences],
  );

  useEffect(() => {
    sessionStorage.setItem(PLACE_KEY, JSON.stringify({ screen, folder }));
    if (folder) void reloadJob();
  }, [screen, folder, reloadJob]);

  return useMemo(() => {
    if (!preferences || !draftsLoaded || (folder && !job && !failure)) return undefined;
    const open = folder && job ? { folder, job } : undefined;
    return {
      screen: isJobScreen(screen) && !open ? 'jobs' : screen,
      preferences,
      show,
      openJob,
      closeJob,
      open,
      lost: folder && failure ? { folder, failure } : undefined,
    };
  }, [screen, folder, job, failure, preferences, draftsLoaded, show, openJob, closeJob]);
}
