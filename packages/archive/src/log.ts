import { pino } from 'pino';

export const LOG_LEVELS = ['info', 'warn', 'error'] as const;

type Level = (typeof LOG_LEVELS)[number];

/** Never a query, a header or an address with its parameters: any of those may hold a secret. */
type Fields = Readonly<Record<string, string | number | undefined>>;

const logger = pino(
  {
    // No process id and no host name.
    base: null,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  },
  process.stderr,
);

export function setLogLevel(level: Level): void {
  logger.level = level;
}

/** One line of JSON on standard error. */
export function log(level: Level, message: string, fields: Fields = {}): void {
  logger[level]({ message, ...fields });
}

/** Reports a fault of our own, which no user is told about in full. */
export function logError(doing: string, error: unknown, fields: Fields = {}): void {
  log('error', `Error while ${doing}`, {
    ...fields,
    error: error instanceof Error ? (error.stack ?? error.message) : String(error),
  });
}

const REPEAT_AFTER_MILLISECONDS = 60_000;
const lastLogged = new Map<string, number>();

/** Logs at most once a minute, for a failure that recurs with every retry, such as a server being down. */
export function logOutage(doing: string, error: unknown, fields: Fields = {}): void {
  if (Date.now() - (lastLogged.get(doing) ?? 0) < REPEAT_AFTER_MILLISECONDS) return;
  lastLogged.set(doing, Date.now());
  log('error', `Error while ${doing}`, { ...fields, error: reasonOf(error) });
}

/** A failed connection may have a code and no message. */
export function reasonOf(error: unknown): string {
  return error instanceof Error
    ? error.message || ((error as NodeJS.ErrnoException).code ?? error.name)
    : String(error);
}
