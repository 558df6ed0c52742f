import type { ReportProgress } from '../../shared/progress.ts';

/** Work too heavy for the thread that samples a heater. Inputs and results must survive a structured clone. */
export const TASKS = {
  fitJob: async () => (await import('../jobs/compute-fit.ts')).computeJobFit,
  saveJobData: async () => (await import('../data-export/export-data.ts')).saveJobData,
  fitView: async () => (await import('../jobs/fit-views.ts')).readFitView,
  compareFits: async () => (await import('../jobs/fit-views.ts')).readComparison,
  fit: async () => (await import('../../shared/identify/identify.ts')).identify,
  previewImport: async () => (await import('../import/preview.ts')).previewImport,
  fitTank: async () => (await import('../batch/fit-tank.ts')).fitTank,
  refitTest: async () => (await import('../../shared/procedure/refit.ts')).refitTest,
  fitControllerLog: async () => (await import('../controller/refit/fit-log.ts')).fitControllerLog,
  tryOnControllerLog: async () => (await import('../controller/refit/fit-log.ts')).tryOnControllerLog,
  prices: async () => (await import('../../shared/control/tariff/read-tariff.ts')).readPricesIfAny,
  study: async () => (await import('../../shared/study/study.ts')).runStudy,
  everydayStudy: async () => (await import('../../shared/study/everyday-study.ts')).runEverydayStudy,
} satisfies Record<string, () => Promise<(input: never, report: ReportProgress) => unknown>>;

export type TaskName = keyof typeof TASKS;
type Task<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export type TaskInput<Name extends TaskName> =
  Task<Name> extends (input: infer Input, ...rest: never[]) => unknown ? Input : never;
export type TaskResult<Name extends TaskName> =
  Task<Name> extends (...given: never[]) => infer Result ? Awaited<Result> : never;

export interface TaskOptions {
  onProgress?: ReportProgress;
  signal?: AbortSignal;
}

export type RunTask = <Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
  options?: TaskOptions,
) => Promise<TaskResult<Name>>;

/** Runs a task on this thread: inside a worker, or in a command that has nothing else to do. */
export const runTaskInline: RunTask = async (name, input, options) => {
  const load: () => Promise<(input: never, report: ReportProgress) => unknown> = TASKS[name];
  return (await (
    await load()
  )(input as never, options?.onProgress ?? (() => undefined))) as TaskResult<typeof name>;
};
