/**
 * Runs `work` for a key at most once at a time. All calls that come during a run share the next
 * one, so each call is answered by a run that began after it.
 */
export function coalesce<Result>(
  work: (key: string) => Promise<Result>,
): (key: string) => Promise<Result> {
  const runs = new Map<string, { readonly current: Promise<Result>; next?: Promise<Result> }>();
  function request(key: string): Promise<Result> {
    const run = runs.get(key);
    if (run) {
      const again = (): Promise<Result> => request(key);
      return (run.next ??= run.current.then(again, again));
    }
    const current = work(key).finally(() => runs.delete(key));
    runs.set(key, { current });
    return current;
  }
  return request;
}
