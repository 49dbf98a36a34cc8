import type { Config } from '@almagest/archive';
import { fastifyCookie } from '@fastify/cookie';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { basePathOf } from './base-path';
import { serviceUrl } from './links';

export function acceptCookies(fastify: FastifyInstance): void {
  void fastify.register(fastifyCookie);
}

/** An empty cookie counts as none. */
export function readCookie({ cookies }: FastifyRequest, name: string): string | undefined {
  return cookies[name] || undefined;
}

/**
 * Sets a cookie that scripts cannot read, and that a browser sends from another site only when the
 * user follows a link. It is not sent with an answer of `sendStream`, which bypasses Fastify's hooks.
 */
export function setCookie(
  reply: FastifyReply,
  config: Config,
  name: string,
  value: string,
  seconds: number,
): void {
  reply.setCookie(name, value, {
    path: basePathOf(config) || '/',
    maxAge: seconds,
    httpOnly: true,
    sameSite: 'lax',
    secure: serviceUrl(reply.request, config).startsWith('https:'),
  });
}
