import { TooManyRequests } from '@almagest/archive';
import { Catch, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { challengeFor } from '../access/authentication';
import type { ErrorFormats } from '../http/error-formats';
import type { PortalPages } from '../portal/pages';
import { toFault } from './faults';

/** Answers every failure, in the format of the protocol that was called. */
@Catch()
export class FaultFilter implements ExceptionFilter {
  constructor(
    private readonly formats: ErrorFormats,
    private readonly pages: PortalPages,
  ) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    const http = host.switchToHttp();
    this.answer(thrown, http.getRequest(), http.getResponse());
  }

  answer(thrown: unknown, request: FastifyRequest, reply: FastifyReply): void {
    // The caller has hung up. That caused the failure, and nobody is left to answer.
    if (reply.raw.destroyed) return;
    if (request.is404 && isFromBrowser(request)) {
      void this.pages.send(reply.status(404), '404.html');
      return;
    }
    const fault = toFault(thrown, request);
    if (fault.status === 503) reply.header('retry-after', '5');
    if (thrown instanceof TooManyRequests) reply.header('retry-after', thrown.retrySeconds);
    if (fault.status === 401) reply.header('www-authenticate', challengeFor(request));
    const format = this.formats.of(request);
    const status = format.statusOf?.(fault, request) ?? fault.status;
    void reply.status(status).type(format.mediaType).send(format.write(fault));
  }
}

/** `Accept: text/html` would not tell, since TOPCAT sends it too. */
function isFromBrowser({ headers }: FastifyRequest): boolean {
  return Boolean(headers['upgrade-insecure-requests']);
}
