import type { Config } from '@almagest/archive';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { serviceUrl } from './links';

export function readCookie({ headers }: FastifyRequest, name: string): string | undefined {
  const pair = headers.cookie?.split(/;\s*/).find((candidate) => candidate.startsWith(`${name}=`));
  return pair?.slice(name.length + 1) || undefined;
}

/** Scripts cannot read it, and other sites send it only with a link that the user follows. */
export function setCookie(
  reply: FastifyReply,
  config: Config,
  name: string,
  value: string,
  seconds: number,
): void {
  const secure = serviceUrl(reply.request, config).startsWith('https:') ? '; Secure' : '';
  reply.header(
    'set-cookie',
    `${name}=${value}; Path=/; Max-Age=${seconds}; HttpOnly; SameSite=Lax${secure}`,
  );
}
