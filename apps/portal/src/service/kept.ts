import { useCallback, useState, useSyncExternalStore } from 'react';
import { storedName } from './base-path';

// Work that outlives a reload and a visit to another page. It stays in its tab, until a sign-out.

const PREFIX = storedName('kept ');

interface Entry {
  readonly value: unknown;
  readonly savedAt: number;
}

/** All entries, also those for which the tab's storage has no room. */
let loaded: Map<string, Entry> | undefined;
const listeners = new Set<() => void>();

function entries(): Map<string, Entry> {
  return (loaded ??= new Map(
    Object.entries<string>(sessionStorage)
      .filter(([key]) => key.startsWith(PREFIX))
      .map(([key, json]) => [key.slice(PREFIX.length), JSON.parse(json) as Entry]),
  ));
}

export function readKept(key: string): unknown {
  return entries().get(key)?.value;
}

/** The entries whose keys begin so, the newest first. */
export function listKept(start: string): [key: string, value: unknown][] {
  return [...entries()]
    .filter(([key]) => key.startsWith(start))
    .sort(([, a], [, b]) => b.savedAt - a.savedAt)
    .map(([key, { value }]) => [key, value]);
}

/** The value must survive JSON. Undefined forgets it. */
export function keep(key: string, value: unknown): void {
  sessionStorage.removeItem(PREFIX + key);
  if (value === undefined) entries().delete(key);
  else {
    const entry = { value, savedAt: Date.now() };
    entries().set(key, entry);
    store(PREFIX + key, JSON.stringify(entry));
  }
  for (const listener of listeners) listener();
}

/** When the storage is full, the longest entries give way, since a draft is short and hard to make again. */
function store(key: string, json: string): void {
  for (;;) {
    try {
      sessionStorage.setItem(key, json);
      return;
    } catch {
      const [longest] = Object.entries<string>(sessionStorage)
        .filter(([other, { length }]) => other.startsWith(PREFIX) && length > json.length / 2)
        .sort(([, a], [, b]) => b.length - a.length);
      if (!longest) return;
      sessionStorage.removeItem(longest[0]);
    }
  }
}

export function forgetAllKept(): void {
  for (const key of Object.keys(sessionStorage))
    if (key.startsWith(storedName(''))) sessionStorage.removeItem(key);
  loaded = undefined;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export type SetKept<Value> = (value: Value | ((old: Value) => Value)) => void;

/** Like `useState`, but kept under a key. All who use a key see the same value. */
export function useKept<Value>(key: string, initial: Value): [Value, SetKept<Value>] {
  const kept = useSyncExternalStore(
    subscribe,
    () => readKept(key) as Value | undefined,
    () => undefined,
  );
  // One initial value for each key, so that a literal does not count as a change at each render.
  const [first, setFirst] = useState({ key, value: initial });
  if (first.key !== key) setFirst({ key, value: initial });
  const usual = first.key === key ? first.value : initial;
  const set: SetKept<Value> = useCallback(
    (value) =>
      keep(
        key,
        value instanceof Function ? value((readKept(key) as Value | undefined) ?? usual) : value,
      ),
    [key, usual],
  );
  return [kept ?? usual, set];
}
