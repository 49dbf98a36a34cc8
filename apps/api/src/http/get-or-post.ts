import {
  All,
  applyDecorators,
  NotFoundException,
  UseGuards,
  type CanActivate,
} from '@nestjs/common';
import type { FastifyRequest } from 'fastify';

const REFUSE_OTHER_METHODS: CanActivate = {
  canActivate(context) {
    if (/^(GET|HEAD|POST)$/.test(context.switchToHttp().getRequest<FastifyRequest>().method))
      return true;
    throw new NotFoundException();
  },
};

/**
 * A route for both GET and POST, as DALI requires of a query. Nest gives a handler either one method
 * or all of them, so this takes all and answers 404 to the others.
 */
export function GetOrPost(path?: string | string[]): MethodDecorator {
  return applyDecorators(All(path), UseGuards(REFUSE_OTHER_METHODS));
}
