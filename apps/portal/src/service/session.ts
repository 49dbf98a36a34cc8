import { useSyncExternalStore } from 'react';
import { storedName } from './base-path';
import { forgetAllKept } from './kept';
import { forgetFilesBefore } from './kept-files';

/** Whose rows the pages show. All tabs share it, as they share the cookie. */
export interface Session {
  readonly user: string | null;
  /** The service no longer knows the user, who has yet to choose how to go on. */
  readonly hasEnded: boolean;
  /** The moment of the last sign-out. What a tab kept before it is somebody else's. */
  readonly era: number;
}

const [KEY, ERA_KEY] = [storedName('session'), storedName('era')];
const NOBODY: Session = { user: null, hasEnded: false, era: 0 };

let last = { json: null as string | null, session: NOBODY };
const listeners = new Set<() => void>();

/** The same object for as long as nothing changes. */
export function currentSession(): Session {
  const json = localStorage.getItem(KEY);
  if (json !== last.json) last = { json, session: json ? (JSON.parse(json) as Session) : NOBODY };
  return last.session;
}

function change(changes: Partial<Session>): void {
  localStorage.setItem(KEY, JSON.stringify({ ...currentSession(), ...changes }));
  for (const listener of listeners) listener();
}

export function beginSession(user: string): void {
  const earlier = currentSession().user;
  const isAnother = earlier !== null && earlier !== user;
  change({ user, hasEnded: false, ...(isAnother && { era: Date.now() }) });
}

export function markEnded(): void {
  change({ hasEnded: true });
}

export function goOnAnonymously(): void {
  change({ user: null, hasEnded: false });
}

export function markSignedOut(): void {
  change({ user: null, hasEnded: false, era: Date.now() });
}

/** Whether this tab holds the work of a user who has since signed out. */
export function isLeftOver({ era }: Session): boolean {
  const own = sessionStorage.getItem(ERA_KEY);
  if (own === null) sessionStorage.setItem(ERA_KEY, String(era));
  return own !== null && own !== String(era);
}

export async function forgetLeftOvers({ era }: Session): Promise<void> {
  await forgetFilesBefore(era);
  forgetAllKept();
  sessionStorage.setItem(ERA_KEY, String(era));
}

function subscribe(listener: () => void): () => void {
  const stop = new AbortController();
  // A page that Back brings out of the browser's cache has missed the events meanwhile.
  for (const event of ['storage', 'pageshow']) addEventListener(event, listener, stop);
  listeners.add(listener);
  return () => {
    stop.abort();
    listeners.delete(listener);
  };
}

/** Undefined while the pages are built, and for their first render. */
export function useSession(): Session | undefined {
  return useSyncExternalStore(subscribe, currentSession, () => undefined);
}
