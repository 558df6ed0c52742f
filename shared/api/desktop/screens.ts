/** A job's screens, in the order of the work. The menu numbers its shortcuts in this order. */
export const JOB_SCREENS = {
  details: 'Job',
  connect: 'Connect',
  test: 'Test',
  import: 'Logs',
  fit: 'Fit',
  compare: 'Compare',
  savings: 'Savings',
  export: 'Export',
  install: 'Install',
  controller: 'Controller',
} as const;

export type JobScreenName = keyof typeof JOB_SCREENS;
export type ScreenName = JobScreenName | 'jobs' | 'new-job' | 'new-job-from-logs' | 'help';

export const JOB_SCREEN_NAMES = Object.keys(JOB_SCREENS) as JobScreenName[];

export const isJobScreen = (screen: ScreenName): screen is JobScreenName => screen in JOB_SCREENS;
