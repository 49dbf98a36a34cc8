import { randomUUID } from 'node:crypto';
import { log } from '@almagest/archive';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { collectDefaultMetrics, Counter, Histogram, type Registry } from 'prom-client';
import { knownCaller } from '../access/caller';

/** The status that nginx logs for a caller who hung up before the answer. */
const HUNG_UP = 499;
const JOB_ID = /\/(?:async|jobs)\/([0-9a-f]{32})/;

/** Gives each request an id, a line in the log and its place in this process's metrics. */
export function observeRequests(fastify: FastifyInstance, registry: Registry): void {
  collectDefaultMetrics({ register: registry });
  const registers = [registry];
  const labelNames = ['route'];
  const requests = new Counter({
    name: 'almagest_http_requests_total',
    help: 'Requests',
    labelNames: ['route', 'status'],
    registers,
  });
  const durations = new Histogram({
    name: 'almagest_http_request_duration_seconds',
    help: 'Until the last byte',
    buckets: [0.01, 0.1, 1, 10, 60],
    labelNames,
    registers,
  });
  const sent = new Counter({
    name: 'almagest_http_response_bytes_total',
    help: 'Bytes sent',
    labelNames,
    registers,
  });

  fastify.addHook('onRequest', (request, reply, done) => {
    const { socket } = request.raw;
    const [began, sentBefore, address] = [performance.now(), socket.bytesWritten, request.ip];
    request.id = randomUUID();
    reply.header('x-request-id', request.id);
    // Fastify's onResponse hook would miss a caller that hangs up.
    reply.raw.once('close', () => {
      const route = routeLabel(request);
      const status = reply.raw.headersSent ? reply.raw.statusCode : HUNG_UP;
      const [milliseconds, bytes] = [performance.now() - began, socket.bytesWritten - sentBefore];
      requests.inc({ route, status });
      durations.observe({ route }, milliseconds / 1000);
      sent.inc({ route }, bytes);
      if (route.startsWith('/health')) return;
      log('info', 'Request', {
        request: request.id,
        job: JOB_ID.exec(`${request.url} ${String(reply.getHeader('location'))}`)?.[1],
        method: request.method,
        route,
        status,
        bytes,
        milliseconds: Math.round(milliseconds),
        address,
        user: knownCaller(request)?.user?.name,
      });
    });
    done();
  });
}

/** The route's pattern. The portal's scripts and data files share one label, so that labels stay few. */
function routeLabel({ routeOptions: { url } }: FastifyRequest): string {
  // `*` is the CORS plugin's route, which takes OPTIONS for any address.
  if (url === undefined || url === '*') return 'unknown';
  return url.startsWith('/_next/') || url.endsWith('.txt') ? 'portal' : url;
}
