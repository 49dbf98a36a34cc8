import type { FastifyInstance } from 'fastify';

/** Any page may call the service, but never with the visitor's cookies: `*` forbids credentials. */
export function allowOtherOrigins(fastify: FastifyInstance): void {
  fastify.addHook('onRequest', (request, reply, done) => {
    reply.headers({
      'access-control-allow-origin': '*',
      'access-control-expose-headers':
        'Location, Content-Range, Content-Disposition, Retry-After, X-VO-Authenticated',
    });
    if (request.method !== 'OPTIONS') return done();
    void reply
      .status(204)
      .headers({
        'access-control-allow-methods': 'GET, HEAD, POST, DELETE',
        'access-control-allow-headers': 'Authorization, *',
        'access-control-max-age': '86400',
      })
      .send();
  });
}
