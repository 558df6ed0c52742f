import type { Bridge, DesktopEvent } from '../../shared/api/desktop/bridge.ts';
import type { CallInput, CallName, CallResult } from '../../shared/api/desktop/calls.ts';
import { CancelledError, fromFailure } from '../../shared/errors.ts';
import type { ReportProgress } from '../../shared/progress.ts';
import { refreshQueries } from './query-client.ts';

const bridge = (window as unknown as { tankfit: Bridge<File> }).tankfit;

const listeners = new Set<(event: DesktopEvent) => void>();
bridge.listen((event) => {
  for (const listener of listeners) listener(event);
});

/** Returns the function that stops listening. */
export function listenToMain(listener: (event: DesktopEvent) => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export const pathOfDroppedFile = (file: File): string => bridge.pathOf(file);

export interface CallOptions {
  onProgress?: ReportProgress;
  signal?: AbortSignal;
}

/** Makes one call through the IPC gate, and refreshes nothing. An expected failure rejects with its UserError. */
export async function askMain<Name extends CallName>(
  name: Name,
  input: CallInput<Name>,
  { onProgress, signal }: CallOptions = {},
): Promise<CallResult<Name>> {
  if (signal?.aborted) throw new CancelledError();
  const id = crypto.randomUUID();
  const cancel = (): void => void bridge.request({ id });
  signal?.addEventListener('abort', cancel);
  const stopListening = listenToMain((event) => {
    if (event.kind === 'progress' && event.id === id) onProgress?.(event.progress);
  });
  try {
    const reply = await bridge.request({ id, name, input });
    if ('failure' in reply) throw fromFailure(reply.failure);
    return reply.result as CallResult<Name>;
  } finally {
    stopListening();
    signal?.removeEventListener('abort', cancel);
  }
}

/** Actions after which every answer on screen still holds. Any other call is taken to have changed something. */
const CHANGES_NOTHING: CallName[] = [
  'chooseJobFolder',
  'chooseLogs',
  'importedPaths',
  'listHistoryEntities',
  'loadHeaterProfile',
  'lookAtDevices',
  'openDrawFile',
  'openTariffFile',
  'probeController',
  'saveControllerHistory',
  'saveHeaterProfile',
  'saveImage',
  'saveJobData',
  'saveJobFile',
  'saveModelExport',
  'saveReport',
  'showJobFolder',
  'testSamples',
];

/** An action. However it ends, all that is on screen is asked for again, and the open job is current on return. */
export async function callMain<Name extends CallName>(
  name: Name,
  input: CallInput<Name>,
  options?: CallOptions,
): Promise<CallResult<Name>> {
  try {
    return await askMain(name, input, options);
  } finally {
    if (!CHANGES_NOTHING.includes(name)) await refreshQueries();
  }
}
