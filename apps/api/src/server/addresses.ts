import type { IncomingMessage } from 'node:http';
import { NotFoundException } from '@nestjs/common';
import type { FastifyInstance } from 'fastify';
import { withoutBasePath } from '../http/base-path';

/** The address by which a request is routed. A proxy may pass the base path on, or take it off. */
export function routedUrl(
  fastify: Pick<FastifyInstance, 'findRoute'>,
  { method = 'GET', url = '/' }: IncomingMessage,
  basePath: string,
): string {
  // `OPTIONS *` asks about the server as a whole. Nest would answer 404 before the CORS plugin sees it.
  if (method === 'OPTIONS' && url === '*') return '/';
  const asSent = lowerTap(url);
  const below = basePath ? withoutBasePath(url, basePath) : undefined;
  if (below === undefined) return asSent;
  // A base path such as /tap is also the start of routes, which a proxy that takes it off must reach.
  const route: unknown = fastify.findRoute({ method, url: asSent });
  return route ? asSent : lowerTap(below);
}

/** Scripts written for the Keck Observatory Archive call /TAP. */
function lowerTap(url: string): string {
  return url.replace(/^\/+TAP(?=[/?]|$)/, '/tap');
}

/** Sees to the two addresses below a base path that are not answered as they are at the root. */
export function serveBelow(fastify: FastifyInstance, basePath: string): void {
  if (basePath === '') return;
  fastify.addHook('onRequest', async ({ url, originalUrl, routeOptions }, reply) => {
    if (url === originalUrl) return;
    // Metrics need no credentials, and a proxy's rule against them knows only one address.
    if (routeOptions.url === '/metrics') throw new NotFoundException();
    const lacksSlash = routeOptions.url === '/' && !originalUrl.startsWith(`${basePath}/`);
    if (lacksSlash) await reply.redirect(basePath + url, 308);
  });
}
