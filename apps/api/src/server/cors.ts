import { fastifyCors } from '@fastify/cors';
import type { FastifyInstance } from 'fastify';

/** Any page may call the service, but never with the user's cookies: the origin `*` forbids them. */
export function allowOtherOrigins(fastify: FastifyInstance): void {
  void fastify.register(fastifyCors, {
    origin: '*',
    methods: ['GET', 'HEAD', 'POST', 'DELETE'],
    // Browsers do not take `*` to include Authorization.
    allowedHeaders: ['Authorization', '*'],
    exposedHeaders: [
      'Location',
      'Content-Range',
      'Content-Disposition',
      'Retry-After',
      'X-VO-Authenticated',
    ],
    maxAge: 86_400,
    // Every OPTIONS request gets 204, even one that is not a browser's preflight.
    strictPreflight: false,
  });
}
