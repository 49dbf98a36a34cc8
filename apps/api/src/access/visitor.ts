import { createHash, randomBytes } from 'node:crypto';
import type { Config } from '@almagest/archive';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { readCookie, setCookie } from '../http/cookies';

const COOKIE = 'almagest_visitor';

function secretOf(request: FastifyRequest): string | undefined {
  return /^[0-9a-f]{32}$/.exec(readCookie(request, COOKIE) ?? '')?.[0];
}

function digest(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

/** Whose jobs an anonymous caller may list. Without a cookie, nobody's. */
export function knownVisitor(request: FastifyRequest): string | undefined {
  const secret = secretOf(request);
  return secret && digest(secret);
}

/** Gives the caller a cookie, or renews it to last as long as a new job does. */
export function welcomeVisitor(reply: FastifyReply, config: Config): string {
  const secret = secretOf(reply.request) ?? randomBytes(16).toString('hex');
  setCookie(reply, config, COOKIE, secret, config.retentionSeconds);
  return digest(secret);
}
