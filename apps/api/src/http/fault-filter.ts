import {
  ArchiveError,
  explainOutage,
  INTERNAL_FAULT,
  logError,
  logOutage,
  quoted,
  type Config,
  type FaultKind,
} from '@almagest/archive';
import { errorVotable } from '@almagest/formats';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';

const STATUSES: Readonly<Record<FaultKind, number>> = {
  invalid: 400,
  'not-found': 404,
  // UWS names this status for a request that the job's phase does not allow.
  conflict: 403,
  'too-large': 413,
  unavailable: 503,
};

export const VOTABLE_TYPE = 'application/x-votable+xml';

/** Answers every failure with DALI's error document. */
@Catch()
export class FaultFilter implements ExceptionFilter {
  constructor(private readonly config: Config) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    const http = host.switchToHttp();
    this.answer(thrown, http.getRequest(), http.getResponse());
  }

  answer(thrown: unknown, request: FastifyRequest, reply: FastifyReply): void {
    // A caller that hung up has caused the failure, and hears no answer.
    if (reply.raw.destroyed) return;
    const [status, message] = this.describe(explainOutage(thrown), request);
    if (status === 503) reply.header('retry-after', '5');
    void reply.status(status).type(VOTABLE_TYPE).send(errorVotable(message));
  }

  private describe(
    error: unknown,
    { method, url }: FastifyRequest,
  ): [status: number, message: string] {
    if (error instanceof ArchiveError) {
      if (error.cause) logOutage('answering a request', error.cause);
      return [STATUSES[error.kind], error.message];
    }
    const status =
      error instanceof HttpException
        ? error.getStatus()
        : ((error as { statusCode?: number }).statusCode ?? 500);
    switch (status) {
      case 404:
        return [
          status,
          `There is nothing to ${method} at ${quoted(url.split('?')[0] ?? '')}. Queries go to /tap/sync or /tap/async.`,
        ];
      case 413:
        return [
          status,
          `The request is too large: the limit for a query is ${this.config.maxQueryLength} characters.`,
        ];
      case 415:
        return [status, 'Send the parameters as a form, or in the URL.'];
      default:
        if (status < 500) return [status, `${(error as Error).message}.`];
        logError(`answering ${method}`, error);
        return [500, INTERNAL_FAULT];
    }
  }
}
