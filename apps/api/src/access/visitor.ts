import { createHash, randomBytes } from 'node:crypto';
import type { Config, Submitter } from '@almagest/archive';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { readCookie, setCookie } from '../http/cookies';
import { routeArgument } from '../http/route-arguments';
import { callerOf } from './caller';

/**
 * A visitor is an anonymous caller whom we recognise by this cookie, so that the job list can show
 * that caller's jobs. The cookie holds a random secret, and jobs keep only its digest.
 */
const COOKIE = 'almagest_visitor';

/** Gives a route its caller with the visitor's digest, which together say whose jobs to list. */
export const JobOwner = routeArgument((request): Submitter => ({
  ...callerOf(request),
  visitor: knownVisitor(request),
}));

/** Who makes a new job. An anonymous caller gets the cookie, or has it renewed to last as long as the job. */
export function welcomeSubmitter(reply: FastifyReply, config: Config): Submitter {
  const { request } = reply;
  const caller = callerOf(request);
  if (caller.user) return caller;
  const secret = secretOf(request) ?? randomBytes(16).toString('hex');
  setCookie(reply, config, COOKIE, secret, config.retentionSeconds);
  return { ...caller, visitor: digest(secret), lane: knownVisitor(request) };
}

function knownVisitor(request: FastifyRequest): string | undefined {
  const secret = secretOf(request);
  return secret && digest(secret);
}

function secretOf(request: FastifyRequest): string | undefined {
  return /^[0-9a-f]{32}$/.exec(readCookie(request, COOKIE) ?? '')?.[0];
}

function digest(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}
