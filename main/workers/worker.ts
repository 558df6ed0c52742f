import { parentPort, workerData } from 'node:worker_threads';
import { type Failure, toFailure } from '../../shared/errors.ts';
import type { Progress } from '../../shared/progress.ts';
import { runTaskInline, type TaskName } from './tasks.ts';

export type WorkerMessage = { progress: Progress } | { result: unknown } | { failure: Failure };

const { name, input } = workerData as { name: TaskName; input: never };
const post = (message: WorkerMessage): void => parentPort?.postMessage(message);

try {
  post({ result: await runTaskInline(name, input, { onProgress: (progress) => post({ progress }) }) });
} catch (error) {
  post({ failure: toFailure(error) });
}
