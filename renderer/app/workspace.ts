import { createContext, useContext } from 'react';
import type { Preferences } from '../../shared/api/desktop/app.ts';
import { isJobScreen, type ScreenName } from '../../shared/api/desktop/screens.ts';
import type { Failure } from '../../shared/errors.ts';
import type { Job } from '../../shared/job/job.ts';
import { DISPLAY_UNITS, type DisplayUnits } from '../../shared/tank/display.ts';

export interface OpenJob {
  folder: string;
  job: Job;
}

/** What is open, and the ways to move about. */
export interface Workspace {
  screen: ScreenName;
  open?: OpenJob;
  /** The job that was open, while it cannot be read. */
  lost?: { folder: string; failure: Failure };
  preferences: Preferences;
  show(screen: ScreenName): void;
  /** Shows the reason, and stays where it is, if the job cannot be read. */
  openJob(folder: string, screen?: ScreenName): Promise<void>;
  closeJob(): void;
}

export const WorkspaceContext = createContext<Workspace | undefined>(undefined);

export function useWorkspace(): Workspace {
  const workspace = useContext(WorkspaceContext);
  if (!workspace) throw new Error('There is no workspace above this component.');
  return workspace;
}

/** For a job's screens, which are shown only while one is open. */
export function useJob(): OpenJob {
  const { open } = useWorkspace();
  if (!open) throw new Error('No job is open.');
  return open;
}

/** A job's own on its screens, and the app's elsewhere. */
export function useUnits(): DisplayUnits {
  const { screen, open, preferences } = useWorkspace();
  return DISPLAY_UNITS[(open && isJobScreen(screen) ? open.job : preferences).units];
}
