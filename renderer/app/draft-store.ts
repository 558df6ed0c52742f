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

/** JSON has no NaN, which is how some forms hold an empty number. */
const NOT_A_NUMBER = '\u0000NaN';
const toJson = (value: unknown): string =>
  JSON.stringify(value, (_key, part) => (Number.isNaN(part) ? NOT_A_NUMBER : part));
const fromJson = (json: string): unknown =>
  JSON.parse(json, (_key, part) => (part === NOT_A_NUMBER ? Number.NaN : part));

void askMain('readDrafts', {})
  .then((stored) => {
    for (const [key, json] of Object.entries(stored)) drafts.set(key, fromJson(json));
  })
  // A damaged draft must not keep the window from opening.
  .catch(() => undefined)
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
  void askMain('keepDraft', { key, json: secret || value === undefined ? null : toJson(value) });
}

/** Null is the owner of drafts that belong to no job. */
export const draftKey = (folder: string | null, name: string): string => `${folder ?? ''}\n${name}`;

/** Forgets an owner's drafts whose names begin with `prefix`. */
export function discardDrafts(folder: string | null, prefix = ''): void {
  for (const key of [...drafts.keys()]) if (key.startsWith(draftKey(folder, prefix))) storeDraft(key, undefined);
}

/** Whether an address that is being typed may be growing a password or a query. */
export const mayHoldSecret = (address: string): boolean => /[@?]|:(?!\/|\d*(\/|$))/.test(address);
