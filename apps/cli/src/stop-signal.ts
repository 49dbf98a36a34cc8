import { stopRequest } from './stop-request';

/** Fires on Ctrl-C or the like, for a command that must clean up before it ends. */
export function stopSignal(): AbortSignal {
  const stop = new AbortController();
  void stopRequest().then(() => stop.abort());
  return stop.signal;
}
