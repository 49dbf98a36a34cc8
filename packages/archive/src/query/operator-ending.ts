import { DatabaseError } from 'pg';
import { ArchiveError } from '../errors';

export const ENDED_BY_OPERATOR = "The archive's operator ended this query.";

/** Somebody meant the query to end, so it is not tried again. */
export class EndedByOperator extends ArchiveError {
  constructor() {
    super('invalid', ENDED_BY_OPERATOR);
  }
}

const [QUERY_CANCELED, ADMIN_SHUTDOWN] = ['57014', '57P01'];

/**
 * Whether the error comes of `pg_cancel_backend` or `pg_terminate_backend`. A shutdown gives the
 * same error as the second, so it counts only if the server is still running.
 */
export async function isOperatorsDoing(
  error: unknown,
  isServerRunning: () => Promise<boolean>,
): Promise<boolean> {
  if (!(error instanceof DatabaseError)) return false;
  // `statement_timeout` has this code too. It comes after our own deadline, unless this process froze.
  if (error.code === QUERY_CANCELED) return !error.message.includes('timeout');
  return error.code === ADMIN_SHUTDOWN && isServerRunning();
}
