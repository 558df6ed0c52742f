import { type ComponentType, lazy } from 'react';
import type { ScreenName } from '../../shared/api/desktop/screens.ts';
import { JobsScreen } from '../screens/jobs/jobs-screen.tsx';

/** Each screen but the first loads when it is shown, so the window opens quickly. */
export const SCREENS: Record<ScreenName, ComponentType> = {
  jobs: JobsScreen,
  'new-job': lazy(async () => ({ default: (await import('../screens/jobs/new-job-screen.tsx')).NewJobScreen })),
  'new-job-from-logs': lazy(async () => ({
    default: (await import('../screens/jobs/new-job-screen.tsx')).NewJobScreen,
  })),
  export: lazy(async () => ({ default: (await import('../screens/export/export-screen.tsx')).ExportScreen })),
  details: lazy(async () => ({ default: (await import('../screens/jobs/details-screen.tsx')).DetailsScreen })),
  import: lazy(async () => ({ default: (await import('../screens/import/import-screen.tsx')).ImportScreen })),
  fit: lazy(async () => ({ default: (await import('../screens/fit/fit-screen.tsx')).FitScreen })),
  compare: lazy(async () => ({ default: (await import('../screens/compare/compare-screen.tsx')).CompareScreen })),
  connect: lazy(async () => ({ default: (await import('../screens/connect/connect-screen.tsx')).ConnectScreen })),
  test: lazy(async () => ({ default: (await import('../screens/test/test-screen.tsx')).TestScreen })),
  savings: lazy(async () => ({ default: (await import('../screens/savings/savings-screen.tsx')).SavingsScreen })),
  install: lazy(async () => ({ default: (await import('../screens/install/install-screen.tsx')).InstallScreen })),
  controller: lazy(async () => ({
    default: (await import('../screens/controller/controller-screen.tsx')).ControllerScreen,
  })),
  help: lazy(async () => ({ default: (await import('../screens/help/help-screen.tsx')).HelpScreen })),
};
