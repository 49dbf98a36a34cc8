import { applyDecorators, SetMetadata } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';

/** Who may call a route. Which rows, files and jobs a caller then sees is up to the archive. */
export type Audience =
  /** Anonymous and signed-in callers. Wrong credentials are refused. */
  | 'anyone'
  /** Signed-in callers. */
  | 'users'
  /** Callers who signed in with a password or a session, and not with an API token. */
  | 'users-without-token'
  /** Signed-in callers who have the operator's role. */
  | 'operators'
  /** Everyone. Credentials are not read and the rate limit does not apply, so there is no `Caller`. */
  | 'unidentified'
  /** The same, except for scripts and forms on other sites' pages. */
  | 'unidentified-same-origin'
  /** The same, except for all browsers. */
  | 'unidentified-scripts';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Tells the hook that identifies callers to pass over this route. */
    ignoresCredentials?: boolean;
  }
}

const AUDIENCE = Symbol('audience');

/**
 * Declares who may call a route. The service does not start if a route lacks this.
 *
 * Nest gives Fastify no configuration for a `@GetOrPost` route, so its callers are always identified.
 */
export function Allow(audience: Audience): MethodDecorator {
  const ignoresCredentials = audience.startsWith('unidentified');
  return applyDecorators(SetMetadata(AUDIENCE, audience), RouteConfig({ ignoresCredentials }));
}

/** What a controller's method has declared with `@Allow`. */
export function audienceOf(handler: object): Audience | undefined {
  return Reflect.getMetadata(AUDIENCE, handler) as Audience | undefined;
}
