import {
  ArchiveError,
  explainOutage,
  INTERNAL_FAULT,
  logError,
  logOutage,
  quoted,
  TooManyRequests,
  type Config,
  type FaultKind,
} from '@almagest/archive';
import { element, errorVotable, votableOf } from '@almagest/formats';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { challengeFor } from '../access/authentication';
import { sendPage } from '../portal/pages';
import { VOTABLE_TYPE } from '../http/replies';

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

/** How SIA and DataLink begin a message. */
const FAULT_NAMES: Readonly<Record<number, string>> = {
  401: 'AuthenticationFault',
  403: 'AuthorizationFault',
  404: 'NotFoundFault',
  429: 'TransientFault',
  500: 'FatalFault',
  503: 'TransientFault',
};

/** DALI's error document, unless the route's protocol has its own. */
function errorDocument(
  url: string,
  status: number,
  message: string,
): [type: string, document: string] {
  switch (/^\/+(\w*)/.exec(url)?.[1]) {
    case 'api':
      return ['application/json', JSON.stringify({ error: message })];
    case 'scs':
      return [
        'text/xml',
        votableOf(
          element('INFO', { ID: 'Error', name: 'Error', value: message }),
          element('RESOURCE'),
        ),
      ];
    case 'sia':
    case 'datalink':
      return [VOTABLE_TYPE, errorVotable(`${FAULT_NAMES[status] ?? 'UsageFault'}: ${message}`)];
    default:
      return [VOTABLE_TYPE, errorVotable(message)];
  }
}

/** Answers every failure. */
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
    // TOPCAT also asks for HTML, so this goes by what only browsers send.
    if (request.is404 && request.headers['upgrade-insecure-requests']) {
      void sendPage(reply.status(404), '404.html');
      return;
    }
    const [status, message] = this.describe(explainOutage(thrown), request);
    if (status === 503) reply.header('retry-after', '5');
    if (thrown instanceof TooManyRequests) reply.header('retry-after', thrown.retrySeconds);
    if (status === 401) reply.header('www-authenticate', challengeFor(request));
    const [type, document] = errorDocument(request.url, status, message);
    void reply.status(status).type(type).send(document);
  }

  private describe(
    error: unknown,
    { id, method, url }: FastifyRequest,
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
        logError('answering a request', error, { request: id });
        return [500, INTERNAL_FAULT];
    }
  }
}
