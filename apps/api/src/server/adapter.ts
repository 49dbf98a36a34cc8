import type { IncomingMessage } from 'node:http';
import type { Config } from '@almagest/archive';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyInstance } from 'fastify';
import { basePathOf } from '../http/base-path';
import { routedUrl } from './addresses';
import type { FaultFilter } from './fault-filter';
import { MAX_HEADER_BYTES, refuseUnreadableRequest } from './unreadable-requests';

/** The Fastify server that Nest runs on, with its limits and its rules for matching addresses. */
export function createAdapter(config: Config, faults: FaultFilter): FastifyAdapter {
  const basePath = basePathOf(config);
  return new FastifyAdapter({
    http: { maxHeaderSize: MAX_HEADER_BYTES },
    // For a whole request. A body must also keep up a pace, which `withBody` checks.
    requestTimeout: 3_600_000,
    trustProxy: config.trustedProxies.length > 0 && config.trustedProxies,
    routerOptions: {
      ignoreDuplicateSlashes: true,
      ignoreTrailingSlash: true,
      maxParamLength: 300,
      // RequestParameters reads the query string, so Fastify need not keep a second copy.
      querystringParser: () => ({}),
    },
    rewriteUrl(this: FastifyInstance, request: IncomingMessage) {
      return routedUrl(this, request, basePath);
    },
    frameworkErrors: faults.answer.bind(faults),
    clientErrorHandler: refuseUnreadableRequest,
  });
}
