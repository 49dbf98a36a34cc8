import { createHash, randomBytes } from 'node:crypto';
import type { Config } from '@almagest/archive';
import type { FastifyReply, FastifyRequest } from 'fastify';

const COOKIE = /(?:^|;\s*)almagest_visitor=([0-9a-f]{32})(?:;|$)/;

function digest(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

/** Whose jobs the caller may list. Without a cookie, nobody's. */
export function knownVisitor({ headers }: FastifyRequest): string | undefined {
  const secret = COOKIE.exec(headers.cookie ?? '')?.[1];
  return secret && digest(secret);
}

/** Gives the caller a cookie, or renews it to last as long as a new job does. */
export function welcomeVisitor(
  request: FastifyRequest,
  reply: FastifyReply,
  config: Config,
): string {
  const secret = COOKIE.exec(request.headers.cookie ?? '')?.[1] ?? randomBytes(16).toString('hex');
  const secure = request.protocol === 'https' ? '; Secure' : '';
  reply.header(
    'set-cookie',
    `almagest_visitor=${secret}; Path=/; Max-Age=${config.retentionSeconds}; HttpOnly; SameSite=Lax${secure}`,
  );
  return digest(secret);
}
