import { ArchiveError } from '@almagest/archive';

/** A failure that asking again may cure. */
export class PassingFault extends Error {
  constructor(
    message: string,
    readonly details: {
      /** How long the service has asked us to wait. */
      readonly retrySeconds?: number | undefined;
      /** The service itself reports an error. The query may be its cause, so it is repeated less often. */
      readonly mayBeRefusal?: boolean;
    } = {},
  ) {
    super(message);
  }
}

/** A query took too long for the service, for a proxy before it, or for us. Asking for less may cure that. */
export class TimeoutFault extends ArchiveError {
  constructor(message: string) {
    super('unavailable', message);
  }
}

/** Whether the service has declined a query, as opposed to having failed. */
export function isRefusal(error: unknown): boolean {
  return error instanceof ArchiveError && error.kind === 'invalid';
}
