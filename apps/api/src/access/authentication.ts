import { quotaKeyOf, ArchiveError, type Archive, type Config, type User } from '@almagest/archive';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { basePathOf } from '../http/base-path';
import { readCookie, setCookie } from '../http/cookies';
import { serviceUrl } from '../http/links';
import { rememberCaller } from './caller';
import { refuseCrossSite } from './cross-site';

/** astroquery's TapPlus keeps a session cookie only if it has this name. */
export const SESSION_COOKIE = 'JSESSIONID';

/**
 * Finds out who calls, and counts the request against that caller's rate limit. Wrong credentials
 * are refused, and never treated as an anonymous call.
 *
 * This is a Fastify hook because a Nest guard runs only after the whole body has been read.
 */
export function identifyCallers(fastify: FastifyInstance, archive: Archive): void {
  fastify.addHook('onRequest', async (request, reply) => {
    if (request.is404 || request.routeOptions.config.ignoresCredentials) return;
    const user = await userOf(request, reply, archive).catch((error: unknown) => {
      // A request with wrong credentials counts against its address.
      archive.rateLimit.admit(quotaKeyOf(undefined, request.ip));
      throw error;
    });
    const quotaKey = quotaKeyOf(user, request.ip);
    archive.rateLimit.admit(quotaKey);
    if (user) reply.header('x-vo-authenticated', user.name);
    rememberCaller(request, { user, quotaKey, serviceUrl: serviceUrl(request, archive.config) });
  });
}

export function usesToken({ headers }: FastifyRequest): boolean {
  return /^bearer /i.test(headers.authorization ?? '');
}

/** The secret of the session by which the caller was identified, if it was by one. */
export function sessionOf(request: FastifyRequest, config: Config): string | undefined {
  return request.headers.authorization ? undefined : sessionIn(request, config);
}

async function userOf(
  request: FastifyRequest,
  reply: FastifyReply,
  { config, passwords, tokens }: Archive,
): Promise<User | undefined> {
  const { authorization } = request.headers;
  const credentials = authorization?.replace(/^\S+\s+/, '') ?? '';
  if (usesToken(request))
    return (
      (await tokens.holderOf(credentials, 'api')) ??
      refuse('The token is wrong, or has been revoked.')
    );

  const session = sessionIn(request, config);
  if (authorization ?? session) refuseCrossSite(request, config);
  if (authorization) {
    if (!/^basic /i.test(authorization))
      refuse('Authorization must be Basic, or Bearer with an API token.');
    const [name = '', ...password] = decodeBasic(credentials).split(':');
    return passwords.signIn(name, password.join(':'), request.ip);
  }
  if (!session) return undefined;
  const user = await tokens.holderOf(session, 'session');
  if (!user) setCookie(reply, config, SESSION_COOKIE, '', 0);
  return user ?? refuse('The session has ended. Sign in again.');
}

/** Under a sub-path, a Java application at the root of the host may have set a cookie of this name. */
function sessionIn(request: FastifyRequest, config: Config): string | undefined {
  const session = readCookie(request, SESSION_COOKIE);
  return !session || session.startsWith('almagest_') || !basePathOf(config) ? session : undefined;
}

/** Python's requests sends Latin-1, and most others UTF-8. */
function decodeBasic(credentials: string): string {
  const bytes = Buffer.from(credentials, 'base64');
  return bytes.toString(bytes.toString().includes('\uFFFD') ? 'latin1' : 'utf8');
}

function refuse(message: string): never {
  throw new ArchiveError('unauthorized', message);
}

/**
 * The value of WWW-Authenticate. Scripts in a page, such as the portal's, are not offered Basic,
 * because the browser would open its own password dialog.
 */
export function challengeFor({ headers }: FastifyRequest): string {
  const fromScript =
    headers['sec-fetch-dest'] === 'empty' || headers['x-requested-with'] !== undefined;
  return `${fromScript ? '' : 'Basic realm="Almagest", charset="UTF-8", '}Bearer realm="Almagest"`;
}
