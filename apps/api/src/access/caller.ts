import { ArchiveError, type Caller, type User } from '@almagest/archive';
import type { FastifyRequest } from 'fastify';
import { routeArgument } from '../http/route-arguments';

const callers = new WeakMap<FastifyRequest, Caller>();

export function rememberCaller(request: FastifyRequest, caller: Caller): void {
  callers.set(request, caller);
}

/** Undefined if the route ignores credentials, or if they were wrong. */
export function knownCaller(request: FastifyRequest): Caller | undefined {
  return callers.get(request);
}

export function callerOf(request: FastifyRequest): Caller {
  const caller = callers.get(request);
  if (!caller) throw new Error('This route does not identify its callers');
  return caller;
}

/** Refuses an anonymous caller. */
export function signedInUser(request: FastifyRequest): User {
  const { user } = callerOf(request);
  if (!user) throw new ArchiveError('unauthorized', 'Sign in first.');
  return user;
}

/** Gives a route its `Caller`. */
export const Who = routeArgument(callerOf);

/** Gives a route that allows only users its `User`. */
export const SignedInUser = routeArgument(signedInUser);
