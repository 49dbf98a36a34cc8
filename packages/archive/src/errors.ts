export type FaultKind =
  | 'invalid'
  | 'unauthorized'
  | 'forbidden'
  | 'not-found'
  | 'conflict'
  | 'too-large'
  | 'too-many'
  | 'unavailable';

/** A failure whose message is meant for the user. Any other error is ours, and stays in the log. */
export class ArchiveError extends Error {
  override readonly name = 'ArchiveError';

  constructor(
    readonly kind: FaultKind,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export class TooManyRequests extends ArchiveError {
  constructor(
    message: string,
    readonly retrySeconds: number,
  ) {
    super('too-many', message);
  }
}

/** The connection to PostgreSQL failed, so the same work may succeed later. */
export class DatabaseOutage extends ArchiveError {
  constructor(cause: unknown) {
    super('unavailable', 'The database is not available. Try again later.', { cause });
  }
}

export function invalid(message: string): ArchiveError {
  return new ArchiveError('invalid', message);
}

/** Quotes a user's text for a message, cut to a readable length. */
export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}

export const INTERNAL_FAULT =
  'The service failed through a fault of its own. Its log has the details.';
