import {
  ArchiveError,
  explainOutage,
  INTERNAL_FAULT,
  logError,
  logOutage,
  quoted,
  type FaultKind,
} from '@almagest/archive';
import { HttpException } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { Fault } from '../http/error-formats';
import { withoutJobKeys } from '../uws/job-address';

const STATUSES: Readonly<Record<FaultKind, number>> = {
  invalid: 400,
  unauthorized: 401,
  forbidden: 403,
  'not-found': 404,
  // UWS names this status for a request that the job's phase does not allow.
  conflict: 403,
  'too-large': 413,
  'too-many': 429,
  unavailable: 503,
};

/** What to tell the caller about an error. The details of our own faults go only to the log. */
export function toFault(thrown: unknown, request: FastifyRequest): Fault {
  const error = explainOutage(thrown);
  if (error instanceof ArchiveError) {
    if (error.cause) logOutage('answering a request', error.cause);
    return { status: STATUSES[error.kind], message: error.message };
  }
  const status = statusOf(error);
  if (status < 500) return { status, message: explainRefusal(status, error as Error, request) };
  logError('answering a request', error, { request: request.id });
  return { status: 500, message: INTERNAL_FAULT };
}

/** Nest and Fastify each put a status on their errors, in different places. */
function statusOf(error: unknown): number {
  if (error instanceof HttpException) return error.getStatus();
  return (error as { statusCode?: number }).statusCode ?? 500;
}

/** Replaces the frameworks' wording where we can say what to do instead. */
function explainRefusal(
  status: number,
  { message, code }: Error & { code?: string },
  { method, url }: FastifyRequest,
): string {
  // Parameters may hold a password, and a job's address its key. Fastify's own messages repeat both.
  const address = quoted(withoutJobKeys(url.split('?')[0] ?? ''));
  if (code === 'FST_ERR_BAD_URL') return `${address} is not a valid url. Check its percent signs.`;
  if (code === 'FST_ERR_MAX_PARAM_LENGTH') return `A part of the address ${address} is too long.`;
  switch (status) {
    case 404:
      return `There is nothing to ${method} at ${address}. Queries go to /tap/sync or /tap/async.`;
    case 415:
      return 'Send the parameters as a form, or in the URL.';
    default:
      return `${message}.`;
  }
}
