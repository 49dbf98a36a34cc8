import { accountOf, ArchiveError, type Archive, type Caller, type User } from '@almagest/archive';
import { createParamDecorator } from '@nestjs/common';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { readCookie, setCookie } from '../http/cookies';
import { serviceUrl } from '../http/links';
import { refuseCrossSite } from './cross-site';

/** TapPlus looks for this very name. */
export const SESSION_COOKIE = 'JSESSIONID';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route works whatever credentials came with the request, and has no caller. */
    isOpen?: boolean;
  }
}

const callers = new WeakMap<FastifyRequest, Caller>();

export function knownCaller(request: FastifyRequest): Caller | undefined {
  return callers.get(request);
}

export function callerOf(request: FastifyRequest): Caller {
  const caller = callers.get(request);
  if (!caller) throw new Error('This route does not identify its callers');
  return caller;
}

/** Gives a route its `Caller`. */
export const Who = createParamDecorator((_, context) =>
  callerOf(context.switchToHttp().getRequest()),
);

/** Finds out who calls, before any body is read. Wrong credentials never pass for none. */
export function identifyCallers(fastify: FastifyInstance, archive: Archive): void {
  fastify.addHook('onRequest', async (request, reply) => {
    if (request.is404 || request.routeOptions.config.isOpen) return;
    const user = await userOf(request, reply, archive).catch((error: unknown) => {
      archive.rateLimit.admit(accountOf(undefined, request.ip));
      throw error;
    });
    const account = accountOf(user, request.ip);
    archive.rateLimit.admit(account);
    if (user) reply.header('x-vo-authenticated', user.name);
    callers.set(request, { user, account, serviceUrl: serviceUrl(request, archive.config) });
  });
}

export function usesToken({ headers }: FastifyRequest): boolean {
  return /^bearer /i.test(headers.authorization ?? '');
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

  const session = readCookie(request, SESSION_COOKIE);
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

/** Python's requests sends Latin-1, and most others UTF-8. */
function decodeBasic(credentials: string): string {
  const bytes = Buffer.from(credentials, 'base64');
  return bytes.toString(bytes.toString().includes('\uFFFD') ? 'latin1' : 'utf8');
}

function refuse(message: string): never {
  throw new ArchiveError('unauthorized', message);
}

/** For WWW-Authenticate. A browser answers Basic with its own dialog, so the portal is not offered it. */
export function challengeFor({ headers }: FastifyRequest): string {
  const fromScript =
    headers['sec-fetch-dest'] === 'empty' || headers['x-requested-with'] !== undefined;
  return `${fromScript ? '' : 'Basic realm="Almagest", charset="UTF-8", '}Bearer realm="Almagest"`;
}
