import {
  All,
  applyDecorators,
  NotFoundException,
  UseGuards,
  type CanActivate,
} from '@nestjs/common';
import type { FastifyRequest } from 'fastify';

const ONLY_THESE: CanActivate = {
  canActivate(context) {
    if (/^(GET|HEAD|POST)$/.test(context.switchToHttp().getRequest<FastifyRequest>().method))
      return true;
    throw new NotFoundException();
  },
};

/** DALI takes parameters by either method, and Nest keeps only one method for a handler. */
export function GetOrPost(path?: string | string[]): MethodDecorator {
  return applyDecorators(All(path), UseGuards(ONLY_THESE));
}
