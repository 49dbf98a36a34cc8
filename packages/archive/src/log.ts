/** Reports a failure that no user is told about in full. */
export function logError(doing: string, error: unknown): void {
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  process.stderr.write(`${new Date().toISOString()} Error while ${doing}: ${detail}\n`);
}

const REPEAT_AFTER_MILLISECONDS = 60_000;
const lastLogged = new Map<string, number>();

/** For a failure that recurs with every retry, such as a server being down. */
export function logOutage(what: string, error: unknown): void {
  if (Date.now() - (lastLogged.get(what) ?? 0) < REPEAT_AFTER_MILLISECONDS) return;
  lastLogged.set(what, Date.now());
  logError(what, error instanceof Error ? error.message : error);
}
