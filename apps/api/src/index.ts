import 'reflect-metadata';
import type { IncomingMessage } from 'node:http';
import type { Archive } from '@almagest/archive';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { Registry } from 'prom-client';
import { identifyCallers } from './access/authentication';
import { ApiModule } from './api.module';
import { compressDocuments } from './http/compression';
import { allowOtherOrigins } from './server/cors';
import { FaultFilter } from './server/fault-filter';
import { lingerAfterEarlyAnswers } from './server/lingering';
import { maxFormBytes } from './server/multipart';
import { acceptForms } from './server/forms';
import { MAX_HEADER_BYTES, refuseUnreadableRequest } from './server/unreadable-requests';
import { observeRequests } from './monitoring/requests';
import { servePortal } from './portal/pages';

/** Starts the HTTP service, and returns how to stop it. */
export async function startApi(archive: Archive): Promise<() => Promise<void>> {
  const { config } = archive;
  const faults = new FaultFilter(config);
  const metrics = new Registry();
  const app = await NestFactory.create<NestFastifyApplication>(
    ApiModule.serving(archive, metrics),
    createAdapter(archive, faults, metrics),
    {
      logger: ['error'],
      bodyParser: false,
      abortOnError: false,
    },
  );
  await app.useGlobalFilters(faults).listen(config.port, config.host);
  return async () => {
    setTimeout(() => app.getHttpServer().closeAllConnections(), 1000 * config.drainSeconds).unref();
    await app.close();
  };
}

function createAdapter(archive: Archive, faults: FaultFilter, metrics: Registry): FastifyAdapter {
  const { config } = archive;
  const adapter = new FastifyAdapter({
    http: { maxHeaderSize: MAX_HEADER_BYTES },
    // Fastify would wait for ever for a body that trickles in.
    requestTimeout: 3_600_000,
    bodyLimit: maxFormBytes(config),
    trustProxy: config.trustedProxies.length > 0 && config.trustedProxies,
    routerOptions: { ignoreDuplicateSlashes: true, ignoreTrailingSlash: true, maxParamLength: 300 },
    // KOA's address ends in /TAP.
    rewriteUrl: ({ url = '/' }: IncomingMessage) => url.replace(/^\/+TAP(?=[/?]|$)/, '/tap'),
    frameworkErrors: faults.answer.bind(faults),
    clientErrorHandler: refuseUnreadableRequest,
  });
  const fastify = adapter.getInstance();
  observeRequests(fastify, metrics);
  acceptForms(fastify, config);
  allowOtherOrigins(fastify);
  compressDocuments(fastify);
  // After compression, which takes only whole answers.
  lingerAfterEarlyAnswers(fastify);
  fastify.addHook('onRequest', (_, reply, done) => {
    // Links in an answer follow the request's Host, so no cache may keep one for others.
    reply.headers({
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      server: 'Almagest',
      vary: 'Accept-Encoding',
    });
    done();
  });
  identifyCallers(fastify, archive);
  servePortal(fastify);
  return adapter;
}
