import { createParamDecorator } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { RequestParameters } from './parameters';
import { hangUpSignal } from './streaming';

/** Makes a decorator that fills an argument of a controller's method with what `read` gives. */
export function routeArgument(
  read: (request: FastifyRequest, reply: FastifyReply) => unknown,
): ReturnType<typeof createParamDecorator> {
  return createParamDecorator((_, context) => {
    const http = context.switchToHttp();
    return read(http.getRequest(), http.getResponse());
  });
}

/** Gives a route the `RequestParameters` from its URL and its form. */
export const Sent = routeArgument((request) => new RequestParameters(request));

/** Gives a route an `AbortSignal` that fires if the caller hangs up before the answer is complete. */
export const HangUp = routeArgument((_, reply) => hangUpSignal(reply));
