import type { Dispatch, SetStateAction } from 'react';
import { draftKey, storeDraft, storedDraft, useStoredDraft } from '../app/draft-store.ts';
import { useWorkspace } from '../app/workspace.ts';

export interface DraftState {
  /** Whether the value differs from the saved one. */
  edited: boolean;
  /** Goes back to the saved value: after saving, and on Cancel. */
  discard(): void;
}

interface DraftOptions<Value> {
  /** Lasts while the window is open, and is never written to disk. */
  secret?: boolean | ((value: Value) => boolean);
  /** Belongs to the app, not to the open job. */
  forApp?: boolean;
}

/**
 * `useState` for what the user types: it outlasts the screen and the app, for each job apart. The value is `saved` until
 * it is edited. It must be JSON, where a property that is undefined is left out.
 */
export function useDraft<Value>(
  name: string,
  saved: Value,
  { secret, forApp }: DraftOptions<Value> = {},
): [Value, Dispatch<SetStateAction<Value>>, DraftState] {
  const { open } = useWorkspace();
  const key = draftKey(forApp || !open ? null : open.folder, name);
  const orSaved = (draft: unknown): Value => (draft === undefined ? saved : (draft as Value));
  const differs = (value: Value): boolean => value !== saved && JSON.stringify(value) !== JSON.stringify(saved);
  const value = orSaved(useStoredDraft(key));
  const change = (action: SetStateAction<Value>): void => {
    const next = action instanceof Function ? action(orSaved(storedDraft(key))) : action;
    storeDraft(key, differs(next) ? next : undefined, typeof secret === 'function' ? secret(next) : secret);
  };
  return [value, change, { edited: differs(value), discard: () => storeDraft(key, undefined) }];
}
