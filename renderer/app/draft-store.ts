import { useSyncExternalStore } from 'react';
import { askMain } from './main-process.ts';

/** Parsed once, so that a draft keeps its identity from one render to the next. */
const drafts = new Map<string, unknown>();
const listeners = new Set<() => void>();
let loaded = false;

function announce(): void {
  for (const listener of listeners) listener();
}

/** Returns the function that stops listening. */
export function onDraftChange(listener: () => void): () => void {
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

export const useDraftsLoaded = (): boolean => useSyncExternalStore(onDraftChange, () => loaded);

export const storedDraft = (key: string): unknown => drafts.get(key);

export const useStoredDraft = (key: string): unknown => useSyncExternalStore(onDraftChange, () => storedDraft(key));

/** Undefined forgets the draft. A secret stays in this window's memory. */
export function storeDraft(key: string, value: unknown, secret = false): void {
  if (value === undefined && !drafts.has(key)) return;
  if (value === undefined) drafts.delete(key);
  else drafts.set(key, value);
  announce();
  void askMain('keepDraft', { key, json: secret || value === undefined ? null : JSON.stringify(value) });
}

/** Null is the owner of drafts that belong to no job. */
export const draftKey = (folder: string | null, name: string): string => JSON.stringify([folder, name]);

/** Forgets an owner's drafts whose names begin with `prefix`. */
export function discardDrafts(folder: string | null, prefix = ''): void {
  for (const key of [...drafts.keys()]) {
    const [owner, name]: [string | null, string] = JSON.parse(key);
    if (owner === folder && name.startsWith(prefix)) storeDraft(key, undefined);
  }
}

/** Whether an address that is being typed may be growing a password or a query. */
export const mayHoldSecret = (address: string): boolean => /[@?]|:(?!\/|\d*(\/|$))/.test(address);
