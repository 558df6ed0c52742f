import { useSyncExternalStore } from 'react';
import { askMain } from './main-process.ts';

/** Parsed once, so that a draft keeps its identity from one render to the next. */
const drafts = new Map<string, unknown>();
const listeners = new Set<() => void>();
let loaded = false;

function announce(): void {
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

void askMain('readDrafts', {})
  .then((stored) => {
    for (const [key, json] of Object.entries(stored)) drafts.set(key, JSON.parse(json));
  })
  .finally(() => {
    loaded = true;
    announce();
  });

export const useDraftsLoaded = (): boolean => useSyncExternalStore(subscribe, () => loaded);

export const storedDraft = (key: string): unknown => drafts.get(key);

export const useStoredDraft = (key: string): unknown => useSyncExternalStore(subscribe, () => storedDraft(key));

/** Undefined forgets the draft. A secret stays in this window's memory. */
export function storeDraft(key: string, value: unknown, secret = false): void {
  if (value === undefined && !drafts.has(key)) return;
  if (value === undefined) drafts.delete(key);
  else drafts.set(key, value);
  announce();
  if (!secret) void askMain('keepDraft', { key, json: JSON.stringify(value) ?? null });
}

/** Null is the owner of drafts that belong to no job. */
export const draftKey = (folder: string | null, name: string): string => JSON.stringify([folder, name]);

export function discardDraftsOf(folder: string | null): void {
  for (const key of [...drafts.keys()]) if (JSON.parse(key)[0] === folder) storeDraft(key, undefined);
}
