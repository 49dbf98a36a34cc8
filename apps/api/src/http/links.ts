import { invalid, type Config } from '@almagest/archive';
import type { FastifyRequest } from 'fastify';

const HOST = /^([\w.-]+|\[[0-9a-f:.]+\])(:\d{1,5})?$/i;

/** The address of the whole service as this caller reaches it. */
export function serviceUrl(request: FastifyRequest, { publicUrl }: Config): string {
  if (publicUrl) return publicUrl;
  const { host, protocol } = request;
  if (!HOST.test(host)) throw invalid('The Host header is missing or not a host name.');
  return `${protocol === 'https' ? 'https' : 'http'}://${host}`;
}
