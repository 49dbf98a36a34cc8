import type { Archive } from '@almagest/archive';
import type { FastifyInstance } from 'fastify';
import type { Registry } from 'prom-client';
import { identifyCallers } from '../access/authentication';
import { basePathOf } from '../http/base-path';
import { compressDocuments } from '../http/compression';
import { acceptCookies } from '../http/cookies';
import { observeRequests } from '../monitoring/requests';
import { serveBelow } from './addresses';
import { allowOtherOrigins } from './cors';
import { acceptForms } from './forms/accept-forms';
import { lingerAfterEarlyAnswers } from './lingering';
import { answerPipelinedInTurn } from './pipelining';
import { UnansweredRequests } from './unanswered-requests';

/** What happens to every request, whatever its protocol. Hooks run in the order of these calls. */
export function addHooks(fastify: FastifyInstance, archive: Archive, metrics: Registry): void {
  const unanswered = new UnansweredRequests();
  fastify.addHook('onRequest', unanswered.count);
  answerPipelinedInTurn(fastify);
  observeRequests(fastify, metrics);
  acceptForms(fastify, archive);
  allowOtherOrigins(fastify);
  compressDocuments(fastify);
  // This turns an answer into a stream, which compressDocuments would pass over. So it comes later.
  lingerAfterEarlyAnswers(fastify);
  setDefaultHeaders(fastify);
  fastify.addHook('onRequest', unanswered.refuse);
  serveBelow(fastify, basePathOf(archive.config));
  acceptCookies(fastify);
  identifyCallers(fastify, archive);
}

function setDefaultHeaders(fastify: FastifyInstance): void {
  fastify.addHook('onRequest', (_, reply, done) => {
    reply.headers({
      // Links in an answer follow the request's Host, so no cache may keep one for others.
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      server: 'Almagest',
      vary: 'Accept-Encoding',
    });
    done();
  });
}
