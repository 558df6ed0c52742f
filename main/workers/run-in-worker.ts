import { Worker } from 'node:worker_threads';
import { CancelledError, fromFailure } from '../../shared/errors.ts';
import type { RunTask, TaskResult } from './tasks.ts';
import type { WorkerMessage } from './worker.ts';

/** The build puts the worker beside every bundle that starts one. */
const WORKER_URL = new URL('./worker.js', import.meta.url);

/** Runs a task in a throwaway thread, so that cancelling stops it at once and its memory is returned. */
export const runTaskInWorker: RunTask = (name, input, { onProgress, signal } = {}) =>
  new Promise((resolve, reject) => {
    if (signal?.aborted) throw new CancelledError();
    const worker = new Worker(WORKER_URL, { workerData: { name, input } });
    const cancel = (): void => {
      reject(new CancelledError());
      void worker.terminate();
    };
    signal?.addEventListener('abort', cancel);
    worker.on('message', (message: WorkerMessage) => {
      if ('progress' in message) onProgress?.(message.progress);
      else if ('failure' in message) reject(fromFailure(message.failure));
      else resolve(message.result as TaskResult<typeof name>);
    });
    worker.on('error', reject);
    worker.on('exit', () => {
      signal?.removeEventListener('abort', cancel);
      reject(new Error(`The ${String(name)} task ended without a result.`));
    });
  });
