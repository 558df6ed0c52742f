import { useCallback, useEffect, useMemo, useState } from 'react';
import type { Preferences } from '../../shared/api/desktop/app.ts';
import { isJobScreen, type ScreenName } from '../../shared/api/desktop/screens.ts';
import type { Job } from '../../shared/job/job.ts';
import { notifyFailure } from '../components/notify.tsx';
import { callMain, listenToMain } from './main-process.ts';
import type { Workspace } from './workspace.ts';

interface Place {
  screen: ScreenName;
  folder?: string;
  job?: Job;
}

const PLACE_KEY = 'place';

/** Where a job is picked up again. */
function nextScreen({ takenOver, test, imports, connection }: Job): ScreenName {
  if (takenOver || test?.outcome === 'unfinished') return 'test';
  if (test || imports.length > 0) return 'fit';
  return connection ? 'test' : 'connect';
}

/** Undefined until the preferences have arrived. The place is kept across a reload of the window. */
export function useWorkspaceState(): Workspace | undefined {
  const [place, setPlace] = useState<Place>({ screen: 'jobs' });
  const [preferences, setPreferences] = useState<Preferences>();
  const { screen, folder, job } = place;

  const openJob = useCallback(async (folder: string, screen?: ScreenName) => {
    try {
      const job = await callMain('openJob', { folder });
      setPlace({ folder, job, screen: screen ?? nextScreen(job) });
    } catch (error) {
      notifyFailure(error);
    }
  }, []);

  const show = useCallback((screen: ScreenName) => {
    setPlace((last) => (isJobScreen(screen) && !last.job ? last : { ...last, screen }));
  }, []);

  const reloadJob = useCallback(async () => {
    if (!folder) return;
    const job = await callMain('readJob', { folder }).catch(notifyFailure);
    if (job)
      setPlace((last) =>
        last.folder === folder && JSON.stringify(last.job) !== JSON.stringify(job) ? { ...last, job } : last,
      );
  }, [folder]);

  useEffect(() => {
    const before: Place | null = JSON.parse(sessionStorage.getItem(PLACE_KEY) ?? 'null');
    if (before?.folder) void openJob(before.folder, before.screen);
    const load = (): void => void callMain('getPreferences', {}).then(setPreferences);
    load();
    return listenToMain(({ kind }) => kind === 'preferences-changed' && load());
  }, [openJob]);

  useEffect(() => {
    sessionStorage.setItem(PLACE_KEY, JSON.stringify({ screen, folder }));
    void reloadJob();
  }, [screen, folder, reloadJob]);

  return useMemo(
    () =>
      preferences && {
        screen,
        preferences,
        show,
        openJob,
        open: folder && job ? { folder, job, reloadJob } : undefined,
      },
    [screen, folder, job, preferences, show, openJob, reloadJob],
  );
}
