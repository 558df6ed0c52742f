import type { Failure } from '../../errors.ts';
import type { Progress } from '../../progress.ts';
import type { ScreenName } from './screens.ts';

export const REQUEST_CHANNEL = 'tankfit:request';
export const EVENT_CHANNEL = 'tankfit:event';

/** A request without a name cancels the call of that id. */
export interface CallRequest {
  id: string;
  name?: string;
  input?: unknown;
}

export type CallReply = { result: unknown } | { failure: Failure };

export type MenuCommand =
  | { command: 'open-job-folder' | 'open-job-file' | 'open-example' | 'stop-test' }
  | { command: 'open-job'; folder: string }
  | { command: 'show-screen'; screen: ScreenName };

export type DesktopEvent =
  | { kind: 'progress'; id: string; progress: Progress }
  | ({ kind: 'menu' } & MenuCommand)
  | { kind: 'preferences-changed' };

/** All that the preload gives the page. */
export interface Bridge<DroppedFile> {
  request(request: CallRequest): Promise<CallReply>;
  /** Returns the function that stops listening. */
  listen(listener: (event: DesktopEvent) => void): () => void;
  pathOf(file: DroppedFile): string;
}
